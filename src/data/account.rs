//! Accounts for a sheet: the role of each cell, which cells were used, and what was left out.

use super::grid::Position;
use super::grid::column_letters;
use super::map::{Found, Map, Request};
use super::selection::Selection;
use super::{Role, units, words};
use crate::diagnostic::{Message, msg};

/// So many ranges are listed in the protocol.
const LISTED: usize = 8;

/// Ascending numbers as the ends of their unbroken runs.
fn runs(numbers: impl Iterator<Item = u32>) -> Vec<[u32; 2]> {
    let mut runs: Vec<[u32; 2]> = Vec::new();
    for number in numbers {
        match runs.last_mut() {
            Some([_, last]) if *last + 1 == number => *last = number,
            _ => runs.push([number; 2]),
        }
    }
    runs
}

fn listed(mut items: Vec<String>) -> String {
    if items.len() > LISTED {
        items.splice(LISTED - 1..items.len() - 1, ["…".to_owned()]);
    }
    items.join(", ")
}

/// The cells of some columns from the first reading to the last, as ranges.
pub fn ranges(selection: &Selection, columns: &[u32]) -> String {
    let (view, Some((first, last))) = (&selection.table.view, selection.rows.first().zip(selection.rows.last())) else {
        return String::new();
    };
    let range = |[left, right]: [u32; 2]| {
        let [start, end] = [(*first, left), (*last, right)].map(|at| view.address(at));
        if start == end { start } else { format!("{start}:{end}") }
    };
    listed(runs(columns.iter().copied()).into_iter().map(range).collect())
}

/// What the protocol's list of sources says of the cells.
pub fn summary(map: &Map, selection: &Selection, request: &Request) -> Vec<Message> {
    let (sheet, view, taken) = (&map.sheet, &selection.table.view, selection.table.binding.taken());
    let mut parts = vec![msg!("source-cells", cells = ranges(selection, &taken))];
    parts.extend(
        request.keys.filter.iter().map(|(heading, value)| msg!("source-where", heading = heading, value = &value.0)),
    );

    // Rows and columns of the sheet, whichever way the table runs.
    let unused = selection.left_out();
    let heading = &selection.table.heading;
    let mut is_read = vec![false; view.height as usize];
    selection.rows.iter().chain(&heading.rows).chain(&heading.numbering).for_each(|row| is_read[*row as usize] = true);
    let unread = (0..view.height).filter(|row| !is_read[*row as usize] && view.has_numbers(*row));
    let (mut rows, columns): (Vec<u32>, Vec<u32>) = match view.is_turned() {
        false => (unread.collect(), unused.collect()),
        true => {
            let outside = (0..sheet.height).filter(|row| view.locate((*row, 0)).is_none() && sheet.has_numbers(*row));
            (outside.chain(unused.map(|column| view.position((0, column)).0)).collect(), unread.collect())
        }
    };
    rows.sort_unstable();

    let spelt = |runs: Vec<[u32; 2]>, name: &dyn Fn(u32) -> String| {
        listed(
            runs.into_iter()
                .map(
                    |[first, last]| {
                        if first == last { name(first) } else { format!("{}–{}", name(first), name(last)) }
                    },
                )
                .collect(),
        )
    };
    if !columns.is_empty() {
        parts.push(msg!(
            "source-left-columns",
            columns = spelt(runs(columns.into_iter()), &|column| column_letters(sheet.grid.left + column + 1))
        ));
    }
    if !rows.is_empty() && request.keys.filter.is_empty() {
        parts.push(msg!(
            "source-left-rows",
            rows = spelt(runs(rows.into_iter().map(|row| sheet.grid.line(row))), &|line| line.to_string())
        ));
    }
    parts
}

/// Gives each cell of a sheet its role.
pub struct Roles<'a> {
    pub map: &'a Map<'a>,
    pub request: &'a Request<'a>,
    /// None if the table was refused before its rows and units were settled.
    pub selection: Option<&'a Selection<'a>>,
}

impl Roles<'_> {
    fn in_heading(table: &Found, position: Position) -> Option<Role> {
        let ((row, _), text) = (table.view.locate(position)?, table.view.grid.text(position));
        let is_unit = units::is_only_unit(text) && table.heading.rows.first() != Some(&row);
        (table.heading.rows.contains(&row) || table.heading.numbering == Some(row)).then_some(if is_unit {
            Role::Unit
        } else {
            Role::Heading
        })
    }

    fn in_body(&self, table: &Found, position: Position) -> Option<Role> {
        let (row, column) = table.view.locate(position)?;
        if let Some(role) = table.body.other_rows.get(&row) {
            return Some(*role);
        }
        table.body.rows.binary_search(&row).ok()?;
        if self.selection.is_some_and(|selection| selection.rows.binary_search(&row).is_err()) {
            return Some(Role::Unused);
        }
        let owner = table.binding.lanes.iter().position(|lanes| lanes.iter().any(|lane| lane.column == column));
        let gives = |test: &dyn Fn(&Selection) -> bool| self.selection.is_some_and(test);
        Some(match owner {
            Some(wanted) if self.request.wanted[wanted].column.is_numeric() => Role::Value,
            Some(_) => Role::Label,
            None if gives(&|selection| selection.tested.contains(&column)) => Role::Label,
            None if gives(&|selection| selection.unit_columns().any(|own| own == column)) => Role::Unit,
            None if column >= table.binding.width => Role::Note,
            None => Role::Unused,
        })
    }

    pub fn of(&self, position: Position) -> Role {
        let (sheet, tables) = (&self.map.sheet, &self.map.tables);
        let chosen = self.map.chosen(self.request).ok();
        let is_inside = |table: &Found| (table.extent()[0]..=table.extent()[1]).contains(&position.0);
        let known = tables
            .iter()
            .find_map(|table| Roles::in_heading(table, position))
            .or_else(|| self.in_body(chosen?, position));
        known.unwrap_or_else(|| {
            let is_above = tables.iter().any(|table| table.title == Some(position))
                || tables.first().is_some_and(|first| position.0 < first.extent()[0]);
            match sheet.lead(position.0) {
                _ if sheet.is_comment(position.0) => Role::Note,
                Some(lead) if is_above && words::is_summary(sheet.text(lead)) => Role::Summary,
                _ if is_above => Role::Title,
                _ if tables.is_empty() || tables.iter().any(is_inside) || sheet.has_numbers(position.0) => Role::Unused,
                _ => Role::Note,
            }
        })
    }
}
