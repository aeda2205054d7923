//! The heading of a journal: the row that names the serial numbers, and the rows around it that belong to no instrument.

use crate::data::grid::Grid;
use crate::data::map::{Names, View};
use crate::data::units;
use crate::diagnostic::{Result, msg, suggestion};
use crate::programme::{Located, Text};
use std::ops::Range;

/// A heading is looked for so far down, and has at most so many rows above and under its own.
const ROWS_SEARCHED: u32 = 200;
const MOST_LEVELS: u32 = 6;

/// The cell among these rows that bears this name best.
pub fn cell_named(grid: &Grid, rows: Range<u32>, name: &Located<Text>) -> Result<(u32, u32)> {
    let names = Names::chosen(name);
    let cells = || rows.clone().flat_map(|row| (0..grid.width(row).min(2000)).map(move |column| (row, column)));
    let found: Vec<_> = cells().filter_map(|at| Some((names.likeness(grid.text(at))?, at))).collect();
    let best = found.iter().map(|(likeness, _)| *likeness).max();
    let mut best = found.iter().filter(|(likeness, _)| Some(*likeness) == best).map(|(_, at)| *at);
    let Some(first) = best.next() else {
        let present = cells()
            .take(200)
            .filter(|at| grid.text(*at).contains(char::is_alphabetic))
            .map(|at| units::name(grid.text(at)));
        let remedy = suggestion(name, present.collect::<Vec<_>>());
        return Err(msg!("journal-no-column", heading = &name.0, remedy = remedy).at(name.span));
    };
    match best.find(|other| other.0 == first.0) {
        Some(second) => {
            let twice = msg!("data-twice", name = &name.0, first = grid.address(first), second = grid.address(second));
            Err(twice.at(grid.span(second)))
        }
        None => Ok(first),
    }
}

/// The rows of the heading, and the column of the serial numbers.
pub fn find(grid: &Grid, serial: &Located<Text>) -> Result<(Range<u32>, u32)> {
    let (view, (own, column)) = (View::of(grid, false), cell_named(grid, 0..grid.height().min(ROWS_SEARCHED), serial)?);
    // A title may state a unit. A row of numbers above is another table's, and stays out of every protocol.
    let is_title = |row: &u32| view.numbers(*row).count() < 2;
    let first = (own.saturating_sub(MOST_LEVELS)..own).rev().take_while(is_title).last().unwrap_or(own);

    // Russian forms number their columns in a row of their own.
    let is_numbered = |row: u32| {
        let texts = (0..view.width(row)).map(|column| view.text((row, column))).filter(|text| !text.is_empty());
        view.numbers(row).count() > 2 && texts.zip(1..).all(|(text, number)| text.parse() == Ok(number))
    };
    let is_level = |row: &u32| {
        let has_serial = view.nature((*row, column)).is_filled();
        let is_day = view.lead(*row).is_some_and(|lead| view.is_date(lead));
        is_numbered(*row) || !has_serial && !is_day && (!view.has_numbers(*row) || view.counts_up(*row))
    };
    let last = (own + 1..grid.height().min(own + MOST_LEVELS)).take_while(is_level).last().unwrap_or(own);
    Ok((first..last + 1, column))
}
