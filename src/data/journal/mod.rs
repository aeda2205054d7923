//! A journal, split into the instruments whose rows it holds. Every row goes to one of them, or is reported.

mod heading;
mod values;

pub use values::values;

use super::extract::{Extract, Sheet};
use super::grid::{Cut, Grid};
use super::map::{Names, View};
use super::selection::is_same;
use super::{source, words};
use crate::diagnostic::{Diagnostic, Faults, Result, Severity, Span, all, msg};
use crate::programme::{DataKeys, Each, Located, Text};
use crate::source::{Files, limits};
use indexmap::IndexMap;
use std::ops::Range;

pub struct Journal {
    sheets: Vec<Page>,
    pub instruments: IndexMap<String, Instrument>,
    /// The rows that belong to no instrument.
    pub remarks: Vec<Diagnostic>,
}

struct Page {
    name: String,
    grid: Grid,
    heading: Range<u32>,
}

#[derive(Default)]
pub struct Instrument {
    /// The first cell with its serial number.
    pub span: Span,
    /// Its rows on each sheet.
    rows: Vec<Vec<u32>>,
    /// What keeps it from getting a protocol.
    pub faults: Faults,
}

/// Whose a row is.
enum Owner<'a> {
    Named(&'a str),
    /// It was put out of use with a comment sign, which its instrument's protocol must tell.
    Commented(&'a str),
    /// It has readings, and no serial number.
    Unnamed,
    /// A total, a signature or a title.
    Remark,
    /// A blank row, or the heading once more.
    Nobody,
}

fn owner<'a>(view: &View<'a>, (row, column): (u32, u32), heading: &Names) -> Owner<'a> {
    let at = view.corner((row, column));
    let (serial, lead) = (view.text(at), view.lead(row).map_or("", |lead| view.text(lead)));
    let has_readings = view.numbers(row).any(|own| own != column);
    if view.is_blank(row) && serial.is_empty() || heading.likeness(serial).is_some() {
        Owner::Nobody
    } else if view.is_comment(row) {
        Owner::Commented(serial.trim_start_matches(['#', '/', ' ']))
    } else if view.nature(at).is_blank() {
        let is_remark = words::is_summary(lead) || !has_readings && view.filled(row).count() < 2;
        if is_remark { Owner::Remark } else { Owner::Unnamed }
    } else if !serial.contains(|letter: char| letter.is_ascii_digit()) && (words::is_summary(serial) || !has_readings) {
        Owner::Remark
    } else {
        Owner::Named(serial)
    }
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
        for sheet in other_sheets.iter().filter(|_| journal.sheets[0].grid.cut == Cut::Workbook).collect::<Vec<_>>() {
            let keys = DataKeys { sheet: Some(sheet.clone()), range: None, filter: IndexMap::new(), ..keys.clone() };
            journal.add_sheet(files, &keys, &each.serial)?;
        }
        journal.doubt_twins();
        Ok(journal)
    }

    fn add_sheet(&mut self, files: &Files, keys: &DataKeys, serial: &Located<Text>) -> Result<()> {
        let (grid, name) = source::open_journal(files, keys, &|grid| heading::find(grid, serial).is_ok())?;
        if self.sheets.iter().any(|known| known.name == name) {
            return Ok(());
        }
        let (heading, column) = heading::find(&grid, serial)?;
        let page = Page { name, grid, heading };
        self.share_out(&page, column, keys, &Names::chosen(serial))?;
        self.sheets.push(page);
        Ok(())
    }

    /// Gives each row under the heading to its instrument.
    fn share_out(&mut self, page: &Page, column: u32, keys: &DataKeys, heading: &Names) -> Result<()> {
        let (view, sheet) = (View::of(&page.grid, false), self.sheets.len());
        let tested = keys.filter.iter().map(|(name, wanted)| {
            let at =
                heading::cell_named(&page.grid, page.heading.clone(), &Located::new(Text(name.clone()), wanted.span))?;
            Ok((at.1, wanted, ""))
        });
        let (mut tested, mut above, mut orphans) = (all(tested)?, None, Faults::default());
        for row in page.heading.end..view.height {
            let span = view.span((row, column));
            let serial = match owner(&view, (row, column), heading) {
                Owner::Nobody => continue,
                Owner::Named(serial) => serial,
                Owner::Commented(serial) if self.instruments.contains_key(serial) => serial,
                Owner::Unnamed if keys.fill_down && above.is_some() => above.unwrap_or_default(),
                // It may be the last row of the instrument above, or the first of the next.
                Owner::Unnamed => {
                    let fault = msg!("journal-no-serial").at(span);
                    above
                        .and_then(|serial| self.instruments.get_mut(serial))
                        .into_iter()
                        .for_each(|own| own.faults.add(fault.clone()));
                    orphans.add(fault);
                    continue;
                }
                Owner::Remark | Owner::Commented(_) => {
                    let lead = view.lead(row).unwrap_or((row, column));
                    let skipped =
                        msg!("journal-row-skipped", text = view.text(lead).chars().take(60).collect::<String>());
                    self.remarks.push(Diagnostic::new(Severity::Note, view.span(lead), skipped));
                    continue;
                }
            };

            // A blank under `where` repeats the cell above it, within one instrument.
            let is_new = above.replace(serial) != Some(serial);
            for (column, _, last) in &mut tested {
                let text = view.text(view.corner((row, *column)));
                *last = if text.is_empty() && !is_new { *last } else { text };
            }
            let is_kept = tested.iter().all(|(_, wanted, text)| is_same(text, wanted));
            let (orphans, is_known) = (std::mem::take(&mut orphans), self.instruments.contains_key(serial));
            if is_kept && (is_known || sheet == 0) {
                let own = self
                    .instruments
                    .entry(serial.to_owned())
                    .or_insert_with(|| Instrument { span, ..Instrument::default() });
                own.rows.resize(sheet + 1, Vec::new());
                own.rows[sheet].push(row);
                own.faults.add(orphans);
            } else if is_kept && is_new && keys.filter.is_empty() {
                self.remarks.push(Diagnostic::new(Severity::Note, span, msg!("journal-stranger", serial = serial)));
            }
            if self.instruments.len() > limits::INSTRUMENTS {
                return Err(msg!("journal-too-many", limit = limits::INSTRUMENTS).at(span));
            }
        }
        Ok(())
    }

    /// Excel drops leading zeros, which would make two instruments of one.
    fn doubt_twins(&mut self) {
        let mut seen = std::collections::BTreeMap::new();
        for (serial, own) in &self.instruments {
            if let Some(first) = seen.insert(serial.trim_start_matches('0'), serial) {
                self.remarks.push(Diagnostic::new(
                    Severity::Warning,
                    own.span,
                    msg!("journal-twins", first = first, second = serial),
                ));
            }
        }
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
