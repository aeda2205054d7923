//! Text tables: finding the separator and cutting the lines into cells.

use super::grid::{Grid, Nature, Window, is_number};
use crate::diagnostic::{Message, Result, Span, msg};
use crate::programme::Separator;
use crate::quantity::Unit;

const SAMPLE_LINES: usize = 400;
const MOST_COLUMNS: usize = 200_000;

pub fn name(separator: Separator) -> Message {
    match separator {
        Separator::Comma => msg!("separator-comma"),
        Separator::Semicolon => msg!("separator-semicolon"),
        Separator::Tab => msg!("separator-tab"),
        Separator::Space => msg!("separator-space"),
        Separator::Pipe => msg!("separator-pipe"),
        Separator::None => msg!("separator-none"),
    }
}

const LETTERS: [(Separator, char); 4] =
    [(Separator::Semicolon, ';'), (Separator::Tab, '\t'), (Separator::Pipe, '|'), (Separator::Comma, ',')];

/// The byte between cells, for a separator that is one.
pub fn delimiter(separator: Separator) -> Option<u8> {
    LETTERS.iter().find(|(known, _)| *known == separator).map(|(_, letter)| *letter as u8)
}

/// The line without what stands between quotes.
fn unquoted(line: &str) -> String {
    line.split('"').step_by(2).collect::<Vec<_>>().join("\"")
}

fn holds_numbers(line: &str) -> bool {
    line.split([';', '\t', '|', ',', ' ', '"']).any(is_number)
}

/// `single` says that one column may be all that the table has.
fn detect(text: &str, single: bool) -> Option<Separator> {
    let lines =
        text.lines().map(|line| line.trim_matches(' ')).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let lines: Vec<&str> = lines.take(SAMPLE_LINES).collect();
    // Titles are at the top, so the later half of the lines with numbers is the table proper.
    let numeric: Vec<&str> = lines.iter().copied().filter(|line| holds_numbers(line)).collect();
    let body = if numeric.is_empty() { &lines[lines.len().saturating_sub(1)..] } else { &numeric[numeric.len() / 2..] };
    let mostly = |test: &dyn Fn(&str) -> bool| body.iter().filter(|line| test(line)).count() * 2 > body.len();
    if let Some((separator, _)) =
        LETTERS[..3].iter().find(|(_, letter)| mostly(&|line| unquoted(line).contains(*letter)))
    {
        return Some(*separator);
    }
    if single && (numeric.is_empty() || mostly(&|line| is_number(line.trim_matches('"')) && !line.contains("  "))) {
        // Is `1,5` one reading, or reading 5 under number 1? The heading has to say.
        let first = lines.iter().position(|line| is_number(line.trim_matches('"'))).unwrap_or(lines.len());
        let heading = unquoted(first.checked_sub(1).map_or("", |above| lines[above]));
        let with_unit = |tail: &str| Unit::parse(tail).is_some_and(|unit| unit.is_known() || tail.starts_with(' '));
        return match heading.split_once(',') {
            None if heading.split_whitespace().count() > 1 && mostly(&|line| is_spaced_pair(line)) => None,
            None => Some(Separator::None),
            Some((head, _)) if super::heading::is_serial(head) => Some(Separator::Comma),
            Some((_, tail)) if !tail.contains(',') && with_unit(tail) => Some(Separator::None),
            Some(_) => numeric.is_empty().then_some(Separator::Comma),
        };
    }
    let spaced = |line: &str| {
        let words: Vec<&str> = line.split(' ').filter(|word| !word.is_empty()).collect();
        let clean =
            |word: &&str| !word.starts_with(',') && !word.ends_with(',') && (!word.contains(',') || is_number(word));
        // In `2 МПа,2.01 МПа` the spaces are inside the cells.
        words.len() > 1
            && words.iter().all(clean)
            && (line.contains("  ") || !line.contains('.') || !line.contains(','))
    };
    let commas = lines.iter().rfind(|line| !holds_numbers(line)).is_some_and(|heading| {
        heading.match_indices(',').any(|(at, _)| !heading[at + 1..].starts_with(' ')) && !heading.contains("  ")
    });
    Some(if !commas && !numeric.is_empty() && mostly(&spaced) { Separator::Space } else { Separator::Comma })
}

/// `1 250` under a heading of two words may be two cells.
fn is_spaced_pair(line: &str) -> bool {
    line.split(' ').count() > 1 && line.split(' ').all(is_number)
}

/// Aligned columns are two spaces apart, which leaves one space free for `1 000` and `Эталон, МПа`.
fn cut_by_spaces(line: &str, aligned: bool, expected: usize) -> Vec<&str> {
    let wide: Vec<&str> =
        line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).take(MOST_COLUMNS + 1).collect();
    let words: Vec<&str> = line.split([' ', '\t']).filter(|cell| !cell.is_empty()).take(MOST_COLUMNS + 1).collect();
    if aligned && (wide.len() >= expected || words.len() != expected) { wide } else { words }
}

pub fn read(
    text: &str,
    file: u32,
    stated: Option<Separator>,
    single: bool,
    window: Option<Window>,
) -> Result<(Grid, Separator)> {
    let at = |line: u32| Span { file, line, column: 0 };
    let first = text.lines().next().unwrap_or_default();
    let declared =
        first.trim_matches('"').strip_prefix("sep=").or(first.strip_prefix("SEP=")).and_then(|rest| {
            LETTERS.iter().find(|(_, letter)| rest.starts_with(*letter)).map(|(separator, _)| *separator)
        });
    let separator =
        stated.or(declared).or_else(|| detect(text, single)).ok_or_else(|| msg!("data-separator").at(at(1)))?;
    let window = window.unwrap_or(Window::ALL);
    let mut grid = Grid::new(file, window.columns.start() - 1);
    (grid.by_commas, grid.by_spaces) = (separator == Separator::Comma, separator == Separator::Space);
    let mut add = |line: u32, cells: &mut dyn Iterator<Item = &str>| {
        if window.rows.contains(&line) && !(line == 1 && declared.is_some()) {
            grid.start_row(line)?;
            for (cell, column) in cells.zip(1..).filter(|(_, column)| window.columns.contains(column)) {
                if column as usize > MOST_COLUMNS {
                    return Err(msg!("data-too-wide", limit = MOST_COLUMNS).at(at(line)));
                }
                // A space before the opening quote hides it from the CSV reader.
                let cell = cell.trim();
                grid.push(cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell), Nature::Text);
            }
        }
        Ok(())
    };
    match delimiter(separator) {
        Some(delimiter) => delimited(text, delimiter, &mut add, &at)?,
        None => {
            let sample = text.lines().filter(|line| holds_numbers(line)).take(SAMPLE_LINES);
            let mut widths: Vec<usize> = sample.map(|line| cut_by_spaces(line, true, 0).len()).collect();
            widths.sort_unstable();
            let expected = widths.get(widths.len() / 2).copied().unwrap_or(0);
            for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
                let cells =
                    if separator == Separator::None { vec![line] } else { cut_by_spaces(line, expected > 1, expected) };
                add(number, &mut cells.into_iter())?;
            }
        }
    }
    Ok((grid, separator))
}

type AddRow<'a> = dyn FnMut(u32, &mut dyn Iterator<Item = &str>) -> Result<()> + 'a;

fn delimited(text: &str, delimiter: u8, add: &mut AddRow, at: &dyn Fn(u32) -> Span) -> Result<()> {
    if let Some(index) = text.lines().position(|line| line.len() > 20 * MOST_COLUMNS) {
        return Err(msg!("data-too-wide", limit = MOST_COLUMNS).at(at(index as u32 + 1)));
    }
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    let (mut record, mut line, mut offset) = (csv::StringRecord::new(), 1, 0);
    while reader.read_record(&mut record).map_err(|_| msg!("data-quote").at(at(line)))? {
        let end = reader.position().byte() as usize;
        let whole = text.get(offset..end).unwrap_or_default();
        let own = whole.trim_start_matches('\n');
        let start = line + (whole.len() - own.len()) as u32;
        // A quote that is never closed, or closed rows later, would swallow the readings between.
        let swallowed = |line: &str| line.split(char::from(delimiter)).filter(|cell| is_number(cell)).count() > 1;
        let inner = own.trim_end().contains('\n');
        if inner && (own.matches('"').count() % 2 == 1 || record.iter().any(|cell| cell.lines().skip(1).any(swallowed)))
        {
            return Err(msg!("data-quote").at(at(start)));
        }
        add(start, &mut record.iter())?;
        (line, offset) = (line + whole.bytes().filter(|byte| *byte == b'\n').count() as u32, end);
    }
    Ok(())
}

/// Reads text as a table of reference values and readings in every layout.
#[cfg(test)]
pub fn fuzz_entry(text: &str) {
    use crate::programme::{DataKeys, Layout};
    let unit = Unit::named("В");
    let columns = [super::Column::key("reference", &unit), super::Column::reading("reading", &unit)];
    for (layout, single) in
        [(Layout::Long, true), (Layout::Long, false), (Layout::Rows, false), (Layout::Columns, false)]
    {
        let keys = DataKeys { layout, ..DataKeys::default() };
        let table = read(text, 1, None, single, None).and_then(|(grid, _)| {
            super::cells::read(&grid, super::select(&grid, &keys, &columns, Span::NOWHERE)?, &keys, &columns)
        });
        for series in table.iter().flat_map(|(table, _)| &table.series) {
            assert!(series.numbers.iter().all(|datum| datum.get().is_finite()), "{text:?}");
        }
    }
}
