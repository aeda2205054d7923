//! Walks down from a heading, and finds where the table's readings are and where it ends.

use super::lengths::Lengths;
use super::lines::{Columns, Line};
use super::view::At;
use crate::data::words::{self, Stroke};
use crate::data::{Doubt, Role};
use crate::diagnostic::{Faults, Span, msg, skeleton};
use crate::source::limits;
use std::collections::BTreeMap;

/// What comes after a table.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Sequel {
    #[default]
    Nothing,
    /// Another table under the same heading, with a title of its own.
    Section,
    /// Something else, which may have a heading.
    Other,
}

#[derive(Default)]
pub struct Body {
    /// The rows of readings.
    pub rows: Vec<u32>,
    /// Its other rows, but for idle ones.
    pub other_rows: BTreeMap<u32, Role>,
    /// A cell of each thing that is left out with a warning.
    pub skipped: Vec<At>,
    pub commented: Vec<At>,
    /// The titles that give the rows under them their stroke.
    pub strokes: Vec<(At, Stroke)>,
    pub doubts: Vec<(Span, Doubt)>,
    pub faults: Faults,
    pub start: u32,
    pub end: u32,
    pub sequel: Sequel,
}

struct Walk<'a, 'b> {
    columns: &'a Columns<'a>,
    lengths: &'b mut Lengths<'a>,
    body: Body,
    /// The rows of words since the last reading.
    pending: Vec<Line>,
    /// The title between the heading and the first reading.
    opening: Option<At>,
    /// The first summary since the last reading, and whether it could pass for a reading.
    summary: Option<(At, bool)>,
    after_page_break: bool,
}

fn lead_of(line: Line) -> Option<At> {
    if let Line::Words(lead) | Line::Labelled(lead) = line { Some(lead) } else { None }
}

impl Body {
    pub fn under<'a>(columns: &'a Columns<'a>, lengths: &mut Lengths<'a>, start: u32) -> Body {
        let body = Body { start, end: columns.view.height, ..Body::default() };
        let mut walk =
            Walk { columns, lengths, body, pending: Vec::new(), opening: None, summary: None, after_page_break: false };
        let mut row = start;
        while row < columns.view.height && walk.body.sequel == Sequel::Nothing {
            row = walk.step(row);
        }
        if walk.body.sequel == Sequel::Nothing {
            std::mem::take(&mut walk.pending)
                .into_iter()
                .filter_map(lead_of)
                .for_each(|lead| walk.leave_out(lead, Role::Note));
        }
        walk.note_unnumbered_end();
        walk.body
    }
}

impl Walk<'_, '_> {
    /// Takes one row, and returns the next.
    fn step(&mut self, row: u32) -> u32 {
        match self.columns.judge(row) {
            Line::Idle => {}
            Line::Commented(lead) => self.body.commented.push(lead),
            Line::Summary { label, is_doubtful } if self.pending.is_empty() || !self.is_other_table() => {
                self.summary.get_or_insert((label, is_doubtful));
                self.leave_out(label, Role::Summary);
            }
            line @ (Line::Words(_) | Line::Labelled(_)) => self.pending.push(line),
            Line::Heading { end } if self.is_page_break() => {
                let titles = std::mem::take(&mut self.pending).into_iter().filter_map(lead_of);
                self.body
                    .other_rows
                    .extend(titles.map(|lead| (lead.0, Role::Title)).chain((row..end).map(|row| (row, Role::Heading))));
                self.after_page_break = true;
                return end;
            }
            Line::Reading => self.reach_reading(row),
            Line::Heading { .. } | Line::OtherHeading | Line::Summary { .. } => self.close(row, Sequel::Other),
        }
        row + 1
    }

    fn leave_out(&mut self, at: At, role: Role) {
        self.body.other_rows.insert(at.0, role);
        self.body.skipped.push(at);
    }

    /// Ends the table before `row`, and before the words that lead up to it.
    fn close(&mut self, row: u32, sequel: Sequel) {
        (self.body.end, self.body.sequel) =
            (self.pending.first().copied().and_then(lead_of).map_or(row, |lead| lead.0), sequel);
    }

    /// A heading that is only repeated continues the table.
    fn is_page_break(&self) -> bool {
        let view = self.columns.view;
        let is_as_above =
            |lead: At| (0..self.columns.heading.end).take(100).any(|row| view.text((row, lead.1)) == view.text(lead));
        let marks_page = |lead: At| {
            view.filled(lead.0).any(|column| words::is_page_mark(view.text((lead.0, column)))) || is_as_above(lead)
        };
        self.summary.is_none() && self.pending.iter().copied().filter_map(lead_of).all(marks_page)
    }

    /// Whether the words since the last reading are set apart, and head columns of their own.
    fn is_other_table(&self) -> bool {
        let view = self.columns.view;
        let leads: Vec<At> = self.pending.iter().copied().filter_map(lead_of).collect();
        let is_heading = |lead: &At| view.filled(lead.0).filter(|column| view.is_word((lead.0, *column))).count() > 1;
        let is_apart = leads.len() > 1 || self.summary.is_some() || leads.iter().any(|lead| view.follows_gap(lead.0));
        let names_columns = |lead: &At| {
            view.filled(lead.0).take(200).any(|column| {
                self.columns.request.wanted.iter().any(|wanted| wanted.is_named_by(view.text((lead.0, column))))
            })
        };
        leads.iter().any(|lead| is_heading(lead) && (is_apart || names_columns(lead)))
    }

    /// Whether a line of words between two readings is the title of another table.
    fn starts_section(&self, title: At, next: u32) -> bool {
        let (view, first) = (self.columns.view, self.columns.first);
        let first_word = |at: At| words::each_word(view.text(at)).next().map(skeleton);
        let has_peer = self.opening.is_some()
            || self.columns.heading.title.is_some_and(|own| first_word(own) == first_word(title));
        let starts_again = self.body.rows.first().is_some_and(|row| {
            let is_same = |column: u32| view.text((*row, column)) == view.text((next, column));
            let left_off =
                self.body.rows.last().is_some_and(|last| view.text((*last, first)) == view.text((next, first)));
            is_same(first) && !left_off || self.columns.keys.is_empty() && self.columns.numeric.contains(&title.1)
        });
        title.1 <= first && view.filled(title.0).count() == 1 && (has_peer || starts_again)
    }

    /// Settles what the words before a reading were. Says whether the table goes on.
    fn settle_pending(&mut self, row: u32) -> bool {
        let view = self.columns.view;
        if self.is_other_table() {
            self.close(row, Sequel::Other);
            return false;
        }
        for line in self.pending.clone() {
            let Some(lead) = lead_of(line) else { continue };
            let (text, is_alone) = (view.text(lead), view.filled(lead.0).count() == 1);
            if let Some(title) = self.columns.stroke_title(lead.0) {
                self.body.strokes.push(title);
                self.body.other_rows.insert(lead.0, Role::Label);
            } else if words::is_page_mark(text) {
                self.body.other_rows.insert(lead.0, Role::Title);
            } else if line == Line::Labelled(lead)
                || self.columns.numeric.iter().filter(|column| view.is_word((lead.0, **column))).count() > 1
            {
                // In mid-table it is a spoilt row, which is refused when its cells are read.
                self.body.rows.push(lead.0);
            } else if self.body.rows.is_empty() && is_alone && lead.1 <= self.columns.first {
                self.opening = Some(lead);
                self.leave_out(lead, Role::Title);
            } else if self.starts_section(lead, row) {
                (self.body.end, self.body.sequel) = (lead.0, Sequel::Section);
                return false;
            } else {
                self.leave_out(lead, Role::Note);
            }
        }
        self.pending.clear();
        true
    }

    /// The number that the first column gives a row.
    fn number_of(&self, row: u32) -> Option<f64> {
        self.columns.view.value((row, self.columns.first)).filter(|_| self.columns.is_counted)
    }

    /// A last row that alone has no number may be a mean without a label.
    fn note_unnumbered_end(&mut self) {
        let (view, first) = (self.columns.view, self.columns.first);
        let Some((last, above)) = self.body.rows.split_last().filter(|_| self.columns.is_counted) else { return };
        let is_numbered = |row: &u32| view.nature(view.corner((*row, first))).is_filled();
        if !is_numbered(last) && above.len() > 2 && above.iter().all(is_numbered) {
            let at = (*last, first);
            self.body.doubts.push((view.span(at), Doubt::Row(msg!("warning-unnumbered-row", cell = view.address(at)))));
        }
    }

    fn reach_reading(&mut self, row: u32) {
        if !self.pending.is_empty() && !self.settle_pending(row) {
            return;
        }
        let view = self.columns.view;
        if self.summary.is_some() || self.after_page_break {
            let step = self.body.rows.last().and_then(|last| Some(self.number_of(row)? - self.number_of(*last)?));
            // A summary takes no number of its own, so the numbering goes on by one or starts again.
            if let Some((label, true)) = self.summary.take().filter(|_| step.is_none_or(|step| step > 1.0)) {
                self.refuse(msg!("data-doubtful-total", text = view.quote(label)).at(view.span(label)));
            }
            if std::mem::take(&mut self.after_page_break) && step.is_some_and(|step| step < 0.0) {
                let at = (row, self.columns.first);
                self.body
                    .doubts
                    .push((view.span(at), Doubt::Row(msg!("warning-numbering-restarts", cell = view.address(at)))));
            }
        }
        match self.lengths.check(row) {
            Ok(beside) => self.body.skipped.extend(beside.map(|column| (row, column))),
            Err(fault) => self.refuse(fault),
        }
        self.body.rows.push(row);
    }

    fn refuse(&mut self, fault: Faults) {
        if self.body.faults.0.len() < limits::FAULTS_IN_TABLE {
            self.body.faults.add(fault);
        }
    }
}
