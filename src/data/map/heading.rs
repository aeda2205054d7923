//! A heading is a stack of rows, in which each column has a path: «Показания, кПа / прямой ход / 2».

use super::request::{Request, Wanted};
use super::view::{At, View};
use crate::data::grid::{Cut, Nature, is_blank};
use crate::data::words::{self, Stroke};
use crate::data::{Doubt, units};
use crate::diagnostic::{Span, msg};
use crate::quantity::Unit;

const MOST_LEVELS: usize = 6;

/// A cell that a column stands under.
#[derive(Clone, Copy, PartialEq)]
pub struct Level {
    pub at: At,
    /// It stands over other columns too.
    pub spans: bool,
}

#[derive(Default)]
pub struct Heading {
    /// Its rows from the top; none if the table has no heading.
    pub rows: Vec<u32>,
    /// The row under them that numbers the columns.
    pub numbering: Option<u32>,
    /// The title right above it.
    pub title: Option<At>,
    /// The levels of each column, from the top.
    paths: Vec<Vec<Level>>,
    /// The first row after it.
    pub end: u32,
    pub doubts: Vec<(Span, Doubt)>,
}

impl Heading {
    pub fn none(start: u32) -> Heading {
        Heading { end: start, ..Heading::default() }
    }

    pub fn only_title(title: At, start: u32) -> Heading {
        Heading { title: Some(title), ..Heading::none(start) }
    }

    /// The heading that has this row in it, and nothing above `floor`.
    pub fn around(view: &View, request: &Request, row: u32, floor: u32) -> Heading {
        let mut heading = Heading { rows: vec![row], end: row + 1, ..Heading::default() };
        heading.grow_down(view, request);
        heading.grow_up(view, request, floor);
        heading.paths = paths(view, &heading.rows);
        heading
    }

    pub fn path(&self, column: u32) -> &[Level] {
        self.paths.get(column as usize).map_or(&[], Vec::as_slice)
    }

    pub fn texts<'a>(&self, view: &View<'a>, column: u32) -> impl Iterator<Item = &'a str> {
        self.path(column).iter().map(|level| view.text(level.at))
    }

    /// The path in words.
    pub fn spelt(&self, view: &View, column: u32) -> String {
        self.texts(view, column)
            .map(|text| text.split_whitespace().collect::<Vec<_>>().join(" "))
            .collect::<Vec<_>>()
            .join(" / ")
    }

    /// The lowest cell over a column, to point at.
    pub fn cell(&self, column: u32) -> At {
        self.path(column).last().map_or((self.rows.last().copied().unwrap_or(self.end), column), |level| level.at)
    }

    /// The number of columns up to the last that has a heading.
    pub fn width(&self) -> u32 {
        self.paths.iter().rposition(|path| !path.is_empty()).map_or(0, |last| last as u32 + 1)
    }

    /// The first row that is the table's, its title included.
    pub fn start(&self) -> u32 {
        self.title.map(|title| title.0).or(self.rows.first().copied()).unwrap_or(self.end)
    }

    fn grow_down(&mut self, view: &View, request: &Request) {
        while let Some(row) = view.busy_from(self.end).next().filter(|_| self.rows.len() < MOST_LEVELS) {
            if self.numbering.is_none() && self.numbers_columns(view, request, row) {
                self.numbering = Some(row);
            } else if self.is_continued_by(view, request, row) {
                self.rows.push(row);
            } else {
                return;
            }
            self.end = row + 1;
        }
    }

    /// A row of words above is a level if it tells the columns apart, and else a title.
    fn grow_up(&mut self, view: &View, request: &Request, floor: u32) {
        let first_column = self.rows.iter().filter_map(|row| view.lead(*row)).map(|lead| lead.1).min().unwrap_or(0);
        while let Some(above) =
            self.rows[0].checked_sub(1).filter(|above| *above >= floor && self.rows.len() < MOST_LEVELS)
        {
            let Some(lead) = view.lead(above).filter(|_| !view.follows_gap(above + 1) && !view.is_idle(above)) else {
                break;
            };
            let text = view.text(lead);
            let tells_apart = || {
                view.nature((above, lead.1 + 1)) == Nature::Merged
                    || Stroke::named_in(text).is_some()
                    || units::suiting(text, &Unit::NONE).is_some()
                    || request.wanted.iter().any(|wanted| wanted.is_named_by(text))
            };
            let is_level = view.filled(above).count() > 1 || lead.1 > first_column && tells_apart();
            if view.has_numbers(above) && !view.counts_up(above) || !is_level {
                break;
            }
            self.rows.insert(0, above);
        }
        let above = (floor..self.rows[0]).rev().take(3).find(|row| !view.is_idle(*row));
        self.title = above
            .filter(|row| view.filled(*row).count() == 1)
            .and_then(|row| view.lead(row))
            .filter(|lead| view.is_word(*lead));
    }

    /// Whether a cell of `row` stands under one that begins further left.
    fn subdivides(&self, view: &View, row: u32) -> bool {
        let last = self.rows[self.rows.len() - 1];
        let first = view.lead(last).map_or(0, |lead| lead.1);
        view.filled(row).skip(1).any(|column| column > first && !view.nature((last, column)).is_filled())
    }

    fn is_continued_by(&self, view: &View, request: &Request, row: u32) -> bool {
        let Some(lead) = view.lead(row) else { return false };
        if view.has_numbers(row) {
            // Repetitions are numbered beside the cell of the key, which stays blank.
            let beside_key =
                view.lead(self.rows[0]).is_some_and(|top| lead.1 > top.1 || view.filled(self.rows[0]).count() == 1);
            return view.counts_up(row) && (beside_key || view.is_word(lead)) && self.subdivides(view, row);
        }
        // The numeric columns that are named so far, with their units.
        let named = |column: u32| {
            let names = |wanted: &&Wanted| {
                self.rows.iter().any(|above| wanted.is_named_by(view.text(view.corner((*above, column)))))
            };
            request
                .wanted
                .iter()
                .filter(|wanted| wanted.column.is_numeric())
                .find(names)
                .map(|wanted| (view.text((row, column)), &wanted.column.unit))
        };
        let under_names: Vec<(&str, &Unit)> = view.filled(row).take(200).filter_map(named).collect();
        let is_unit = |(text, wanted): &(&str, &Unit)| units::alone(text, wanted).is_some();
        let is_dash = |(text, _): &(&str, &Unit)| is_blank(text);
        let of_units = under_names.iter().all(|cell| is_unit(cell) || is_dash(cell))
            && (under_names.iter().any(is_unit) || under_names.len() > 1);
        let all_units = view.filled(row).all(|column| units::alone(view.text((row, column)), &Unit::NONE).is_some());
        // A reading may be mistyped, but not together with its key.
        let of_words = under_names.len() > 1
            && under_names.iter().all(|(text, _)| text.starts_with(char::is_alphabetic))
            && request.key().is_some();
        let names_more = || {
            let names = |wanted: &Wanted, row: u32| {
                view.filled(row).take(200).any(|column| wanted.is_named_by(view.text((row, column))))
            };
            request.wanted.iter().any(|wanted| {
                wanted.is_needed && names(wanted, row) && !self.rows.iter().any(|above| names(wanted, *above))
            })
        };
        let of_levels =
            view.is_word(lead) && !view.follows_gap(row) && (self.subdivides(view, row) || of_words || names_more());
        let of_processing = self.rows.len() > 1
            && lead.1 > 0
            && view.filled(row).all(|column| words::is_processing(view.text((row, column))));
        of_units || all_units || of_levels || of_processing
    }

    /// Whether a row that reads 1, 2, 3 under the whole heading numbers its columns, and is not the first of the data.
    fn numbers_columns(&mut self, view: &View, request: &Request, row: u32) -> bool {
        let count = view
            .filled(row)
            .zip(1..)
            .take_while(|(column, place)| view.text((row, *column)) == place.to_string())
            .count();
        let widest = self.rows.iter().map(|above| view.filled(*above).count()).max().unwrap_or(0);
        let is_whole =
            count > 1 && count >= widest && count == view.filled(row).count() && view.grid.cut != Cut::Inline;
        let first_column = self.rows.iter().filter_map(|above| view.lead(*above)).map(|lead| lead.1).min();
        let Some(lead) = view.lead(row).filter(|lead| is_whole && first_column.is_some_and(|first| lead.1 <= first))
        else {
            return false;
        };

        let next = view.busy_from(row + 1).next();
        let [first, second] = [0, 1].map(|step| next.and_then(|next| view.number((next, lead.1 + step))));
        let goes_on_counting = first.is_some_and(|number| number.get() == 2.0);
        let is_out_of_line = first.zip(second).is_some_and(|(key, reading)| {
            request.reads_its_key()
                && reading.exponent < 0
                && (reading.get() - key.get()).abs() <= 0.2 * key.get().abs().max(1.0)
        });
        let is_serial = self.rows.iter().any(|above| words::is_serial(view.text((*above, lead.1))));
        let (is_numbering, is_sure) = match count {
            // A journal has settled that for all its instruments, whatever number the first of these rows has.
            _ if view.grid.journal_heading.is_some() => (view.grid.journal_heading > Some(row), true),
            _ if next.is_none() => (false, false),
            _ if is_serial && count > 2 => (!goes_on_counting, true),
            2 => (is_out_of_line, false),
            3 => (is_out_of_line || !goes_on_counting, is_out_of_line || !goes_on_counting),
            _ => (true, true),
        };
        if !is_sure {
            let doubt = msg!(
                if is_numbering { "warning-numbering-left" } else { "warning-numbering" },
                row = view.address(lead)
            );
            self.doubts.push((view.span(lead), Doubt::Row(doubt)));
        }
        is_numbering
    }
}

/// A merged cell passes its text to the columns under it, and so does one with blanks to its right and a level below.
fn paths(view: &View, rows: &[u32]) -> Vec<Vec<Level>> {
    let width = rows.iter().map(|row| view.width(*row)).max().unwrap_or(0);
    let mut paths: Vec<Vec<Level>> = vec![Vec::new(); width as usize];
    for (depth, row) in rows.iter().enumerate() {
        let has_lower = |column: u32| rows[depth + 1..].iter().any(|lower| view.nature((*lower, column)).is_filled());
        // The cell that spreads rightwards, and the path above it.
        let mut spreading: Option<(At, Vec<At>)> = None;
        for column in 0..width {
            let (own, above) =
                (view.corner((*row, column)), paths[column as usize].iter().map(|level| level.at).collect::<Vec<_>>());
            let at = if view.nature(own).is_filled() {
                let may_spread =
                    own == (*row, column) && has_lower(column) && view.nature((*row, column + 1)) != Nature::Merged;
                spreading = may_spread.then(|| (own, above.clone()));
                Some(own)
            } else {
                spreading = spreading.filter(|(_, over)| *over == above && has_lower(column));
                spreading.as_ref().map(|(at, _)| *at)
            };
            let at = at.filter(|at| view.nature(*at) != Nature::Dash && above.last() != Some(at));
            paths[column as usize].extend(at.map(|at| Level { at, spans: false }));
        }
    }
    for column in 1..paths.len() {
        for depth in 0..paths[column].len() {
            if paths[column - 1].get(depth).is_some_and(|left| left.at == paths[column][depth].at) {
                (paths[column - 1][depth].spans, paths[column][depth].spans) = (true, true);
            }
        }
    }
    paths
}
