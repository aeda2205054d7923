//! The filled cells of one sheet, gathered in any order and then laid out as a grid.

use super::format::Format;
use super::formula;
use super::survey::{Address, Survey};
use crate::data::grid::{Cut, Grid, Nature, too_large};
use crate::data::window::Window;
use crate::diagnostic::Result;
use crate::source::limits;
use calamine::{Data, Dimensions};
use std::collections::BTreeMap;
use unicode_normalization::UnicodeNormalization;

const MOST_COLUMNS: u32 = 16_384;

enum Content {
    Text(Box<str>),
    Other(Box<str>, Nature),
    /// Covered by the merged cell at this address.
    Merged(Address),
}

#[derive(Default)]
pub struct Cells {
    cells: BTreeMap<Address, Content>,
    bytes: usize,
    formats: BTreeMap<String, Format>,
    /// The cells whose formulas store a zero, and whether any stores something else.
    zeros: Vec<Address>,
    calculated: bool,
}

fn date(value: &Data) -> String {
    let Data::DateTime(stored) = value else { return value.to_string() };
    match stored.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{day:02}.{month:02}.{year}"),
        (.., hour, minute, second, _) if stored.as_f64() < 1.0 => format!("{hour:02}:{minute:02}:{second:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{day:02}.{month:02}.{year} {hour:02}:{minute:02}:{second:02}")
        }
    }
}

impl Cells {
    /// `format` is the code of the cell's format.
    pub fn add(&mut self, at: Address, value: &Data, format: &str) -> Result<()> {
        if !self.formats.contains_key(format) {
            self.formats.insert(format.to_owned(), Format::parse(format));
        }
        let number = |value: f64| Content::Other(self.formats[format].show(value).into(), Nature::Stored);
        let content = match value {
            Data::Empty => return Ok(()),
            Data::Int(whole) => number(*whole as f64),
            Data::Float(value) => number(*value),
            Data::String(text) => Content::Text(text.nfc().collect::<String>().into()),
            Data::Bool(_) => Content::Text(value.to_string().into()),
            Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => {
                Content::Other(date(value).into(), Nature::Date)
            }
            Data::Error(_) => Content::Other(value.to_string().into(), Nature::Error),
        };
        if let Content::Text(text) | Content::Other(text, _) = &content {
            self.bytes += text.len();
        }
        self.cells.insert(at, content);
        if self.cells.len() > limits::NUMBERS || self.bytes > limits::FILE_BYTES { Err(too_large()) } else { Ok(()) }
    }

    pub fn has(&self, at: Address) -> bool {
        self.cells.contains_key(&at)
    }

    pub fn add_formula(&mut self, at: Address, text: &str) {
        match self.cells.get_mut(&at) {
            Some(Content::Other(shown, nature @ Nature::Stored)) => {
                *nature = formula::nature(text, at);
                let is_zero = !shown.split(' ').next().unwrap_or_default().contains(|digit| matches!(digit, '1'..='9'));
                self.zeros.extend(is_zero.then_some(at));
                self.calculated |= !is_zero;
            }
            Some(Content::Text(text)) => self.calculated |= !text.is_empty(),
            _ => {}
        }
    }

    pub fn add_uncomputed(&mut self, at: Address) {
        if self.cells.len() <= limits::NUMBERS {
            self.cells.insert(at, Content::Other("".into(), Nature::Uncomputed));
        }
    }

    /// A program that does not calculate stores 0 for every formula.
    pub fn distrust_zeros(&mut self) {
        if !self.calculated {
            std::mem::take(&mut self.zeros).into_iter().for_each(|at| self.add_uncomputed(at));
        }
    }

    /// A merged cell matters only as far as the sheet is filled.
    fn cover(&mut self, merged: &[Dimensions]) -> Result<()> {
        let last = self.cells.keys().fold((0, 0), |last, at| (at.0.max(last.0), at.1.max(last.1)));
        let mut budget = limits::NUMBERS;
        for Dimensions { start, end } in merged {
            let (rows, columns) = (start.0..=end.0.min(last.0), start.1..=end.1.min(last.1).min(MOST_COLUMNS));
            for at in rows.flat_map(|row| columns.clone().map(move |column| (row, column))).filter(|at| at != start) {
                budget = budget.checked_sub(1).ok_or_else(too_large)?;
                self.cells.insert(at, Content::Merged(*start));
            }
        }
        Ok(())
    }

    pub fn into_grid(mut self, survey: &Survey, file: u32, window: &Window) -> Result<Grid> {
        survey.uncomputed.iter().for_each(|at| self.add_uncomputed(*at));
        self.cover(&survey.merged)?;
        let is_kept = |(row, column): Address| {
            column < MOST_COLUMNS
                && window.rows.contains(&row.saturating_add(1))
                && window.columns.contains(&(column + 1))
        };
        self.cells.retain(|at, _| is_kept(*at));

        let left = self.cells.keys().map(|(_, column)| *column).min().unwrap_or(0);
        let (mut grid, mut next) = (Grid::new(file, Cut::Workbook, left), None);
        grid.hidden_columns = survey
            .hidden_columns
            .iter()
            .take(MOST_COLUMNS as usize)
            .map(|[first, last]| first.saturating_add(1)..=last.saturating_add(1))
            .collect();
        let mut hidden = survey.hidden.iter().peekable();
        for ((row, column), content) in self.cells {
            let from = match next {
                Some((same, from)) if same == row => from,
                _ => grid.start_row(row.saturating_add(1)).map(|()| left)?,
            };
            while hidden.next_if(|[_, last]| *last < row).is_some() {}
            grid.hidden.extend(hidden.peek().filter(|[first, _]| *first <= row).map(|_| row.saturating_add(1)));
            (from..column).for_each(|_| grid.push("", Nature::Empty));
            match content {
                Content::Text(text) => grid.push_text(&text),
                Content::Other(text, nature) => grid.push(&text, nature),
                Content::Merged(corner) if is_kept(corner) && corner.1 >= left => {
                    grid.push_merged((corner.0 + 1, corner.1 - left))
                }
                Content::Merged(_) => grid.push("", Nature::Empty),
            }
            next = Some((row, column + 1));
        }
        Ok(grid)
    }
}
