//! A row that is longer or shorter than its heading is never read shifted.

use super::binding::Binding;
use super::heading::Heading;
use super::request::Request;
use super::sample::Sample;
use super::view::View;
use crate::data::grid::Cut;
use crate::data::words;
use crate::diagnostic::{Result, msg};
use crate::programme::Layout;

pub struct Lengths<'a> {
    view: &'a View<'a>,
    heading: &'a Heading,
    width: u32,
    /// The columns that are read as numbers, ascending.
    numeric: Vec<u32>,
    /// A row may end early, since it is a run of readings.
    is_ragged: bool,
    /// A row of the usual length to compare with, and the columns of a key and of a reading that should be near it.
    model: Option<u32>,
    alike: Option<[u32; 2]>,
}

impl<'a> Lengths<'a> {
    pub fn new(
        view: &'a View<'a>,
        request: &Request,
        heading: &'a Heading,
        binding: &Binding,
        sample: &Sample,
        numeric: Vec<u32>,
    ) -> Lengths<'a> {
        let is_usual =
            |row: &&u32| view.width(**row) >= binding.width && view.filled(**row).all(|column| column < binding.width);
        let usual: Vec<&u32> = sample.rows.iter().filter(is_usual).collect();
        let model = usual.first().filter(|_| 2 * usual.len() >= sample.rows.len()).map(|row| **row);
        let [keys, readings] = [request.key(), request.reading()].map(|wanted| binding.columns(wanted));
        let alike = keys
            .first()
            .zip(readings.first())
            .filter(|_| request.reads_its_key())
            .map(|(key, reading)| [*key, *reading]);
        Lengths {
            view,
            heading,
            width: binding.width,
            numeric,
            is_ragged: request.keys.layout != Layout::Long,
            model,
            alike,
        }
    }

    /// R writes the name of each row first, and no heading for it.
    pub fn refuse_row_names(&self, sample: &Sample) -> Result<()> {
        let (view, Some(first)) = (self.view, sample.rows.first()) else { return Ok(()) };
        let is_longer = |row: &u32| view.filled(*row).last() == Some(self.width);
        let fits_shifted = self.numeric.iter().all(|column| sample.count_numbers(column + 1) == sample.rows.len());
        let is_expected = self.heading.texts(view, 0).any(|text| words::is_serial(text) || words::is_date(text));
        let has_names = !is_expected && (sample.counts(0) || sample.is_of_words(0) && self.numeric.contains(&0));
        if view.grid.cut != Cut::Workbook
            && !self.heading.rows.is_empty()
            && sample.rows.iter().all(is_longer)
            && fits_shifted
            && has_names
        {
            return Err(msg!("data-row-names").at(view.span((*first, self.width))));
        }
        Ok(())
    }

    /// Checks a row of readings. Returns the column of a number that stands beside the table with a label of its own.
    pub fn check(&mut self, row: u32) -> Result<Option<u32>> {
        let (view, cut) = (self.view, self.view.grid.cut);
        let refuse = |key: &'static str, column: u32| {
            Err(msg!(key, text = view.quote((row, column))).at(view.span((row, column))))
        };
        if let Some(column) = self.split_decimal(row) {
            return refuse("data-split-decimal", column);
        }
        let mut beyond =
            (self.width..view.width(row)).filter(|column| view.nature((row, *column)).is_filled()).peekable();
        let Some(first) = beyond.peek().copied() else {
            if view.width(row) >= self.width {
                self.model = self.model.map(|_| row);
            } else if !self.is_ragged
                && cut != Cut::Workbook
                && view.width(row) > 1
                && (cut == Cut::Spaces || self.is_shifted(row, 1))
            {
                return refuse("data-short-row", 0);
            }
            return Ok(None);
        };
        match (cut, beyond.find(|column| view.is_number((row, *column)))) {
            (Cut::Commas, Some(number)) if number == first => refuse("data-split-decimal", first),
            (Cut::Commas | Cut::Spaces, _) => refuse("data-extra-cell", first),
            (_, Some(number))
                if (first > self.width || words::is_derived(view.text((row, first))))
                    && first < number
                    && view.is_word((row, first)) =>
            {
                Ok(Some(number))
            }
            (_, Some(number)) => refuse("data-extra-cell", number),
            (Cut::Delimiter, None) if first == self.width && self.is_shifted(row, -1) => {
                refuse("data-extra-cell", first)
            }
            _ => Ok(None),
        }
    }

    /// Whether a row's cells fit the columns `step` places away better than their own.
    fn is_shifted(&self, row: u32, step: i32) -> bool {
        let (view, Some(model)) = (self.view, self.model) else { return false };
        let near = |a: f64, b: f64| (a - b).abs() <= 0.2 * a.abs().max(b.abs());
        let last = self.numeric[self.numeric.len() - 1];
        // A number where the other rows have a word, or the reverse, is out of its place.
        let changed_kind = (0..self.width.min(view.width(row))).any(|column| {
            view.is_number((row, column)) && view.is_word((model, column)) && (column < last) == (step > 0)
        });
        let reads_its_key = self.alike.is_some_and(|pair| matches!(pair.map(|column| view.value((row, column))), [Some(key), Some(reading)] if near(key, reading)));
        let values = [(row, last), (model, last), (model, last.wrapping_add_signed(step))].map(|at| view.value(at));
        changed_kind
            || !reads_its_key
                && matches!(values, [Some(own), Some(usual), Some(other)] if (own - other).abs() < 0.2 * (own - usual).abs() && !near(own, usual))
    }

    /// Under a comma separator, `2,01` may spill into the next column and leave a plausible row behind.
    fn split_decimal(&self, row: u32) -> Option<u32> {
        let view = self.view;
        if view.grid.cut != Cut::Commas {
            return None;
        }
        let digits = |column: u32| {
            Some(view.text((row, column))).filter(|text| {
                !text.is_empty() && text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit())
            })
        };
        let top = self.heading.rows.first().filter(|_| !self.is_ragged);
        let spills = |column: &u32| {
            let is_suspect = |next: &str| {
                let is_numeric = self.numeric.binary_search(&(column + 1)).is_ok();
                let is_longer =
                    top.is_some_and(|top| view.width(row) > view.width(*top).max(self.width)) && !is_numeric;
                let into_remark = || next.len() < 6 && self.heading.texts(view, column + 1).any(words::is_remark);
                is_longer
                    || self.is_ragged && is_numeric && next.len() > 1 && next.starts_with('0')
                    || !is_numeric && into_remark()
            };
            digits(*column).is_some() && digits(column + 1).is_some_and(is_suspect)
        };
        self.numeric.iter().copied().find(spills).map(|column| column + 1)
    }
}
