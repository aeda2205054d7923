//! The parameters that an instrument's rows give.

use super::heading::cell_named;
use crate::data::extract::Extract;
use crate::data::grid::{Grid, Nature};
use crate::data::map::View;
use crate::data::selection::{is_same_setting, quantity};
use crate::data::units;
use crate::diagnostic::{Result, all, msg};
use crate::programme::{Each, Entries, Located, Node, Text, Value};
use crate::source::Files;

/// The one value of a column in these rows; blank if no row has any.
fn value(grid: &Grid, heading: &Located<Text>) -> Result<Node> {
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
    let unit = units::of_heading(grid.text(title)).filter(|_| quantity(text).is_some_and(|own| own.unit.is_none()));
    Ok(Node::new(Value::Text(unit.map_or(text.to_owned(), |unit| format!("{text} {}", unit.text()))), grid.span(first)))
}

/// `serial`, and each parameter of `each.with`. None if the job holds no instrument's rows.
pub fn values(files: &Files, each: &Each) -> Result<Option<Entries>> {
    let (_, path) = each.keys()?;
    let journal = files.resolve_data(&path, path.span)?;
    let Some(extract) = Extract::find(files, &journal, path.span)? else { return Ok(None) };
    let grid = extract.sheet(None)?.grid(files, &journal)?;

    let first_row = grid.journal_heading.unwrap_or(0);
    let serial = Node::new(
        Value::Text(extract.serial),
        grid.span((first_row, cell_named(&grid, 0..first_row, &each.serial)?.1)),
    );
    let given =
        each.with.iter().map(|(name, heading)| Ok((Located::new(name.clone(), heading.span), value(&grid, heading)?)));
    all(given.chain([Ok((Located::new("serial".to_owned(), each.serial.span), serial))])).map(Some)
}
