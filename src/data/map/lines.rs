//! What one row under a heading is, taken by itself. A row is a reading on evidence.

use super::binding::Binding;
use super::heading::Heading;
use super::request::Request;
use super::sample::Sample;
use super::view::{At, View};
use crate::data::Kind;
use crate::data::grid::{Nature, is_number};
use crate::data::words::{self, Stroke};

/// The label of a row stands within so many columns.
const MARGIN: u32 = 10;

#[derive(Clone, Copy, PartialEq)]
pub enum Line {
    Idle,
    /// A comment that would fit the table as a row.
    Commented(At),
    Reading,
    /// A total or the like, with its label, and whether it could pass for a reading.
    Summary {
        label: At,
        is_doubtful: bool,
    },
    /// A title, a remark or another heading: what follows will tell.
    Words(At),
    /// A word and a number, as under a table: «Температура 21,5».
    Labelled(At),
    /// The heading again, up to this row.
    Heading {
        end: u32,
    },
    /// The start of another heading.
    OtherHeading,
}

/// The columns of a table, as its rows are judged by them.
pub struct Columns<'a> {
    pub view: &'a View<'a>,
    pub request: &'a Request<'a>,
    pub heading: &'a Heading,
    /// Its rows with the one of numbers, from the top.
    heading_rows: Vec<u32>,
    pub numeric: Vec<u32>,
    pub keys: Vec<u32>,
    /// Those whose words are data.
    labels: Vec<u32>,
    /// Those in which a formula over the column marks a total.
    totalled: Vec<u32>,
    /// The unused ones before the readings that start with a number or a blank, where a summary may have its label.
    margins: Vec<u32>,
    pub first: u32,
    /// The first column is unused, and numbers or dates the rows.
    pub is_counted: bool,
    /// The word that the first two rows both start with. It is a setting, even if it reads `AVG`.
    setting: Option<&'a str>,
}

impl<'a> Columns<'a> {
    pub fn new(
        view: &'a View<'a>,
        request: &'a Request<'a>,
        heading: &'a Heading,
        binding: &Binding,
        sample: &Sample,
    ) -> Columns<'a> {
        let of = |test: &dyn Fn(Kind, &str) -> bool| {
            let wanted =
                request.wanted.iter().enumerate().filter(|(_, wanted)| test(wanted.column.kind, &wanted.column.name));
            let mut columns: Vec<u32> = wanted.flat_map(|(index, _)| binding.columns(Some(index))).collect();
            columns.sort_unstable();
            columns.dedup();
            columns
        };
        let numeric = of(&|kind, _| kind != Kind::Label);
        let totalled = numeric.iter().copied().filter(|column| !sample.is_mostly(*column, Nature::Total)).collect();
        let first = (0..binding.width)
            .find(|column| sample.is_filled(*column) || !heading.path(*column).is_empty())
            .unwrap_or(0);
        let taken = binding.taken();
        let is_counted = taken.binary_search(&first).is_err()
            && sample.rows.first().is_some_and(|row| view.starts_with_digit((*row, first)));
        let (keys, labels) =
            (of(&|kind, _| kind == Kind::Key), of(&|kind, name| kind == Kind::Label && name != "checkpoint"));
        let mut heading_rows: Vec<u32> = heading.rows.iter().chain(&heading.numbering).copied().collect();
        heading_rows.sort_unstable();
        let is_margin = |column: &u32| {
            !(taken.contains(column) || is_counted && *column == first)
                && sample.rows.first().is_some_and(|row| !view.is_word((*row, *column)))
        };
        let margins = (0..numeric.last().copied().unwrap_or(0).min(MARGIN)).filter(is_margin).collect();
        let leads: Vec<At> = view.busy_from(heading.end).take(2).filter_map(|row| view.lead(row)).collect();
        let setting = match leads[..] {
            [first, second] if !numeric.contains(&first.1) && view.text(first) == view.text(second) => {
                Some(view.text(first))
            }
            _ => None,
        };
        Columns {
            view,
            request,
            heading,
            heading_rows,
            numeric,
            keys,
            labels,
            totalled,
            margins,
            first,
            is_counted,
            setting,
        }
    }

    fn is_numeric(&self, column: u32) -> bool {
        self.numeric.binary_search(&column).is_ok()
    }

    fn has_key(&self, row: u32) -> bool {
        self.keys.iter().all(|key| self.view.nature(self.view.corner((row, *key))).is_filled())
    }

    /// Whether every column that is read holds a number in this row.
    pub fn fits(&self, row: u32) -> bool {
        !self.numeric.is_empty() && self.numeric.iter().take(3).all(|column| self.view.is_number((row, *column)))
    }

    /// Whether the cells that should hold numbers hold the names of the method's columns.
    fn names_columns(&self, row: u32) -> bool {
        let is_name = |at: At| {
            self.view.is_word(at) && self.request.wanted.iter().any(|wanted| wanted.is_named_by(self.view.text(at)))
        };
        !self.numeric.is_empty() && self.numeric.iter().take(2).all(|column| is_name((row, *column)))
    }

    fn repeats(&self, row: u32, known: u32) -> bool {
        let columns = || [self.first].into_iter().chain(self.numeric.iter().copied());
        columns().all(|column| self.view.text((row, column)) == self.view.text((known, column)))
            && columns().any(|column| self.view.nature((row, column)).is_filled())
    }

    /// The heading again, whole or as its row of numbers.
    fn as_heading(&self, row: u32) -> Option<Line> {
        if self.heading.numbering.is_some_and(|numbering| self.repeats(row, numbering))
            && self.numeric.len() + usize::from(self.is_counted) > 2
        {
            return Some(Line::Heading { end: row + 1 });
        }
        let rows = &self.heading_rows;
        let from = rows.iter().position(|known| {
            self.repeats(row, *known) && self.view.lead(*known).is_some_and(|lead| self.view.is_word(lead))
        })?;
        let (mut own, mut end) = (self.view.busy_from(row + 1), row + 1);
        for known in &rows[from + 1..] {
            match own.next() {
                Some(next) if self.repeats(next, *known) => end = next + 1,
                Some(next) if self.fits(next) && !self.view.counts_up(next) => break,
                _ => return Some(Line::OtherHeading),
            }
        }
        Some(Line::Heading { end })
    }

    fn as_comment(&self, lead: At) -> Line {
        let bare = |column: &u32| self.view.text((lead.0, *column)).trim_start_matches(['#', '/', ' ']);
        if !self.numeric.is_empty()
            && self
                .numeric
                .iter()
                .take(2)
                .all(|column| is_number(bare(column)) && !bare(column).ends_with(char::is_alphabetic))
        {
            Line::Commented(lead)
        } else {
            Line::Idle
        }
    }

    /// Whether a word in place of a row's number names a reading: a sample «ГСО», a «повтор», or a further checkpoint.
    fn is_named_reading(&self, lead: At) -> bool {
        let (view, row, text) = (self.view, lead.0, self.view.text(lead));
        let has_new_key = || {
            let is_new = |key: &u32| {
                view.is_number((row, *key)) && view.text((row, *key)) != view.text((row.saturating_sub(1), *key))
            };
            self.keys.first().is_some_and(is_new) && text.chars().count() > 2
        };
        let is_repetition = words::is_repetition(text) && words::each_word(text).count() == 1;
        self.fits(row)
            && !view.follows_gap(row)
            && !words::is_derived(text)
            && (self.heading.texts(view, lead.1).any(words::is_of_names) || is_repetition || has_new_key())
    }

    /// A row that starts with a word and has numbers too.
    fn as_labelled(&self, lead: At) -> Option<Line> {
        let (view, row, text) = (self.view, lead.0, self.view.text(lead));
        let has_turned_to_words = lead.1 == self.first
            && self.is_counted
            && !self.is_named_reading(lead)
            && text.starts_with(|letter: char| letter.is_alphabetic() || letter == '∆');
        let is_in_numeric = self.is_numeric(lead.1);
        if view.counts_up(row) && (is_in_numeric || has_turned_to_words) {
            return Some(Line::OtherHeading);
        }
        if words::is_summary(text) || has_turned_to_words || is_in_numeric && words::is_statistic(text) {
            // Beside a full row, «min» or «среднее» may well be the name of a level.
            return Some(Line::Summary { label: lead, is_doubtful: !is_in_numeric && self.has_key(row) });
        }
        let is_a_word = text.chars().filter(|letter| letter.is_alphabetic()).count() > 3
            || view.follows_gap(row) && !text.contains(char::is_numeric);
        (self.keys.contains(&lead.1) && is_a_word).then_some(Line::Labelled(lead))
    }

    /// «Xср» or «S» where the readings of a checkpoint have their numbers.
    fn label_in_margin(&self, row: u32) -> Option<At> {
        let view = self.view;
        let is_in_numbering = |at: At| {
            self.heading.texts(view, at.1).any(words::is_serial)
                && !view.starts_with_digit(at)
                && !self.is_named_reading(at)
        };
        let is_label = |at: &At| view.is_word(*at) && (words::is_derived(view.text(*at)) || is_in_numbering(*at));
        self.margins.iter().map(|column| (row, *column)).find(is_label)
    }

    /// «Среднее» after the readings: as the whole of a remark, or in a row that has no number of its own.
    fn label_after(&self, (row, lead): At) -> Option<At> {
        let (view, last) = (self.view, self.numeric.last()?);
        let is_remark = |at: At| !view.text(at).contains(' ') && self.heading.texts(view, at.1).any(words::is_remark);
        let is_label = |at: &At| {
            view.is_word(*at)
                && (self.is_counted && lead > self.first || is_remark(*at))
                && words::is_mean(view.text(*at))
                && !view.is_number((row, at.1 + 1))
        };
        (last + 1..view.width(row).min(last + MARGIN)).map(|column| (row, column)).find(is_label)
    }

    /// The row's only cell, if that names a stroke. In a journal the serial number and the like may stand beside it.
    pub fn stroke_title(&self, row: u32) -> Option<(At, Stroke)> {
        let is_of_journal = |column: &u32| self.request.keys.split.is_journal && self.labels.contains(column);
        let (all, mut own) =
            (self.view.filled(row).count(), self.view.filled(row).filter(|column| !is_of_journal(column)));
        let cell = if all == 1 { self.view.lead(row)? } else { (row, own.next().filter(|_| own.next().is_none())?) };
        Some((cell, Stroke::named_in(self.view.text(cell)).filter(|_| all == 1 || self.is_numeric(cell.1))?))
    }

    /// A row with no number in the columns that are read.
    fn as_wordy(&self, lead: At) -> Line {
        let (view, row) = (self.view, lead.0);
        let cells = || self.numeric.iter().map(|column| (row, *column)).filter(|at| view.nature(*at).is_filled());
        let is_phrase = |at: At| {
            view.is_word(at) && view.text(at).starts_with(char::is_alphabetic) && view.text(at).contains([' ', ':'])
        };
        // One short word in a reading's place is a spoilt reading.
        let is_text = |at: At| {
            is_phrase(at)
                || view.is_word(at)
                    && !view.starts_with_digit(at)
                    && (self.keys.contains(&at.1)
                        || cells().count() > 1 && !view.has_numbers(row) && !view.starts_with_digit(lead))
        };
        let is_labelled = self.labels.iter().any(|column| view.nature((row, *column)).is_filled())
            && view.filled(row).count() > 1
            && cells().next().is_none();
        let is_numbered = view.is_number(lead) && (lead.1 == self.first || self.keys.is_empty())
            || self.is_counted && lead.1 == self.first && view.starts_with_digit(lead) && view.filled(row).count() > 1;
        let is_gap_in_series = self.keys.is_empty() && view.has_numbers(row) && cells().next().is_none();
        let is_title = view.filled(row).count() > 1 && self.stroke_title(row).is_some();
        if !is_title && (is_labelled || is_numbered || is_gap_in_series || !cells().all(is_text)) {
            Line::Reading
        } else {
            Line::Words(lead)
        }
    }

    pub fn judge(&self, row: u32) -> Line {
        let view = self.view;
        let Some(lead) = view.lead(row) else { return Line::Idle };
        let is_word = view.is_word(lead);
        if let Some(line) = (is_word || self.heading.numbering.is_some()).then(|| self.as_heading(row)).flatten() {
            return line;
        }
        if is_word && view.is_blank(row) {
            return Line::Idle;
        }
        if is_word && view.is_comment(row) {
            return self.as_comment(lead);
        }
        let is_read = self.numeric.iter().any(|column| view.is_number((row, *column)));
        let has_words = (0..view.width(row)).any(|column| view.is_word((row, column)));
        if let Some(label) =
            (is_read && has_words).then(|| self.label_in_margin(row).or_else(|| self.label_after(lead))).flatten()
        {
            return Line::Summary { label, is_doubtful: false };
        }
        let is_label = is_word
            && !view.starts_with_digit(lead)
            && !self.labels.contains(&lead.1)
            && self.setting != Some(view.text(lead));
        if let Some(line) = (is_label
            && (is_read || words::is_summary(view.text(lead)) && view.filled(row).count() > 1))
            .then(|| self.as_labelled(lead))
            .flatten()
        {
            return line;
        }
        let is_total = |column: &&u32| view.nature((row, **column)) == Nature::Total;
        match self.totalled.iter().find(is_total).filter(|_| !view.is_turned()) {
            Some(column) => Line::Summary { label: (row, *column), is_doubtful: false },
            None if is_read => Line::Reading,
            None if self.names_columns(row) => Line::OtherHeading,
            None => self.as_wordy(lead),
        }
    }
}
