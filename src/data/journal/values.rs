//! The parameters that an instrument's rows give.

use super::heading::cell_named;
use crate::data::extract::Extract;
use crate::data::grid::{Grid, Nature};
use crate::data::map::{At, View};
use crate::data::selection::{is_same_setting, quantity};
use crate::data::{units, words};
use crate::diagnostic::{Result, all, msg};
use crate::programme::{Each, Entries, Located, Node, Text, Value};
use crate::quantity::Unit;
use crate::source::Files;

/// The one value of a column in these rows; blank if no row has any. `declared` is the parameter's unit.
fn value(grid: &Grid, heading: &Located<Text>, declared: Option<&Unit>) -> Result<Node> {
    let (view, first_row) = (View::of(grid, false), grid.journal_heading.unwrap_or(0));
    let title = cell_named(grid, 0..first_row, heading)?;
    let cells = (first_row..grid.height()).filter(|row| !view.is_comment(*row)).map(|row| grid.corner((row, title.1)));
    let mut filled = cells.filter(|at| !grid.nature(*at).is_blank());
    let Some(first) = filled.next() else { return Ok(Node::new(Value::Empty, grid.span((first_row, title.1)))) };

    let text = grid.text(first);
    if matches!(grid.nature(first), Nature::Error | Nature::Uncomputed) {
        return Err(msg!("journal-not-value", heading = &heading.0, text = text).at(grid.span(first)));
    }
    let agrees = |other: &str| other == text || quantity(text).is_some() && is_same_setting(text, other);
    if let Some(other) = filled.find(|at| !agrees(grid.text(*at))) {
        let (here, there) = (grid.quote(other), grid.quote(first));
        return Err(msg!(
            "journal-disagrees",
            heading = &heading.0,
            here = here,
            there = there,
            cell = grid.address(first)
        )
        .at(grid.span(other)));
    }
    // Under «Предел, кПа» a bare number is in kilopascals, whatever unit the parameter is declared in.
    let is_bare = quantity(text).is_some_and(|own| own.unit.is_none());
    let unit = if is_bare { unit_of(&view, title, first.0, declared)? } else { None };
    Ok(Node::new(Value::Text(unit.map_or(text.to_owned(), |unit| format!("{text} {}", unit.text()))), grid.span(first)))
}

/// The unit that the heading gives a column: in its own cell, in a row of units under it, or over several columns.
fn in_heading(view: &View, (level, column): At) -> Option<Unit> {
    let (text, end) = (|row: u32| view.text(view.corner((row, column))), view.grid.journal_heading.unwrap_or(0));
    let under = || (level + 1..end).find_map(|row| units::only_unit(text(row)));
    let over =
        || (0..level).rev().filter(|row| view.filled(*row).count() > 1).find_map(|row| units::of_heading(text(row)));
    units::of_heading(text(level)).or_else(under).or_else(over)
}

/// The unit of a bare number in this row. A column of units serves a quantity right before it, and no other number.
fn unit_of(view: &View, title: At, row: u32, declared: Option<&Unit>) -> Result<Option<Unit>> {
    if let Some(unit) = in_heading(view, title) {
        return Ok(Some(unit));
    }
    let is_quantity = declared.is_some() || words::is_bound(view.text(title));
    let is_of_units = |column: &u32| {
        (0..view.grid.journal_heading.unwrap_or(0)).any(|level| words::is_unit_column(view.text((level, *column))))
    };
    let stated = |column: u32| Some((column, units::known(view.text(view.corner((row, column))))?));
    let suiting: Vec<(u32, Unit)> = (0..view.width(row))
        .filter(is_of_units)
        .filter_map(stated)
        .filter(|(_, unit)| is_quantity && declared.is_none_or(|declared| unit.converts_to(declared)))
        .collect();
    if let Some((_, unit)) = suiting.iter().find(|(column, _)| *column == title.1 + 1) {
        return Ok(Some(unit.clone()));
    }
    // One that stands elsewhere may serve the whole row, or the readings alone.
    match suiting.iter().find(|(_, unit)| declared.is_none_or(|declared| !unit.is_same_as(declared))) {
        Some((column, unit)) => {
            let (heading, cell) = (view.quote(title), view.address((row, *column)));
            Err(msg!("journal-which-unit", heading = heading, unit = unit.text(), cell = cell)
                .at(view.span((row, title.1))))
        }
        None => Ok(None),
    }
}

/// `serial`, and each parameter of `each.with`. None if the job holds no instrument's rows.
pub fn values(files: &Files, each: &Each, declared: impl Fn(&str) -> Option<Unit>) -> Result<Option<Entries>> {
    let (_, path) = each.keys()?;
    let journal = files.resolve_data(&path, path.span)?;
    let Some(extract) = Extract::find(files, &journal, path.span)? else { return Ok(None) };
    let grid = extract.sheet(None)?.grid(files, &journal)?;

    let first_row = grid.journal_heading.unwrap_or(0);
    let serial = Node::new(
        Value::Text(extract.serial),
        grid.span((first_row, cell_named(&grid, 0..first_row, &each.serial)?.1)),
    );
    let given = each.with.iter().map(|(name, heading)| {
        Ok((Located::new(name.clone(), heading.span), value(&grid, heading, declared(name).as_ref())?))
    });
    all(given.chain([Ok((Located::new("serial".to_owned(), each.serial.span), serial))])).map(Some)
}
