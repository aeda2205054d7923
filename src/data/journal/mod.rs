//! A journal, split into the instruments whose rows it holds. Every row goes to one of them, or is reported.

mod heading;
mod owner;
mod page;
mod peers;
mod repeats;
mod values;
mod walk;

pub use values::values;

use super::extract::{Extract, Sheet};
use super::grid::Cut;
use super::source;
use crate::diagnostic::{Diagnostic, Result, Span, all, msg};
use crate::programme::{DataKeys, Each, Located, Text};
use crate::source::Files;
use indexmap::IndexMap;
use page::{Instrument, Page};
use walk::Walk;

pub struct Journal {
    sheets: Vec<Page>,
    pub instruments: IndexMap<String, Instrument>,
    /// The rows that belong to no instrument.
    pub remarks: Vec<Diagnostic>,
}

impl Journal {
    /// `other_sheets` are those that characteristics name.
    pub fn read(files: &Files, each: &Each, other_sheets: &[Located<Text>]) -> Result<Journal> {
        let (keys, path) = each.keys()?;
        let mut journal = Journal { sheets: Vec::new(), instruments: IndexMap::new(), remarks: Vec::new() };
        journal.add_sheet(files, &keys, &each.serial)?;
        let own = &journal.sheets[0];
        all(each.with.values().map(|name| heading::cell_named(&own.grid, own.heading.clone(), name)))?;
        if journal.instruments.is_empty() {
            return Err(msg!("journal-empty").at(path.span));
        }
        let mut strangers = Vec::new();
        for sheet in other_sheets.iter().filter(|_| journal.sheets[0].grid.cut == Cut::Workbook).collect::<Vec<_>>() {
            let keys = DataKeys { sheet: Some(sheet.clone()), range: None, filter: IndexMap::new(), ..keys.clone() };
            strangers.extend(journal.add_sheet(files, &keys, &each.serial)?);
        }
        let unknown = peers::refuse_misspelt(&mut journal.instruments, strangers);
        // The others may be those that `where` or `range` leaves out of the first sheet.
        journal.remarks.extend(unknown.into_iter().filter(|_| keys.filter.is_empty() && keys.range.is_none()));
        peers::compare(&mut journal.instruments);
        Ok(journal)
    }

    /// Gives the serial numbers on this sheet that the first has not brought.
    fn add_sheet(&mut self, files: &Files, keys: &DataKeys, serial: &Located<Text>) -> Result<Vec<(String, Span)>> {
        let (grid, name, end) = source::open_journal(files, keys, &|grid| heading::find(grid, serial).is_ok())?;
        if self.sheets.iter().any(|known| known.name == name) {
            return Ok(Vec::new());
        }
        let (heading, column) = heading::find(&grid, serial)?;
        let page = Page { name, grid, heading, column, end };
        let left = Walk::new(&page, self.sheets.len(), keys, serial, &mut self.instruments)?.run()?;
        self.remarks.extend(left.remarks);
        self.sheets.push(page);
        Ok(left.strangers)
    }

    /// The rows of one instrument, as the file that its protocol carries.
    pub fn extract(&self, index: usize) -> Vec<u8> {
        let Some((serial, own)) = self.instruments.get_index(index) else { return Vec::new() };
        let sheets = self.sheets.iter().enumerate().map(|(at, page)| {
            Sheet::of(
                &page.name,
                &page.grid,
                &Vec::from_iter(page.heading.clone()),
                own.rows.get(at).map_or(&[], Vec::as_slice),
            )
        });
        serde_json::to_vec(&Extract { format: 1, serial: serial.clone(), sheets: sheets.collect() }).unwrap_or_default()
    }
}
