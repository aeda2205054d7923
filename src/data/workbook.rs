//! Sheets of xlsx, xls and ods workbooks, through calamine.

use super::grid::{Grid, Nature, Window, too_large};
use super::ods;
use crate::diagnostic::{Faults, Message, Result, msg, skeleton, suggestion};
use crate::programme::DataKeys;
use crate::quantity::Decimal;
use crate::source::{Files, cell_address, limits};
use calamine::{Data, Dimensions, Reader, Sheets, Xlsx};
use std::collections::BTreeMap;
use std::io::{Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

type Book<'a> = Sheets<Cursor<&'a [u8]>>;

/// The filled cells by row and column, from 0.
type Cells = BTreeMap<(u32, u32), (Box<str>, Nature)>;

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

fn damaged<E>(_: E) -> Faults {
    msg!("workbook-damaged").into()
}

/// Unpacks into nothing, since the sizes that an archive declares may be false.
fn measure(bytes: &[u8]) -> Result<Vec<ods::Sheet>> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Ok(Vec::new()) };
    let mut left = limits::UNPACKED_BYTES as u64;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?.take(left);
        left -= std::io::copy(&mut part, &mut std::io::sink()).map_err(damaged)?;
        if left == 0 {
            return Err(msg!("workbook-too-large", limit = limits::UNPACKED_BYTES / limits::MEGABYTE).into());
        }
    }
    let mut content = String::new();
    if let Ok(mut part) = archive.by_name("content.xml") {
        part.read_to_string(&mut content).map_err(damaged)?;
    }
    ods::survey(&content)
}

/// The sheet that `keys` name, else the only one that `suits`.
pub fn read(
    files: &Files,
    name: &str,
    bytes: &[u8],
    keys: &DataKeys,
    window: Option<Window>,
    suits: &dyn Fn(&Grid) -> bool,
) -> Result<(Grid, Message)> {
    let open_document = measure(bytes)?;
    // A damaged workbook must not take the run down with it.
    let mut book =
        catch_unwind(|| calamine::open_workbook_auto_from_rs(Cursor::new(bytes))).map_err(damaged)?.map_err(damaged)?;
    let names = book.sheet_names();
    let window = window.unwrap_or(Window::ALL);
    let mut load = |index: usize| {
        let sheet = &names[index];
        let cells =
            catch_unwind(AssertUnwindSafe(|| cells(&mut book, sheet, open_document.get(index)))).map_err(damaged)??;
        Ok::<_, Faults>((
            grid(cells, files.view(name, None, Some(sheet)), &window)?,
            msg!("source-sheet", sheet = sheet),
        ))
    };
    if let Some(wanted) = &keys.sheet {
        let exact = names.iter().position(|name| *name == wanted.0);
        let index = exact.or(names.iter().position(|name| skeleton(name) == skeleton(wanted)));
        let unknown =
            || msg!("workbook-no-sheet", sheet = &wanted.0, remedy = suggestion(wanted, &names)).at(wanted.span);
        return load(index.ok_or_else(unknown)?);
    }
    let (mut fitting, mut fullest) = (Vec::new(), (0, 0));
    for index in 0..names.len() {
        let loaded = load(index)?;
        fullest = fullest.max((loaded.0.height(), names.len() - index));
        if loaded.0.height() > 0 && suits(&loaded.0) {
            fitting.push((index, loaded));
        }
        if let [(first, _), (second, _)] = fitting[..] {
            return Err(msg!("workbook-which-sheet", first = &names[first], second = &names[second]).into());
        }
    }
    match fitting.pop() {
        Some((_, loaded)) => Ok(loaded),
        None if names.is_empty() => Err(damaged(())),
        // Reading the fullest sheet names what is wrong with it.
        None => load(names.len() - fullest.1),
    }
}

/// A number as Excel shows it: 15 digits, padded to the decimals of its format, and in % if it is so formatted.
fn number(value: f64, format: &str) -> Box<str> {
    let format: String = format.split(';').next().unwrap_or_default().split('"').step_by(2).collect();
    let percent = format.replace("\\%", "").contains('%');
    let mut number = Decimal::from_f64(value, 15);
    number.exponent += 2 * i32::from(percent);
    let decimals = format
        .split_once('.')
        .filter(|_| !format.contains(['E', 'e']))
        .map_or(0, |(_, rest)| rest.bytes().take(15).take_while(|byte| *byte == b'0').count());
    let Decimal { mantissa, exponent } = number.rounded_to(number.exponent.min(-(decimals as i32)));
    let digits = if !value.is_finite() {
        value.to_string()
    } else if exponent == 0 {
        mantissa.to_string()
    } else {
        format!("{mantissa}e{exponent}")
    };
    (digits + if percent { " %" } else { "" }).into()
}

fn content(value: &Data, format: &str) -> Option<(Box<str>, Nature)> {
    Some(match value {
        Data::Empty => return None,
        Data::Int(whole) => (number(*whole as f64, format), Nature::Number),
        Data::Float(value) => (number(*value, format), Nature::Number),
        Data::String(text) => {
            (unicode_normalization::UnicodeNormalization::nfc(text.as_str()).collect::<String>().into(), Nature::Text)
        }
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => (value.to_string().into(), Nature::Date),
        Data::Error(_) => (value.to_string().into(), Nature::Error),
        Data::Bool(_) => (value.to_string().into(), Nature::Text),
    })
}

/// Whether a formula sums or averages a range of its own column.
fn is_total(formula: &str, column: u32) -> bool {
    let letters = cell_address(0, column + 1).replace('0', "");
    let own = |address: &str| {
        address.trim_matches(['[', ']', '.']).replace('$', "").trim_end_matches(|l: char| l.is_ascii_digit()) == letters
    };
    let reduces =
        ["SUM", "AVERAGE", "STDEV", "SUBTOTAL", "MEDIAN", "MIN(", "MAX("].iter().any(|name| formula.contains(name));
    reduces
        && formula.split(['(', ')', ',', ';']).filter_map(|part| part.split_once(':')).any(|(a, b)| own(a) && own(b))
}

fn note_formula(cells: &mut Cells, at: (u32, u32), formula: &str) {
    let cell = cells.entry(at).or_insert(("".into(), Nature::Uncomputed));
    if is_total(formula, at.1) {
        cell.1 = Nature::Total;
    }
}

/// Cell by cell, because one stray cell in a far corner would make a whole range enormous.
fn xlsx_cells(book: &mut Xlsx<Cursor<&[u8]>>, sheet: &str, cells: &mut Cells) -> Result<()> {
    // A chart sheet has no cells.
    let Ok(mut reader) = book.worksheet_cells_reader(sheet) else { return Ok(()) };
    let mut bytes = 0;
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        let found = content(&cell.get_value().clone().into(), format.map_or("", |format| &format.format_code));
        bytes += found.as_ref().map_or(0, |(text, _)| text.len());
        cells.extend(found.map(|found| (cell.get_position(), found)));
        if cells.len() > limits::NUMBERS || bytes > limits::FILE_BYTES {
            return Err(too_large());
        }
    }
    drop(reader);
    let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    while let Some(cell) = reader.next_formula().map_err(damaged)? {
        if !cell.get_value().is_empty() && cells.len() <= limits::NUMBERS {
            note_formula(cells, cell.get_position(), cell.get_value());
        }
    }
    Ok(())
}

fn cells(book: &mut Book, sheet: &str, surveyed: Option<&ods::Sheet>) -> Result<Cells> {
    let mut cells = Cells::new();
    let merged: Vec<Dimensions> = match book {
        Sheets::Xlsx(book) => {
            xlsx_cells(book, sheet, &mut cells)?;
            book.merge_cells_by_sheet_name(sheet).unwrap_or_default()
        }
        Sheets::Xls(book) => book.merge_cells_by_sheet_name(sheet).unwrap_or_default(),
        Sheets::Ods(_) => surveyed.map(|sheet| sheet.merged.clone()).unwrap_or_default(),
        Sheets::Xlsb(_) => return Err(damaged(())),
    };
    if !matches!(book, Sheets::Xlsx(_)) {
        let place = |start: Option<(u32, u32)>, row: usize, column: usize| {
            start.map_or((0, 0), |(top, left)| (top + row as u32, left + column as u32))
        };
        let range = book.worksheet_range(sheet).map_err(damaged)?;
        for (row, column, value) in range.used_cells() {
            let at = place(range.start(), row, column);
            let percent = surveyed.is_some_and(|sheet| sheet.percents.contains(&at));
            cells.extend(content(value, if percent { "%" } else { "" }).map(|found| (at, found)));
        }
        let formulas = book.worksheet_formula(sheet).unwrap_or_default();
        formulas
            .used_cells()
            .for_each(|(row, column, formula)| note_formula(&mut cells, place(formulas.start(), row, column), formula));
        cells.extend(surveyed.iter().flat_map(|sheet| &sheet.errors).map(|at| (*at, ("#".into(), Nature::Error))));
    }
    let mut budget = limits::NUMBERS;
    for Dimensions { start: (top, left), end: (bottom, _) } in merged {
        budget = budget.checked_sub(bottom.saturating_sub(top) as usize).ok_or_else(too_large)?;
        cells.extend((top.saturating_add(1)..=bottom).map(|row| ((row, left), ("".into(), Nature::Merged(row - top)))));
    }
    Ok(cells)
}

fn grid(mut cells: Cells, file: u32, window: &Window) -> Result<Grid> {
    cells.retain(|(row, column), _| {
        window.rows.contains(&row.saturating_add(1))
            && window.columns.contains(&column.saturating_add(1))
            && *column < 16_384
    });
    let left = cells.keys().map(|(_, column)| *column).min().unwrap_or(0);
    let (mut grid, mut next) = (Grid::new(file, left), None);
    for ((row, column), (text, nature)) in cells {
        let from = match next {
            Some((same, from)) if same == row => from,
            _ => grid.start_row(row.saturating_add(1)).map(|()| left)?,
        };
        (from..column).for_each(|_| grid.push("", Nature::Text));
        grid.push(&text, nature);
        next = Some((row, column + 1));
    }
    Ok(grid)
}
