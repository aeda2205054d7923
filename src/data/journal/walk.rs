//! Walks down one sheet of a journal, and gives each row to its instrument.

use super::heading;
use super::owner::{self, Owner};
use super::page::{Instrument, Page};
use super::repeats::Repeats;
use crate::data::grid::Nature;
use crate::data::map::{At, View};
use crate::data::selection::is_same;
use crate::data::words::{self, Stroke};
use crate::diagnostic::{Diagnostic, Faults, Result, Severity, all, msg};
use crate::programme::{DataKeys, Located, Text};
use crate::source::limits;
use indexmap::IndexMap;

/// One column of `where`.
struct Test<'a> {
    column: u32,
    wanted: &'a str,
    /// Its last cell within the instrument, which a blank repeats.
    found: &'a str,
}

#[derive(Clone, Copy)]
enum Interlude {
    Nothing,
    /// The heading again or a stroke's title, after which an instrument may go on with or without its number.
    Heading,
    /// Words in the column of serial numbers, which may be meant to name the rows under them.
    Name,
}

pub struct Walk<'a> {
    page: &'a Page,
    view: View<'a>,
    /// The number of the sheet. Only the first brings instruments.
    sheet: usize,
    fills_down: bool,
    tests: Vec<Test<'a>>,
    repeats: Repeats<'a>,
    /// The serial number of the last row that had an instrument.
    above: Option<&'a str>,
    /// Whether that row had the number in a cell of its own.
    was_written: bool,
    /// What has stood in the sheet since that row.
    interlude: Interlude,
    /// The faults of rows with no instrument, which the next one shares.
    orphans: Faults,
    /// The rows that name the stroke of those to come.
    stroke_titles: Vec<u32>,
    instruments: &'a mut IndexMap<String, Instrument>,
    remarks: Vec<Diagnostic>,
}

impl<'a> Walk<'a> {
    pub fn new(
        page: &'a Page,
        sheet: usize,
        keys: &'a DataKeys,
        serial: &str,
        instruments: &'a mut IndexMap<String, Instrument>,
    ) -> Result<Walk<'a>> {
        let tests = all(keys.filter.iter().map(|(name, wanted)| {
            let name = Located::new(Text(name.clone()), wanted.span);
            let (_, column) = heading::cell_named(&page.grid, page.heading.clone(), &name)?;
            Ok(Test { column, wanted, found: "" })
        }))?;
        Ok(Walk {
            page,
            view: View::of(&page.grid, false),
            sheet,
            fills_down: keys.fill_down,
            tests,
            repeats: Repeats::new(page, serial),
            above: None,
            was_written: false,
            interlude: Interlude::Nothing,
            orphans: Faults::default(),
            stroke_titles: Vec::new(),
            instruments,
            remarks: Vec::new(),
        })
    }

    /// Gives the remarks on the rows that belong to no instrument.
    pub fn run(mut self) -> Result<Vec<Diagnostic>> {
        for row in self.page.heading.end..self.view.height {
            if self.repeats.take(row) {
                self.interlude = Interlude::Heading;
            } else {
                self.step(row);
            }
            if self.instruments.len() > limits::INSTRUMENTS {
                let span = self.view.span((row, self.page.column));
                return Err(msg!("journal-too-many", limit = limits::INSTRUMENTS).at(span));
            }
        }
        Ok(self.remarks)
    }

    fn step(&mut self, row: u32) {
        match (owner::of(&self.view, (row, self.page.column)), self.above) {
            (Owner::Blank, _) => {}
            (Owner::Named(serial), _) => self.give(row, serial),
            (Owner::Commented(serial), _) if self.instruments.contains_key(serial) => self.give(row, serial),
            (Owner::Unnamed, Some(above)) if self.fills_down => self.give(row, above),
            (Owner::Unnamed, _) => self.refuse_unnamed(row),
            (Owner::Words(cell), _) => self.place_words(cell),
            (Owner::Remark | Owner::Commented(_), _) => self.leave_out(row),
        }
    }

    /// It may be the last row of the instrument above, or the first of the next.
    fn refuse_unnamed(&mut self, row: u32) {
        let cause = if self.fills_down { msg!("journal-no-first-serial") } else { msg!("journal-no-serial") };
        let fault = cause.at(self.view.span((row, self.page.column)));
        if let Some(above) = self.above.and_then(|serial| self.instruments.get_mut(serial)) {
            above.faults.add(fault.clone());
        }
        self.orphans.add(fault);
    }

    /// Words among an instrument's readings may be why it is unfit, so its protocol must tell of them.
    /// Elsewhere they may be of another owner.
    fn place_words(&mut self, cell @ (row, column): At) {
        let last = self.above.and_then(|serial| self.instruments.get_mut(serial)?.rows.get_mut(self.sheet));
        match last.filter(|rows| rows.last() == Some(&(row - 1)) && !self.view.follows_gap(row)) {
            _ if Stroke::named_in(self.view.text(cell)).is_some() => {
                self.stroke_titles.push(row);
                self.interlude = Interlude::Heading;
            }
            Some(rows) if self.view.is_number((row - 1, column)) => rows.push(row),
            _ => self.leave_out(row),
        }
    }

    fn leave_out(&mut self, row: u32) {
        let lead = self.view.lead(row).unwrap_or((row, self.page.column));
        if lead.1 == self.page.column && !self.view.is_comment(row) && !words::is_summary(self.view.text(lead)) {
            self.interlude = Interlude::Name;
        }
        let skipped = msg!("journal-row-skipped", text = self.view.text(lead).chars().take(60).collect::<String>());
        self.remarks.push(Diagnostic::new(Severity::Note, self.view.span(lead), skipped));
    }

    /// Whether `where` keeps the row. `is_new` says that the row above was another instrument's.
    fn passes(&mut self, row: u32, is_new: bool) -> bool {
        for test in &mut self.tests {
            let text = self.view.text(self.view.corner((row, test.column)));
            test.found = if text.is_empty() && !is_new { test.found } else { text };
        }
        self.tests.iter().all(|test| is_same(test.found, test.wanted))
    }

    /// Whether the row looks like an instrument's first: it has a number where the one above had none, or it has none
    /// and is set apart.
    fn starts_block(&mut self, row: u32) -> bool {
        let cell = (row, self.page.column);
        let is_written = !owner::is_ditto(self.view.text(cell));
        let was_written = std::mem::replace(&mut self.was_written, is_written);
        match std::mem::replace(&mut self.interlude, Interlude::Nothing) {
            Interlude::Heading => false,
            _ if is_written => !was_written,
            Interlude::Name => true,
            Interlude::Nothing => self.view.nature(cell) != Nature::Merged && self.view.follows_gap(row),
        }
    }

    fn give(&mut self, row: u32, serial: &'a str) {
        let (span, is_new) = (self.view.span((row, self.page.column)), self.above.replace(serial) != Some(serial));
        let (orphans, starts_block) = (std::mem::take(&mut self.orphans), self.starts_block(row) || is_new);
        let titles = std::mem::take(&mut self.stroke_titles);
        if !self.passes(row, is_new) {
            return;
        }
        if self.sheet > 0 && !self.instruments.contains_key(serial) {
            let stranger = Diagnostic::new(Severity::Note, span, msg!("journal-stranger", serial = serial));
            return self.remarks.extend(is_new.then_some(stranger));
        }
        let own =
            self.instruments.entry(serial.to_owned()).or_insert_with(|| Instrument { span, ..Default::default() });
        own.resumptions.extend((starts_block && self.sheet == 0 && !own.rows.is_empty()).then_some(span));
        own.rows.resize(self.sheet + 1, Vec::new());
        own.rows[self.sheet].extend(titles.into_iter().chain([row]));
        own.faults.add(orphans);
        if let Some(changed) = self.repeats.change().filter(|changed| !own.faults.0.contains(changed)) {
            own.faults.0.push(changed.clone());
        }
    }
}
