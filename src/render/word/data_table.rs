//! A table of the record in Word. One that is too wide for the sheet is split by columns, and never shrinks.

use super::grid::{Cell, Grid, Joined};
use super::styles::{Style, twips};
use super::text::{run, styled};
use super::xml::Element;
use super::{equation, lines};
use crate::formula::Math;
use crate::render::tables;
use std::collections::BTreeSet;

type Table = tables::Table<Math>;
type Column = tables::Column<Math>;

/// Widths, in digits of a table's text.
const PADDING: f64 = 2.0;
const BLANK_TO_FILL: f64 = 10.0;
const WRAPPED_TEXT: f64 = 15.0;
const LONG_TEXT: f64 = 18.0;

/// The least width that a column can do with, and the width at which nothing in it wraps.
#[derive(Clone, Copy)]
struct Size {
    least: f64,
    easy: f64,
}

fn length(text: &str) -> f64 {
    let letter = |own: char| match own {
        '0'..='9' => 1.0,
        ',' | '.' | ' ' | '\u{a0}' => 0.5,
        _ if own.is_uppercase() => 1.45,
        _ => 1.15,
    };
    text.chars().map(letter).sum()
}

fn size(column: &Column, is_form: bool) -> Size {
    // LibreOffice sets an equation in 12 points, whatever the text around it.
    let symbol = |math: &Math| 1.2 * lines::width(&math.0) + 1.0;
    let cell = column.symbols.iter().map(symbol).fold(length(&column.widest), f64::max);
    let (name, heading) = match column.symbol.is_empty() {
        true => (length(&column.word) + 0.5, length(&column.title)),
        false => (symbol(&column.symbol), symbol(&column.symbol)),
    };
    let blank = if is_form && column.widest.is_empty() { BLANK_TO_FILL } else { 0.0 };
    let may_wrap = !column.numeric && column.symbols.is_empty();
    let least = if may_wrap { cell.min(WRAPPED_TEXT) } else { cell }.max(name).max(length(&column.unit)).max(blank);
    let easy = least.max(cell).max((heading + 1.0 + length(&column.unit)).min(20.0));
    Size { least: least + PADDING, easy: easy + PADDING }
}

/// As few parts as fit the sheet, and as even as they can be. The keys repeat in each.
fn split(sizes: &[Size], keys: usize, available: f64) -> Vec<Vec<usize>> {
    let room = available - sizes[..keys].iter().map(|size| size.least).sum::<f64>();
    let cut = |most: usize| {
        let (mut parts, mut part, mut used) = (Vec::new(), Vec::new(), 0.0);
        for (index, size) in sizes.iter().enumerate().skip(keys) {
            if !part.is_empty() && (used + size.least > room || part.len() == most) {
                parts.push(std::mem::take(&mut part));
                used = 0.0;
            }
            part.push(index);
            used += size.least;
        }
        parts.push(part);
        parts
    };
    let fewest = cut(sizes.len());
    let even = cut((sizes.len() - keys).div_ceil(fewest.len()));
    let parts = if even.len() == fewest.len() { even } else { fewest };
    parts.into_iter().map(|part| (0..keys).chain(part).collect()).collect()
}

fn share_out(sizes: &[Size], available: f64) -> Vec<f64> {
    let (least, easy) = sizes.iter().fold((0.0, 0.0), |(least, easy), size| (least + size.least, easy + size.easy));
    let width = |size: &Size| match () {
        () if easy <= available => size.easy + (available - easy) / sizes.len() as f64,
        () if least >= available => size.least,
        () => size.least + (size.easy - size.least) * (available - least) / (easy - least),
    };
    sizes.iter().map(width).collect()
}

fn heading(column: &Column) -> Cell {
    let name = if column.symbol.is_empty() { run(&column.title) } else { equation::inline(&column.symbol) };
    let unit = (!column.unit.is_empty()).then(|| run(&format!(", {}", column.unit.replace(' ', "\u{a0}"))));
    Cell::of(Style::HeadingCell, [name].into_iter().chain(unit))
}

/// Neighbours with one `over` stand under it, and the other headings take both rows.
fn add_headings(grid: &mut Grid, columns: &[&Column]) {
    if columns.iter().all(|column| column.over.is_empty()) {
        return grid.heading(columns.iter().map(|column| heading(column)));
    }
    let runs = columns.chunk_by(|a, b| !a.over.is_empty() && a.over == b.over);
    grid.heading(runs.map(|run| match run[0].over.as_str() {
        "" => Cell { joined: Some(Joined::First), ..heading(run[0]) },
        over => Cell { extra_columns: run.len() - 1, ..Cell::text(Style::HeadingCell, over) },
    }));
    grid.heading(columns.iter().map(|column| match column.over.is_empty() {
        true => Cell { joined: Some(Joined::Following), ..Cell::of(Style::HeadingCell, []) },
        false => heading(column),
    }));
}

/// How many leading columns repeat in each part: the keys, and up to two more if those do not tell the rows apart.
fn telling_columns(table: &Table) -> usize {
    let tells_apart = |count: &usize| {
        let (leading, mut seen) = (&table.columns[..*count], BTreeSet::new());
        (0..table.columns[0].cells.len())
            .all(|row| seen.insert(leading.iter().map(|own| &own.cells[row]).collect::<Vec<_>>()))
    };
    let keys = table.keys.min(table.columns.len());
    (keys..table.columns.len().min(keys + 3)).filter(|_| keys > 0).find(tells_apart).unwrap_or(keys)
}

/// The table in as many parts as it needs. `digit` is the width of one, and `whole` that of the text, in twips.
pub fn parts(table: &Table, digit: f64, whole: u32) -> Vec<Element> {
    if table.columns.is_empty() {
        return Vec::new();
    }
    let available = f64::from(whole) / digit;
    let sizes: Vec<Size> = table.columns.iter().map(|column| size(column, table.form)).collect();
    let parts = split(&sizes, telling_columns(table), available);
    let fold = if parts.len() == 1 { table.columns.len() / table.folds } else { usize::MAX };

    let part = |chosen: &Vec<usize>| {
        let columns: Vec<&Column> = chosen.iter().map(|at| &table.columns[*at]).collect();
        let own: Vec<Size> = chosen.iter().map(|at| sizes[*at]).collect();
        let mut grid = Grid::new(Style::Ruled, &share_out(&own, available), whole);
        add_headings(&mut grid, &columns);
        grid.row_height = table.form.then(|| twips(7.5));
        for row in 0..columns[0].cells.len() {
            let is_marked = table.marked.contains(&row);
            grid.row(columns.iter().enumerate().map(|(at, column)| {
                let content = match column.symbols.get(row) {
                    Some(symbol) => equation::inline(symbol),
                    None if is_marked => styled(Style::Strong, &column.cells[row]),
                    None => run(&column.cells[row]),
                };
                let is_prose = !column.numeric && length(&column.widest) > LONG_TEXT;
                let cell = Cell::of(if is_prose { Style::Cell } else { Style::CentredCell }, [content]);
                Cell { is_shaded: is_marked, starts_fold: at > 0 && at % fold == 0, ..cell }
            }));
        }
        grid.finish_whole()
    };
    parts.iter().map(part).collect()
}
