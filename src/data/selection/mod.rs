//! From the map to the cells that the method gets: the rows that `where` keeps, each column's unit, and every doubt.

mod filled;
mod filter;
mod groups;
mod lane_units;
mod unused;

pub use filter::{is_same, is_same_setting, quantity};
pub use lane_units::LaneUnit;

use super::Doubt;
use super::grid::column_letters;
use super::map::{At, Found, Map, Request};
use super::words::{self, Stroke};
use crate::diagnostic::{Faults, Result, Span, all, msg};
use std::collections::BTreeSet;

/// So many addresses are named in one warning.
const NAMED: usize = 20;

pub struct Selection<'a> {
    pub table: &'a Found<'a>,
    pub rows: Vec<u32>,
    /// For each lane of each of the method's columns.
    pub units: Vec<Vec<LaneUnit>>,
    /// The columns that `where` tests.
    pub tested: Vec<u32>,
    /// The stroke of the readings that are taken, where each row has both and the group only one.
    pub only_stroke: Option<Stroke>,
    /// A cell of each thing that is left out with a warning, as the sheet has it.
    pub skipped: Vec<(Span, String)>,
    pub doubts: Vec<(Span, Doubt)>,
}

impl<'a> Selection<'a> {
    pub fn of(map: &'a Map<'a>, request: &'a Request) -> Result<Selection<'a>> {
        let table = map.chosen(request)?;
        let (view, heading, binding, body) = (&table.view, &table.heading, &table.binding, &table.body);
        Faults([binding.faults.0.clone(), body.faults.0.clone()].concat()).or(())?;

        let (rows, tested) = filter::rows(table, request)?;
        if let Some(row) = rows.first().filter(|row| view.grid.journal_heading.is_some_and(|heading| **row < heading)) {
            return Err(msg!("journal-no-serial").at(view.span((*row, 0))));
        }
        let doubts = [heading.doubts.clone(), binding.doubts.clone(), body.doubts.clone()].concat();
        let mut selection =
            Selection { table, rows, units: Vec::new(), tested, only_stroke: None, skipped: Vec::new(), doubts };
        selection.keep_part(request)?;
        let each = (0..request.wanted.len())
            .map(|wanted| lane_units::of(table, request, wanted, &selection.rows, &mut selection.doubts));
        selection.units = all(each)?;
        lane_units::share(table, request, &mut selection.units);
        let accounted: Vec<u32> = selection.accounted().collect();
        selection.doubts.extend(unused::doubts(table, request, &selection.rows, &accounted));
        selection.doubts.extend(filled::doubt(table, request, &selection.rows));
        selection.note_hidden_rows();
        selection.note_hidden_columns();

        let first_row = selection.rows.first().copied().unwrap_or(heading.end);
        let aside = binding.aside.iter().map(|(column, _)| {
            if heading.path(*column).is_empty() { (first_row, *column) } else { heading.cell(*column) }
        });
        let strays = strays(map, table).into_iter().map(|at| (&map.sheet, at));
        let skipped =
            aside.chain(body.skipped.iter().chain(&body.commented).copied()).map(|at| (view, at)).chain(strays);
        selection.skipped = skipped
            .take(10 * NAMED)
            .map(|(view, at)| (view.span(at), view.text(at).chars().take(60).collect()))
            .collect();
        Ok(selection)
    }

    /// The columns that give each row its unit.
    pub fn unit_columns(&self) -> impl Iterator<Item = u32> {
        self.units.iter().flatten().filter_map(|own| own.column)
    }

    /// The columns that serve a purpose without being read: those of units, and those that `where` tests.
    fn accounted(&self) -> impl Iterator<Item = u32> {
        self.unit_columns().chain(self.tested.iter().copied())
    }

    /// The filled columns that are neither read nor serve any other purpose.
    pub fn left_out(&self) -> impl Iterator<Item = u32> {
        let used: BTreeSet<u32> = self.table.binding.taken().into_iter().chain(self.accounted()).collect();
        let is_filled =
            |column: &u32| self.rows.iter().take(1000).any(|row| self.table.view.nature((*row, *column)).is_filled());
        (0..self.table.binding.width).filter(move |column| !used.contains(column)).filter(is_filled)
    }

    /// The stroke of a row, by the title above it.
    pub fn stroke_of(&self, row: u32) -> Option<(At, Stroke)> {
        let titles = &self.table.body.strokes;
        titles[..titles.partition_point(|(title, _)| title.0 < row)].last().copied()
    }

    fn note_hidden_columns(&mut self) {
        let (view, first_row) = (&self.table.view, self.rows.first());
        let cells: Vec<At> = match view.is_turned() {
            true => self.rows.iter().map(|row| (*row, 0)).collect(),
            false => first_row
                .iter()
                .flat_map(|row| self.table.binding.taken().into_iter().map(|column| (**row, column)))
                .collect(),
        };
        let is_hidden = |span: &Span| view.grid.hidden_columns.iter().any(|run| run.contains(&span.column));
        let hidden: Vec<Span> = cells.into_iter().map(|at| view.span(at)).filter(is_hidden).take(NAMED).collect();
        let letters: Vec<String> = hidden.iter().map(|span| column_letters(span.column)).collect();
        self.doubts.extend(
            hidden.first().map(|first| (*first, Doubt::Row(msg!("warning-hidden-columns", columns = letters)))),
        );
    }

    /// A filter is easily forgotten, so hidden rows are read, and said to be.
    fn note_hidden_rows(&mut self) {
        let view = &self.table.view;
        if view.grid.hidden.is_empty() {
            return;
        }
        let cells: Vec<At> = match view.is_turned() {
            true => self.table.binding.taken().into_iter().map(|column| (0, column)).collect(),
            false => self.rows.iter().map(|row| (*row, 0)).collect(),
        };
        let hidden: Vec<Span> =
            cells.into_iter().map(|at| view.span(at)).filter(|span| view.grid.hidden.contains(&span.line)).collect();
        let lines: Vec<usize> = hidden.iter().take(NAMED).map(|span| span.line as usize).collect();
        self.doubts.extend(
            hidden
                .first()
                .map(|first| (*first, Doubt::Row(msg!("warning-hidden-rows", count = hidden.len(), rows = lines)))),
        );
    }
}

/// The first number of each run of rows that belong to no table: any under the chosen one, and above it those that
/// would fit it or sum it up.
fn strays(map: &Map, chosen: &Found) -> Vec<At> {
    let (sheet, top, taken) = (&map.sheet, chosen.extent()[0], chosen.binding.taken());
    let mut extents: Vec<[u32; 2]> = map.tables.iter().map(Found::extent).collect();
    extents.push([sheet.height; 2]);
    let is_stray = |row: u32| {
        let Some(lead) = sheet.lead(row).filter(|_| sheet.has_numbers(row) && !sheet.is_comment(row)) else {
            return false;
        };
        let fits = || !chosen.view.is_turned() && taken.iter().take(2).all(|column| sheet.is_number((row, *column)));
        row > top
            || chosen.view.is_turned() && sheet.numbers(row).count() > 1
            || fits() && (sheet.starts_with_digit(lead) || words::is_summary(sheet.text(lead)))
    };
    let (mut strays, mut from) = (Vec::new(), 0);
    for [first, last] in extents {
        let starts_run = |row: &u32| is_stray(*row) && (*row == from || !is_stray(row - 1));
        strays.extend((from..first).filter(starts_run).take(NAMED).filter_map(|row| sheet.lead(row)));
        from = from.max(last.saturating_add(1));
    }
    strays
}
