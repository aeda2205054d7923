//! Tables of readings from text files, workbooks and inline rows, each cell with its origin.
//!
//! A source becomes a `Grid` of cells; a layout picks the cells of each column that the method asks for;
//! those are read as numbers in the method's units.

mod cells;
mod column;
mod grid;
mod heading;
mod long;
mod marks;
mod ods;
mod spread;
mod text;
mod totals;
mod workbook;

pub use column::{Blank, Column, Doubt, Kind, Series, Table};
pub use grid::is_blank;
pub use heading::usual_heading;
pub use text::delimiter;
#[cfg(test)]
pub use text::fuzz_entry;

use crate::diagnostic::{Message, Result, Span, msg, suggestion};
use crate::programme::{DataKeys, Layout};
use crate::source::{Files, Role};
use grid::{Grid, Window};

/// The cells that a layout chose for one column.
struct Picked {
    heading: Span,
    /// The text of the heading.
    title: String,
    unit: Option<crate::quantity::Unit>,
    cells: Vec<grid::Position>,
}

#[derive(Default)]
struct Selection {
    /// In the order of the method's columns; none for an optional one that is absent.
    columns: Vec<Option<Picked>>,
    /// Rows and columns that are not readings, such as totals.
    skipped: Vec<(Span, String)>,
    doubtful: Vec<(Span, Doubt)>,
    /// For each row of a `rows` or `columns` layout, whether no reading follows it in its line.
    trailing: Vec<bool>,
}

fn select(grid: &Grid, keys: &DataKeys, columns: &[Column], span: Span) -> Result<Selection> {
    match keys.layout {
        Layout::Long => long::select(grid, keys, columns),
        layout => spread::select(grid, layout, columns, span),
    }
}

/// Whether the file that `keys` name exists. Inline rows always do.
pub fn exists(files: &Files, keys: &DataKeys) -> Result<bool> {
    let Some(path) = &keys.file else { return Ok(true) };
    Ok(files.find(&files.resolve(path, path.span)?, Role::Data, path.span)?.is_some())
}

/// Checks what can be checked without the file.
pub fn validate(keys: &DataKeys, columns: &[Column], span: Span) -> Result<()> {
    let names = || columns.iter().map(|column| column.name.as_str());
    if let Some((name, heading)) = keys.columns.iter().find(|(name, _)| !names().any(|known| known == *name)) {
        return Err(msg!("data-unknown-column", name = name, remedy = suggestion(name, names())).at(heading.span));
    }
    if keys.file.is_some() == keys.rows.is_some() {
        return Err(msg!("data-file-or-rows").at(span));
    }
    if keys.layout == Layout::Long { Ok(()) } else { spread::roles(columns, span).map(drop) }
}

/// Reads the table that `keys`, written at `span`, describe.
pub fn read(files: &Files, keys: &DataKeys, columns: &[Column], span: Span) -> Result<Table> {
    let window = keys.range.as_ref().map(Window::parse).transpose()?;
    let Some(path) = &keys.file else {
        let grid = Grid::inline(keys.lines(span), span);
        return cells::read(&grid, select(&grid, keys, columns, span)?, keys, columns).map(|(table, _)| table);
    };
    let name = files.resolve(path, path.span)?;
    let bytes = files.read(&name, Role::Data, path.span)?;
    let (grid, source) = if workbook::is_workbook(&bytes) {
        let suits = |grid: &Grid| select(grid, keys, columns, span).is_ok();
        workbook::read(files, &name, &bytes, keys, window, &suits).map_err(|faults| faults.or_at(path.span))?
    } else {
        if let Some(sheet) = &keys.sheet {
            return Err(msg!("data-not-workbook", path = &name).at(sheet.span));
        }
        let (text, _, encoding) = files.text(&name, &bytes, keys.encoding)?;
        let file = files.view(&name, Some(text.clone()), Some(""));
        let single = keys.layout == Layout::Long && columns.len() == 1;
        let (grid, separator) = text::read(&text, file, keys.separator, single, window)?;
        (grid, msg!("source-text", encoding = encoding, separator = text::name(separator)))
    };
    let (table, mark) = cells::read(&grid, select(&grid, keys, columns, span)?, keys, columns)?;
    let layout = match keys.layout {
        Layout::Long => msg!("source-long"),
        Layout::Rows => msg!("source-rows"),
        Layout::Columns => msg!("source-columns"),
    };
    let range = keys.range.as_ref().map(|range| Message::verbatim(range));
    let how: Vec<Message> = [Some(source), range, mark, Some(layout)].into_iter().flatten().collect();
    files.note_reading(&name, msg!("verbatim", text = how));
    Ok(table)
}
