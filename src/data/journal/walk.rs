//! Walks down one sheet of a journal, and gives each row to its instrument.

use super::heading;
use super::owner::{self, Owner};
use super::page::{Instrument, Page};
use super::repeats::Repeats;
use crate::data::grid::Nature;
use crate::data::map::{At, View};
use crate::data::selection::is_same;
use crate::data::words::{self, Stroke};
use crate::diagnostic::{Diagnostic, Faults, Result, Severity, Span, all, msg};
use crate::programme::{DataKeys, Located, Text};
use crate::source::limits;
use indexmap::IndexMap;

/// One column of `where`.
struct Test<'a> {
    heading: &'a str,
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

/// The rows of a sheet that went to no instrument.
#[derive(Default)]
pub struct LeftOut {
    pub remarks: Vec<Diagnostic>,
    /// The serial numbers that the first sheet has not brought.
    pub strangers: Vec<(String, Span)>,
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
    /// Each instrument's first cell that is blank under `where`, with its heading.
    undecided: IndexMap<&'a str, (&'a str, Span)>,
    instruments: &'a mut IndexMap<String, Instrument>,
    left: LeftOut,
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
            let located = Located::new(Text(name.clone()), wanted.span);
            let (_, column) = heading::cell_named(&page.grid, page.heading.clone(), &located)?;
            Ok(Test { heading: name, column, wanted, found: "" })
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
            undecided: IndexMap::new(),
            instruments,
            left: LeftOut::default(),
        })
    }

    pub fn run(mut self) -> Result<LeftOut> {
        for row in self.page.heading.end..self.page.end {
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
        self.refuse_cut();
        self.settle_undecided();
        Ok(self.left)
    }

    /// `range` may leave out whole instruments, but not the last rows of one.
    fn refuse_cut(&mut self) {
        let Some(row) = self.view.busy_from(self.page.end).find(|row| !self.repeats.take(*row)) else { return };
        let (cell, last) = ((row, self.page.column), self.above);
        let goes_on = match owner::of(&self.view, cell) {
            Owner::Named(serial) if Some(serial) != last => {
                let note = msg!("journal-beyond-range", serial = serial);
                return self.left.remarks.push(Diagnostic::new(Severity::Note, self.view.span(cell), note));
            }
            Owner::Named(_) => true,
            Owner::Unnamed => self.fills_down && self.view.has_numbers(row) && !self.view.follows_gap(row),
            _ => false,
        };
        if let Some(own) = last.filter(|_| goes_on).and_then(|serial| self.instruments.get_mut(serial)) {
            own.faults.add(msg!("journal-cut").at(self.view.span(cell)));
        }
    }

    /// A blank under `where` may mean “no”, but not for some of an instrument's rows alone.
    fn settle_undecided(&mut self) {
        let mut skipped = Vec::new();
        for (serial, (heading, span)) in &self.undecided {
            match self.instruments.get_mut(*serial) {
                Some(own) => own.faults.add(msg!("journal-partly-blank", heading = *heading).at(*span)),
                None => skipped.push((*serial, *heading, *span)),
            }
        }
        if let Some((_, heading, span)) = skipped.first() {
            let serials: Vec<&str> = skipped.iter().map(|(serial, ..)| *serial).collect();
            let note = msg!("journal-blank-where", heading = *heading, serials = serials);
            self.left.remarks.push(Diagnostic::new(Severity::Note, *span, note));
        }
    }

    fn step(&mut self, row: u32) {
        match (owner::of(&self.view, (row, self.page.column)), self.above) {
            (Owner::Blank, _) => {}
            (Owner::Unnamed, _) if self.is_only_numbered(row) => {}
            (Owner::Named(serial), _) => self.give(row, serial),
            (Owner::Commented(serial), _) if self.instruments.contains_key(serial) => self.give(row, serial),
            (Owner::Unnamed, Some(above)) if self.fills_down => self.give(row, above),
            (Owner::Unnamed, _) => self.refuse_unnamed(row),
            (Owner::Words(cell), _) => self.place_words(cell),
            (Owner::Remark | Owner::Commented(_), _) => self.leave_out(row),
        }
    }

    /// A row of the blank form that has its running number and nothing else yet. Further right, `N` may head counts.
    fn is_only_numbered(&self, row: u32) -> bool {
        let numbers_rows =
            |column: u32| self.page.heading.clone().any(|level| words::is_serial(self.view.text((level, column))));
        self.view.filled(row).all(|column| column <= self.page.column && numbers_rows(column))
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
        let text = self.view.text(cell);
        let is_stroke_title = Stroke::named_in(text).is_some() && words::stem(text).is_empty();
        let last = self.above.and_then(|serial| self.instruments.get_mut(serial)?.rows.get_mut(self.sheet));
        match last.filter(|rows| rows.last() == Some(&(row - 1)) && !self.view.follows_gap(row)) {
            _ if is_stroke_title => {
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
        self.left.remarks.push(Diagnostic::new(Severity::Note, self.view.span(lead), skipped));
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
            if let Some(blank) = self.tests.iter().find(|test| test.found.is_empty()) {
                self.undecided.entry(serial).or_insert((blank.heading, self.view.span((row, blank.column))));
            }
            return;
        }
        if self.sheet > 0 && !self.instruments.contains_key(serial) {
            return self.left.strangers.extend(is_new.then(|| (serial.to_owned(), span)));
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
