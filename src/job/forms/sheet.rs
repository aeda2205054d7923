//! Lays the forms of one sheet out in cells, each where its keys will look for it.

use super::rows::{SPARE_ROWS, by_groups, heading, leading, long_rows};
use crate::bench::Form;
use crate::data::{Column, Window};
use crate::diagnostic::{Catalogue, Result, msg};
use crate::programme::{Datum, Layout};
use crate::quantity::Decimal;
use std::collections::BTreeMap;

/// What a column takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Takes {
    Numbers,
    /// Also what only looks like a number, as a serial number does.
    Words,
}

#[derive(Clone, PartialEq)]
pub enum Cell {
    Heading {
        name: String,
        unit: String,
    },
    /// A checkpoint.
    Number(Decimal),
    /// A stroke, or a group's setting.
    Label(String),
    Blank(Takes),
}

/// One table, as a list of its columns. Each starts with its heading.
struct Block {
    window: Window,
    layout: Layout,
    columns: Vec<Vec<Cell>>,
    /// The programme does not say how many rows there will be.
    is_open: bool,
}

#[derive(Default)]
pub struct Sheet(Vec<Block>);

/// The cells of a sheet by row and column, from 0.
pub type Cells = BTreeMap<(u32, u32), Cell>;

fn columns(form: &Form, words: &Catalogue) -> Result<Vec<Vec<Cell>>> {
    let (language, expected) = (words.language, form.expected());
    let label = |name: String| (Cell::Heading { name, unit: String::new() }, Takes::Words);
    let own = |column: &&Column| {
        let name = heading(form, column, language);
        let unit = if name.contains([',', '(', '[']) { "" } else { column.unit.text() }.to_owned();
        (Cell::Heading { name, unit }, if column.is_numeric() { Takes::Numbers } else { Takes::Words })
    };
    let mut headings: Vec<(Cell, Takes)> = leading(form, language).into_iter().map(label).collect();
    let spelt = |number: Decimal| format!("{}e{}", { number.mantissa }, { number.exponent });
    let rows = if form.keys.layout == Layout::Long {
        headings.extend(expected.iter().map(own));
        by_groups(form, words, &|own| long_rows(own, language, &spelt))?
    } else {
        let count = form.readings.unwrap_or(SPARE_ROWS);
        let numbered = (1..=count).map(|number| (label(number.to_string()).0, Takes::Numbers));
        headings.extend(expected.iter().take(1).map(own).chain(numbered));
        let row = |point: &Datum| [vec![spelt(point.recorded)], vec![String::new(); count]].concat();
        by_groups(form, words, &|own| Ok(own.checkpoints.iter().map(row).collect()))?
    };
    let column = |(at, (heading, takes)): (usize, (Cell, Takes))| {
        let cell = |row: &Vec<String>| {
            let (mantissa, exponent) = row[at].split_once('e').unwrap_or_default();
            match (mantissa.parse(), exponent.parse()) {
                _ if row[at].is_empty() => Cell::Blank(takes),
                (Ok(mantissa), Ok(exponent)) if takes == Takes::Numbers => {
                    Cell::Number(Decimal::new(mantissa, exponent))
                }
                _ => Cell::Label(row[at].clone()),
            }
        };
        [heading].into_iter().chain(rows.iter().map(cell)).collect()
    };
    Ok(headings.into_iter().enumerate().map(column).collect())
}

impl Block {
    /// Characteristics that read one table share its columns.
    fn join(&mut self, columns: Vec<Vec<Cell>>) {
        let name =
            |column: &Vec<Cell>| if let Cell::Heading { name, .. } = &column[0] { name.clone() } else { String::new() };
        let new: Vec<_> =
            columns.into_iter().filter(|own| self.columns.iter().all(|known| name(known) != name(own))).collect();
        self.columns.extend(new);
    }

    fn place(&self, cells: &mut Cells) -> bool {
        let [top, left] = [&self.window.rows, &self.window.columns].map(|range| *range.start());
        let mut fits = true;
        for (across, column) in (0..).zip(&self.columns) {
            for (down, cell) in (0..).zip(column) {
                let (down, across) = if self.layout == Layout::Columns { (across, down) } else { (down, across) };
                let (row, column) = (top.saturating_add(down), left.saturating_add(across));
                match self.window.rows.contains(&row) && self.window.columns.contains(&column) {
                    true => fits &= cells.insert((row.saturating_sub(1), column - 1), cell.clone()).is_none(),
                    false => fits &= self.is_open && matches!(cell, Cell::Blank(_)),
                }
            }
        }
        fits
    }
}

impl Sheet {
    /// `is_placed` says that the programme reads this very sheet, so that its `range` counts.
    pub fn add(&mut self, form: &Form, is_placed: bool, words: &Catalogue) -> Result<()> {
        /// The sheet of a workbook ends here.
        const LAST: (u32, u32) = (1 << 20, 1 << 14);
        let range = form.keys.range.as_ref().filter(|_| is_placed);
        let (window, columns) = (range.map_or(Ok(Window::ALL), Window::parse)?, columns(form, words)?);
        let (is_open, layout) = (form.readings.is_none(), form.keys.layout);
        match self.0.iter_mut().find(|known| known.window == window && known.layout == layout) {
            Some(known) => known.join(columns),
            None => self.0.push(Block { window, layout, columns, is_open }),
        }
        let mut cells = Cells::new();
        let fits = self.0.iter().all(|block| block.place(&mut cells));
        match fits && cells.keys().all(|(row, column)| *row < LAST.0 && *column < LAST.1) {
            true => Ok(()),
            false => Err(msg!("blank-no-room").at(range.map_or(form.span, |range| range.span))),
        }
    }

    pub fn cells(&self) -> Cells {
        let mut cells = Cells::new();
        self.0.iter().for_each(|block| _ = block.place(&mut cells));
        cells
    }

    /// Whether it is one table at the top left, which may run on downwards.
    pub fn is_one_table(&self) -> bool {
        matches!(&self.0[..], [only] if only.window == Window::ALL && only.layout != Layout::Columns)
    }
}
