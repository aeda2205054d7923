//! What `read` shows of a sheet: its cells with their roles, and then what was taken and why.

use super::account::{self, Roles};
use super::grid::column_letters;
use super::map::{Lane, Map, Request};
use super::selection::{LaneUnit, Selection};
use super::{Role, Table};
use crate::diagnostic::{Argument, Message, Result, msg};
use crate::quantity::Numeral;

/// A long table shows so many rows at each end of a run of like ones, and a wide one so many columns.
const RUN_ENDS: usize = 6;
const MOST_LINES: usize = 200;
const MOST_COLUMNS: u32 = 30;

pub enum Line {
    /// Its number in the file, and each cell that is filled.
    Cells(u32, Vec<Option<(Role, Argument)>>),
    /// So many rows are not shown.
    More(usize),
}

pub struct Report {
    /// How the file was opened.
    pub how: Vec<Message>,
    /// Whether any table of the sheet has the columns.
    pub has_table: bool,
    pub letters: Vec<String>,
    pub lines: Vec<Line>,
    pub taken: Vec<Message>,
    pub left_out: Vec<Message>,
    pub outcome: Result<Table>,
}

/// The letters of the columns, and the lines under them.
pub fn sheet(roles: &Roles) -> (Vec<String>, Vec<Line>) {
    let (sheet, grid) = (&roles.map.sheet, roles.map.sheet.grid);
    let rows: Vec<u32> = (0..sheet.height).filter(|row| sheet.lead(*row).is_some()).collect();
    let width =
        rows.iter().filter_map(|row| sheet.filled(*row).last()).max().map_or(0, |last| last + 1).min(MOST_COLUMNS);
    let cells = |row: &u32| {
        let cell = |at| grid.nature(at).is_filled().then(|| (roles.of(at), grid.quote(at)));
        Line::Cells(grid.line(*row), (0..width).map(|column| cell((*row, column))).collect())
    };

    let kind = |row: &u32| {
        sheet
            .lead(*row)
            .map(|lead| (lead.1, sheet.is_word(lead) && !sheet.starts_with_digit(lead), sheet.has_numbers(*row)))
    };
    let (mut lines, mut shown) = (Vec::new(), 0);
    for run in rows.chunk_by(|a, b| kind(a) == kind(b)) {
        if lines.len() >= MOST_LINES {
            lines.push(Line::More(rows.len() - shown));
            break;
        }
        shown += run.len();
        match run.len().checked_sub(2 * RUN_ENDS).filter(|hidden| *hidden > RUN_ENDS) {
            None => lines.extend(run.iter().map(cells)),
            Some(hidden) => {
                lines.extend(run[..RUN_ENDS].iter().map(cells).chain([Line::More(hidden)]));
                lines.extend(run[RUN_ENDS + hidden..].iter().map(cells));
            }
        }
    }
    ((1..=width).map(|column| column_letters(grid.left + column)).collect(), lines)
}

fn headed(selection: &Selection, column: u32) -> Message {
    match selection.table.heading.spelt(&selection.table.view, column) {
        path if path.is_empty() => msg!("read-unheaded"),
        path => msg!("quoted", text = path),
    }
}

/// A line for each column that is taken.
pub fn taken(selection: &Selection, request: &Request, table: Option<&Table>) -> Vec<Message> {
    let mut lines = Vec::new();
    for ((wanted, lanes), units) in request.wanted.iter().zip(&selection.table.binding.lanes).zip(&selection.units) {
        let series = table.and_then(|table| table.series.iter().find(|series| series.name == wanted.column.name));
        let describe = |(lane, own): (&Lane, &LaneUnit)| {
            let unit = own.unit.as_ref().or(series.map(|series| &series.recorded_unit)).filter(|unit| !unit.is_none());
            let first =
                selection.rows.first().and_then(|row| Numeral::scan(selection.table.view.text((*row, lane.column))));
            let unit = match own.unit {
                Some(_) => unit.map(|unit| msg!("read-unit", unit = unit.text())),
                None if first.is_some_and(|numeral| !numeral.rest.is_empty()) => Some(msg!("read-unit-in-cells")),
                None => unit.map(|unit| msg!("read-unit-assumed", unit = unit.text())),
            };
            let stroke = lane.stroke.map(|(stroke, _)| msg!(format!("direction-{}", stroke.label())));
            let facts: Vec<Message> =
                [Some(headed(selection, lane.column)), Some(lane.evidence.in_words()), stroke, unit]
                    .into_iter()
                    .flatten()
                    .collect();
            msg!(
                "read-taken",
                name = &wanted.column.name,
                cells = account::ranges(selection, &[lane.column]),
                facts = facts
            )
        };
        lines.extend(lanes.iter().zip(units).take(MOST_COLUMNS as usize).map(describe));
    }
    lines.dedup();
    lines
}

/// A line for each filled column that is not taken, and for each other table.
pub fn left_out(map: &Map, selection: &Selection) -> Vec<Message> {
    let table = selection.table;
    let columns = selection.left_out().take(MOST_COLUMNS as usize).map(|column| {
        let aside = table.binding.aside.iter().find(|(own, _)| *own == column);
        let why = aside.map_or(msg!("aside-unasked"), |(_, why)| why.in_words());
        msg!("read-left", cells = account::ranges(selection, &[column]), facts = vec![headed(selection, column), why])
    });
    let others = map.tables.iter().zip(1usize..).filter(|(other, _)| !std::ptr::eq(*other, table)).take(20).map(
        |(other, number)| {
            let [first, last] = other.extent().map(|row| map.sheet.grid.line(row) as usize);
            msg!("read-other-table", number = number, first = first, last = last)
        },
    );
    columns.chain(others).collect()
}
