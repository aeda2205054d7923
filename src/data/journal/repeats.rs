//! A journal's heading further down its sheet. All is read by the first heading, so a later one must equal it.

use super::page::Page;
use crate::data::map::{Names, View};
use crate::data::{units, words};
use crate::diagnostic::{Diagnostic, Severity, msg, skeleton};
use std::collections::BTreeMap;

/// A heading is compared in so many columns.
const MOST_COLUMNS: usize = 200;

pub struct Repeats<'a> {
    page: &'a Page,
    view: View<'a>,
    serial: Names,
    /// Each row of the heading whose last repetition differed from it, with that difference.
    changes: BTreeMap<u32, Diagnostic>,
    /// Whether the row above was of a heading.
    is_inside: bool,
}

/// Case and spacing do not count, except in a unit.
fn is_alike(cell: &str, other: &str) -> bool {
    let unit = |text: &str| units::known(text).or_else(|| units::of_heading(text)).map(|unit| unit.text().to_owned());
    skeleton(cell) == skeleton(other) && unit(cell) == unit(other)
}

impl<'a> Repeats<'a> {
    pub fn new(page: &'a Page, serial: &str) -> Repeats<'a> {
        Repeats {
            page,
            view: View::of(&page.grid, false),
            serial: Names::chosen(serial),
            changes: BTreeMap::new(),
            is_inside: false,
        }
    }

    /// Why the rows from here on cannot be read by the first heading.
    pub fn change(&self) -> Option<&Diagnostic> {
        self.changes.values().next()
    }

    /// Whether the row belongs to a heading.
    pub fn take(&mut self, row: u32) -> bool {
        self.is_inside = self.compare(row);
        self.is_inside
    }

    fn compare(&mut self, row: u32) -> bool {
        let has_readings = self.view.has_numbers(row) && !self.view.counts_up(row);
        let is_under_name = self.serial.likeness(self.view.text(self.view.corner((row, self.page.column)))).is_some();
        if has_readings && !is_under_name || self.view.is_idle(row) {
            return false;
        }
        let difference =
            |level: u32| self.cells(row).find(|(column, text)| !is_alike(text, self.view.text((level, *column))));
        if let Some(level) = self.page.heading.clone().find(|level| difference(*level).is_none()) {
            // One cell of a heading may be a row's own word, such as a stroke. Two readings may be 1 and 2.
            let is_whole = self.view.filled(row).count() == self.view.filled(level).count();
            let is_heading = is_under_name || is_whole && (self.is_inside || self.view.numbers(row).count() != 2);
            self.changes.retain(|changed, _| !is_heading || *changed != level);
            return is_heading;
        }
        let has_serial = !is_under_name && words::has_number(self.view.text((row, self.page.column)));
        let Some(level) = self.level_of(row, is_under_name).filter(|_| !has_serial) else { return false };
        let column = difference(level).map_or(0, |(column, _)| column);
        let (here, there) = (self.view.quote((row, column)), self.view.quote((level, column)));
        let changed =
            msg!("journal-heading-differs", here = here, there = there, cell = self.view.address((level, column)));
        self.changes.insert(level, Diagnostic::new(Severity::Error, self.view.span((row, column)), changed));
        true
    }

    fn cells(&self, row: u32) -> impl Iterator<Item = (u32, &'a str)> {
        self.view.filled(row).take(MOST_COLUMNS).map(move |column| (column, self.view.text((row, column))))
    }

    /// The row of the heading that this one would replace, if it is of a heading at all.
    fn level_of(&self, row: u32, is_under_name: bool) -> Option<u32> {
        let name = |text: &str| Some(skeleton(units::name(text))).filter(|name| name.contains(char::is_alphabetic));
        let shared_names = |level: u32| {
            let known: Vec<String> = self.cells(level).filter_map(|(_, text)| name(text)).collect();
            self.cells(row).filter(|(_, text)| name(text).is_some_and(|name| known.contains(&name))).count()
        };
        let level = self.page.heading.clone().max_by_key(|level| shared_names(*level))?;
        let states_unit = self.cells(row).any(|(_, text)| units::of_heading(text).is_some());
        match shared_names(level) {
            0 => (is_under_name || self.is_of_units(row)).then_some(self.page.heading.end - 1),
            1 => (is_under_name || states_unit || self.is_of_units(row)).then_some(level),
            _ => Some(level),
        }
    }

    /// Whether it holds units and nothing else, outside any column of units. One letter alone may be a phase.
    fn is_of_units(&self, row: u32) -> bool {
        let is_expected =
            |column: u32| self.page.heading.clone().any(|level| words::is_unit_column(self.view.text((level, column))));
        self.cells(row).all(|(column, text)| units::is_only_unit(text) && !is_expected(column))
            && (self.cells(row).count() > 1 || self.cells(row).all(|(_, text)| text.chars().count() > 1))
    }
}
