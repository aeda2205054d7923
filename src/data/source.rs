//! Opens the source that the keys name, and gives its grid: of a workbook, that of the one sheet with such a table.

use super::extract::{Extract, extract_name};
use super::grid::Grid;
use super::map::{Found, Map, Request};
use super::window::Window;
use super::workbook::{Workbook, is_workbook};
use super::{separator, text};
use crate::diagnostic::{Faults, Message, Result, Span, msg, skeleton, suggestion};
use crate::programme::{DataKeys, Layout, Separator};
use crate::source::{Encoding, Files, Role, decode};

/// So much of a text is enough to try another way of reading it.
const TRIED_BYTES: usize = 50_000;

pub struct Source {
    pub grid: Grid,
    /// The file's name; none for rows in the programme.
    pub name: Option<String>,
    /// How it was opened, for the protocol's list of sources.
    pub how: Option<Message>,
}

fn window(keys: &DataKeys) -> Result<Window> {
    keys.range.as_ref().map_or(Ok(Window::ALL), Window::parse)
}

/// Whether one column may be all that the table has.
fn is_single(request: &Request) -> bool {
    let placed_further = request
        .keys
        .columns
        .values()
        .flat_map(|own| own.iter())
        .any(|choice| choice.described().column.is_some_and(|place| !matches!(place.trim(), "A" | "А" | "1")));
    request.keys.layout == Layout::Long
        && request.wanted.len() == 1
        && !placed_further
        && request.keys.filter.is_empty()
}

/// `span` is where the keys are written.
pub fn open(files: &Files, request: &Request, span: Span) -> Result<Source> {
    let (keys, window) = (request.keys, window(request.keys)?);
    let Some(path) = &keys.file else {
        return Ok(Source { grid: Grid::inline(keys.lines(span), span), name: None, how: None });
    };
    let name = files.resolve_data(path, path.span)?;
    if keys.split.is_journal {
        let extract =
            Extract::find(files, &name, path.span)?.ok_or_else(|| msg!("journal-needs-only").at(path.span))?;
        let how = msg!("source-journal", journal = &name, serial = &extract.serial);
        return Ok(Source {
            grid: extract.sheet(keys.sheet.as_ref())?.grid(files, &name)?,
            name: Some(extract_name(&name)),
            how: Some(how),
        });
    }
    let bytes = files.read(&name, Role::Data, path.span)?;
    if is_workbook(&bytes) {
        let (grid, sheet) = sheet(files, (&name, &bytes), keys, &window, &|grid| fit(grid, request))
            .map_err(|faults| faults.or_at(path.span))?;
        return Ok(Source { grid, name: Some(name), how: Some(msg!("source-sheet", sheet = sheet)) });
    }
    if let Some(sheet) = &keys.sheet {
        return Err(msg!("data-not-workbook", path = &name).at(sheet.span));
    }
    let (text, _, encoding) = files.text(&name, &bytes, keys.encoding)?;
    let file = files.view(&name, Some(text.clone()), Some(""));
    let (grid, separator) = text::read(&text, file, keys.separator, is_single(request), &window)?;
    Ok(Source {
        grid,
        name: Some(name),
        how: Some(msg!("source-text", encoding = encoding, separator = separator::name(separator))),
    })
}

/// The grid of a journal down to its sheet's end, the sheet's name, and the row after the last one of `range`.
/// Of several sheets it is the one that `is_journal` knows.
pub fn open_journal(files: &Files, keys: &DataKeys, is_journal: &dyn Fn(&Grid) -> bool) -> Result<(Grid, String, u32)> {
    let (path, asked) = (keys.file.clone().unwrap_or_default(), window(keys)?);
    let name = files.resolve_data(&path, path.span)?;
    let bytes = files.read(&name, Role::Data, path.span)?;
    let window = Window { rows: *asked.rows.start()..=u32::MAX, columns: asked.columns };
    let (grid, sheet) = if is_workbook(&bytes) {
        let fit = |grid: &Grid| if is_journal(grid) { Fit::Yes } else { Fit::No };
        sheet(files, (&name, &bytes), keys, &window, &fit).map_err(|faults| faults.or_at(path.span))?
    } else if let Some(sheet) = &keys.sheet {
        return Err(msg!("data-not-workbook", path = &name).at(sheet.span));
    } else {
        let (text, ..) = files.text(&name, &bytes, keys.encoding)?;
        let file = files.view(&name, Some(text.clone()), Some(""));
        (text::read(&text, file, keys.separator, false, &window)?.0, String::new())
    };
    let end = (0..grid.height()).take_while(|row| asked.rows.contains(&grid.line(*row))).count() as u32;
    Ok((grid, sheet, end))
}

/// How near a sheet comes to holding the table. A fault in its table makes it no less the one that is meant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    No,
    /// It has the heading and no readings, as a blank form does.
    Blank,
    Yes,
}

fn fit(grid: &Grid, request: &Request) -> Fit {
    let map = Map::of(grid, request);
    let is_filled = |table: &Found| {
        table.has_readings() || request.goes_by_names() && !table.body.rows.is_empty() && !table.is_blank_form(request)
    };
    match grid.height() {
        0 => Fit::No,
        _ if map.tables.iter().any(is_filled) || map.is_near_miss() => Fit::Yes,
        _ if map.tables.is_empty() => Fit::No,
        _ => Fit::Blank,
    }
}

/// The sheet that the keys name, else the only visible one that fits.
fn sheet(
    files: &Files,
    (name, bytes): (&str, &[u8]),
    keys: &DataKeys,
    window: &Window,
    fit: &dyn Fn(&Grid) -> Fit,
) -> Result<(Grid, String)> {
    let mut book = Workbook::open(bytes)?;
    let names = book.names();
    let visible: Vec<usize> = (0..names.len()).filter(|sheet| !book.is_hidden(*sheet)).collect();
    let mut load = |sheet: usize| {
        Ok::<_, Faults>((book.grid(sheet, files.view(name, None, Some(&names[sheet])), window)?, names[sheet].clone()))
    };
    if let Some(wanted) = &keys.sheet {
        let exact = names.iter().position(|name| *name == wanted.0);
        let sheet = exact.or(names.iter().position(|name| skeleton(name) == skeleton(wanted)));
        return load(sheet.ok_or_else(|| {
            msg!("workbook-no-sheet", sheet = &wanted.0, remedy = suggestion(wanted, &names)).at(wanted.span)
        })?);
    }
    if let [only] = visible[..] {
        return load(only);
    }

    // If none fits, reading the fullest says what is wrong with it.
    let mut best: Option<(Fit, Grid, String)> = None;
    for sheet in visible {
        let (grid, title) = load(sheet)?;
        let own = fit(&grid);
        match &best {
            Some((Fit::Yes, _, first)) if own == Fit::Yes => {
                return Err(msg!("workbook-which-sheet", first = first, second = title).into());
            }
            Some((known, other, _)) if (*known, other.height()) >= (own, grid.height()) => {}
            _ => best = Some((own, grid, title)),
        }
    }
    let (_, grid, title) = best.ok_or_else(|| msg!("workbook-all-hidden", names = names.clone()))?;
    Ok((grid, title))
}

/// The key that would let a text table be found, if it is one of these two.
pub fn remedy(files: &Files, name: &str, request: &Request) -> Option<Message> {
    let bytes = files.find(name, Role::Data, Span::NOWHERE).ok()?.filter(|_| !request.keys.split.is_journal)?;
    let (keys, window) = (request.keys, window(request.keys).ok().filter(|_| !is_workbook(&bytes))?);
    let is_found = |encoding: Option<Encoding>, separator: Option<Separator>| {
        let Ok((text, _)) = decode(&bytes, encoding) else { return false };
        let text = &text[..text.floor_char_boundary(TRIED_BYTES)];
        let grid = text::read(text, 1, separator, is_single(request), &window);
        grid.is_ok_and(|(grid, _)| Map::of(&grid, request).tables.iter().any(Found::has_readings))
    };
    let separators = [
        (Separator::Semicolon, "semicolon"),
        (Separator::Tab, "tab"),
        (Separator::Comma, "comma"),
        (Separator::Pipe, "pipe"),
        (Separator::Space, "space"),
    ];
    let encodings = [
        (Encoding::Utf8, "utf-8"),
        (Encoding::Windows1251, "windows-1251"),
        (Encoding::Cp866, "cp866"),
        (Encoding::Koi8, "koi8-r"),
        (Encoding::Windows1252, "windows-1252"),
    ];
    let by_separator = separators
        .into_iter()
        .find(|(separator, _)| is_found(keys.encoding, Some(*separator)))
        .map(|(_, value)| ("separator", value));
    let by_encoding = || {
        encodings
            .into_iter()
            .find(|(encoding, _)| is_found(Some(*encoding), keys.separator))
            .map(|(_, value)| ("encoding", value))
    };
    by_separator.or_else(by_encoding).map(|(key, value)| msg!("data-other-key", key = key, value = value))
}
