//! Tables of readings from text files, workbooks and inline rows, each cell with its origin.
//!
//! A `source` becomes a `grid`, the grid a `map`, and a `selection` from the map is read as the method's columns.
//! The map gives every filled cell a role, so that no number is skipped or pooled unseen.

mod account;
mod cells;
mod column;
mod extract;
mod grid;
mod group;
pub mod journal;
mod labels;
mod map;
mod marks;
mod numbers;
mod report;
mod selection;
mod separator;
mod source;
mod text;
mod totals;
mod units;
mod window;
mod words;
mod workbook;

pub use column::{Blank, Column, Doubt, Kind, Role, Series, Table};
pub use extract::extract_name;
pub use grid::is_blank;
pub use group::{Group, Setting, in_document, is_direction};
pub use report::{Line, Report};
pub use separator::delimiter;
pub use window::Window;
pub use words::usual_heading;

use crate::diagnostic::{Diagnostic, Faults, Message, Result, Severity, Span, msg};
use crate::programme::{DataKeys, Layout};
use crate::quantity::Mark;
use crate::source::Files;
use labels::Labelled;
use map::{Map, Request};
use selection::Selection;
use source::Source;

/// Whether the file that `keys` name exists. Inline rows always do.
pub fn exists(files: &Files, keys: &DataKeys) -> Result<bool> {
    let Some(path) = &keys.file else { return Ok(true) };
    Ok(files.find(&files.resolve_data(path, path.span)?, crate::source::Role::Data, path.span)?.is_some())
}

/// Whether one of the faults is that the table has no column of this name.
pub fn lacks_column(faults: &Faults, name: &str) -> bool {
    faults.0.iter().any(|fault| fault.message.key == "data-no-column" && fault.message.arguments[0].1 == name.into())
}

/// Checks what can be checked without the file.
pub fn validate(keys: &DataKeys, columns: &[Column], span: Span) -> Result<()> {
    if keys.file.is_some() == keys.rows.is_some() {
        return Err(msg!("data-file-or-rows").at(span));
    }
    Labelled::new(keys, columns, span)?.request().map(drop)
}

/// Reads the table that `keys`, written at `span`, describe.
pub fn read(files: &Files, keys: &DataKeys, columns: &[Column], span: Span) -> Result<Table> {
    let labelled = Labelled::new(keys, columns, span)?;
    let request = labelled.request()?;
    let source = source::open(files, &request, span)?;
    let map = Map::of(&source.grid, &request);
    let read = Selection::of(&map, &request).and_then(|selection| {
        let (mut table, marks) = cells::read(&selection, &request)?;
        labelled.sort_out(&mut table, &request);
        // The groups of a table share the account that `groups` gave.
        if keys.split.part.is_none() {
            note_reading(files, &source, &map, &selection, &request, &marks);
        }
        Ok(table)
    });
    read.map_err(|faults| with_pointer(helped(faults, files, &source, &map, &request), &source))
}

/// The groups that `by` makes of that table's rows.
pub fn groups(files: &Files, keys: &DataKeys, columns: &[Column], span: Span) -> Result<Vec<Group>> {
    let labelled = Labelled::new(keys, columns, span)?;
    let request = labelled.request()?;
    let source = source::open(files, &request, span)?;
    let map = Map::of(&source.grid, &request);
    let groups = Selection::of(&map, &request).and_then(|selection| {
        note_reading(files, &source, &map, &selection, &request, &[]);
        selection.groups(&request)
    });
    groups.map_err(|faults| with_pointer(helped(faults, files, &source, &map, &request), &source))
}

fn note_reading(files: &Files, source: &Source, map: &Map, selection: &Selection, request: &Request, marks: &[Mark]) {
    if let Some(name) = &source.name {
        let how = [how_read(source, request.keys, marks), account::summary(map, selection, request)].concat();
        files.note_reading(name, msg!("verbatim", text = how));
    }
}

/// A table as [`read`] gives it, with an account of every cell. Only a source that cannot be opened is an error.
pub fn inspect(files: &Files, keys: &DataKeys, columns: &[Column], span: Span) -> Result<Report> {
    let labelled = Labelled::new(keys, columns, span)?;
    let request = labelled.request()?;
    let source = source::open(files, &request, span)?;
    let map = Map::of(&source.grid, &request);
    let (selection, read) = match Selection::of(&map, &request) {
        Ok(selection) => {
            let read = cells::read(&selection, &request);
            (Some(selection), read)
        }
        Err(faults) => (None, Err(helped(faults, files, &source, &map, &request))),
    };
    let (letters, lines) =
        report::sheet(&account::Roles { map: &map, request: &request, selection: selection.as_ref() });
    let (table, marks) = read.as_ref().ok().map(|(table, marks)| (table, &marks[..])).unzip();
    Ok(Report {
        how: how_read(&source, keys, marks.unwrap_or_default()),
        has_table: !map.tables.is_empty(),
        letters,
        lines,
        taken: selection.as_ref().map(|selection| report::taken(selection, &request, table)).unwrap_or_default(),
        left_out: selection.as_ref().map(|selection| report::left_out(&map, selection)).unwrap_or_default(),
        outcome: read.map(|(table, _)| table),
    })
}

fn how_read(source: &Source, keys: &DataKeys, marks: &[Mark]) -> Vec<Message> {
    let marks: Vec<String> = marks.iter().map(|mark| mark.letter().to_string()).collect();
    let mark = (!marks.is_empty()).then(|| msg!("source-mark", mark = marks.join(" ")));
    let layout = match keys.layout {
        Layout::Long => msg!("source-long"),
        Layout::Rows => msg!("source-rows"),
        Layout::Columns => msg!("source-columns"),
    };
    [source.how.clone(), mark, Some(layout)].into_iter().flatten().collect()
}

/// A table that is not found may only have been cut or decoded wrongly.
fn helped(faults: Faults, files: &Files, source: &Source, map: &Map, request: &Request) -> Faults {
    let name = source.name.as_ref().filter(|_| map.tables.is_empty() && request.goes_by_names());
    match name.and_then(|name| source::remedy(files, name, request)) {
        Some(remedy) => remedy.at(faults.0[0].span),
        None => faults,
    }
}

/// Every refusal of a file points to the command that shows how it was read.
fn with_pointer(mut faults: Faults, source: &Source) -> Faults {
    if source.name.is_some() {
        faults.0.push(Diagnostic::new(Severity::Note, Span::LAST, msg!("note-read")));
    }
    faults
}
