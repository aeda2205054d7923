//! Cuts the lines of a text table into cells.

use super::grid::{Cut, Grid, is_number};
use super::separator::{self, SAMPLE_LINES, holds_numbers};
use super::window::Window;
use crate::diagnostic::{Result, Span, msg};
use crate::programme::Separator;

const MOST_COLUMNS: usize = 200_000;

/// Aligned columns are two spaces apart, which leaves one space free for `1 000` and `Эталон, МПа`.
fn cut_by_spaces(line: &str, aligned: bool, expected: usize) -> Vec<&str> {
    let wide: Vec<&str> =
        line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).take(MOST_COLUMNS + 1).collect();
    let words: Vec<&str> = line.split([' ', '\t']).filter(|cell| !cell.is_empty()).take(MOST_COLUMNS + 1).collect();
    if aligned && (wide.len() >= expected || words.len() != expected) { wide } else { words }
}

/// A grid while its lines are added.
struct Filling<'a> {
    grid: Grid,
    window: &'a Window,
    /// The first line only declares the separator.
    has_declaration: bool,
}

impl Filling<'_> {
    fn at(&self, line: u32) -> Span {
        Span { line, ..self.grid.origin }
    }

    fn add<'a>(&mut self, line: u32, cells: impl Iterator<Item = &'a str>) -> Result<()> {
        if !self.window.rows.contains(&line) || line == 1 && self.has_declaration {
            return Ok(());
        }
        self.grid.start_row(line)?;
        for (cell, column) in cells.zip(1..).filter(|(_, column)| self.window.columns.contains(column)) {
            if column as usize > MOST_COLUMNS {
                return Err(msg!("data-too-wide", limit = MOST_COLUMNS).at(self.at(line)));
            }
            // A space before the opening quote hides it from the CSV reader.
            let quoted = match cell.trim_ascii().as_bytes() {
                [b'"', .., b'"'] => cell.trim_ascii().get(1..cell.trim_ascii().len() - 1),
                _ => None,
            };
            self.grid.push_text(quoted.unwrap_or(cell));
        }
        Ok(())
    }

    fn add_delimited(&mut self, text: &str, delimiter: u8) -> Result<()> {
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter)
            .from_reader(text.as_bytes());
        let (mut record, mut line, mut offset) = (csv::StringRecord::new(), 1, 0);
        if let Some(index) = text.lines().position(|line| line.len() > 20 * MOST_COLUMNS) {
            return Err(msg!("data-too-wide", limit = MOST_COLUMNS).at(self.at(index as u32 + 1)));
        }
        while reader.read_record(&mut record).map_err(|_| msg!("data-quote").at(self.at(line)))? {
            let end = reader.position().byte() as usize;
            let whole = text.get(offset..end).unwrap_or_default();
            let own = whole.trim_start_matches('\n');
            let start = line + (whole.len() - own.len()) as u32;
            if own.trim_end().contains('\n') && swallows_rows(own, &record, delimiter) {
                return Err(msg!("data-quote").at(self.at(start)));
            }
            self.add(start, record.iter())?;
            (line, offset) = (line + whole.bytes().filter(|byte| *byte == b'\n').count() as u32, end);
        }
        Ok(())
    }

    fn add_spaced(&mut self, text: &str) -> Result<()> {
        let sample = text.lines().filter(|line| holds_numbers(line)).take(SAMPLE_LINES);
        let mut widths: Vec<usize> = sample.map(|line| cut_by_spaces(line, true, 0).len()).collect();
        widths.sort_unstable();
        let expected = widths.get(widths.len() / 2).copied().unwrap_or(0);
        filled_lines(text).try_for_each(|(line, number)| {
            // The sign of a comment is no cell of its own, so that a heading in one keeps its columns.
            let joined = line.trim_start().strip_prefix("# ").map(|rest| format!("#{}", rest.trim_start()));
            self.add(number, cut_by_spaces(joined.as_deref().unwrap_or(line), expected > 1, expected).into_iter())
        })
    }
}

fn filled_lines(text: &str) -> impl Iterator<Item = (&str, u32)> {
    text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty())
}

/// A quoted cell may span lines. A quote that is never closed, or closed rows later, takes whole rows into it.
fn swallows_rows(written: &str, record: &csv::StringRecord, delimiter: u8) -> bool {
    let is_row = |line: &str| {
        let cells = || line.split(char::from(delimiter));
        cells().filter(|cell| is_number(cell)).count() > 1
            && cells().count() + 1 >= record.len()
            && cells().take(2).any(is_number)
    };
    written.matches('"').count() % 2 == 1 || record.iter().any(|cell| cell.lines().skip(1).any(is_row))
}

/// `single` says that one column may be all that the table has.
pub fn read(
    text: &str,
    file: u32,
    stated: Option<Separator>,
    single: bool,
    window: &Window,
) -> Result<(Grid, Separator)> {
    let declared = separator::declared(text);
    let separator = stated.or(declared).or_else(|| separator::detect(text, single));
    let separator = separator.ok_or_else(|| msg!("data-separator").at(Span { file, line: 1, column: 0 }))?;
    let cut = match separator {
        Separator::Comma => Cut::Commas,
        Separator::Space => Cut::Spaces,
        _ => Cut::Delimiter,
    };
    let mut filling =
        Filling { grid: Grid::new(file, cut, window.columns.start() - 1), window, has_declaration: declared.is_some() };
    match separator::delimiter(separator) {
        Some(delimiter) if text.contains('"') => filling.add_delimited(text, delimiter)?,
        Some(delimiter) => {
            filled_lines(text).try_for_each(|(line, number)| filling.add(number, line.split(char::from(delimiter))))?
        }
        None if cut == Cut::Spaces => filling.add_spaced(text)?,
        None => filled_lines(text).try_for_each(|(line, number)| filling.add(number, [line].into_iter()))?,
    }
    Ok((filling.grid, separator))
}
