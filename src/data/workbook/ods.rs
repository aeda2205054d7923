//! What calamine does not tell of an OpenDocument sheet: merged cells, hidden cells, the units that its numbers are
//! shown with, and its true size.

use super::package::{attribute, damaged};
use super::survey::{Address, Survey};
use crate::data::grid::too_large;
use crate::data::units;
use crate::diagnostic::Result;
use crate::quantity::Numeral;
use crate::source::limits;
use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};
use std::rc::Rc;

fn count(element: &BytesStart, name: &str) -> u32 {
    attribute(element, name).and_then(|text| text.parse().ok()).unwrap_or(1).max(1)
}

/// A filled cell with its repetitions, while its text is being read.
struct Cell {
    area: Dimensions,
    /// None for a formula without a value.
    kind: Option<String>,
    value: f64,
    shown: Option<String>,
}

impl Cell {
    fn addresses(&self) -> impl Iterator<Item = Address> {
        let Dimensions { start, end } = self.area;
        (start.0..end.0).flat_map(move |row| (start.1..end.1).map(move |column| (row, column)))
    }

    /// The code of a format that would show its unit.
    fn format(&self) -> Option<Rc<str>> {
        if self.kind.as_ref()? == "percentage" {
            return Some("0%".into());
        }
        let shown = Numeral::scan(self.shown.as_ref().filter(|_| self.value.is_finite())?)?;
        let unit = units::known(shown.rest)?;
        let in_thousands = shown.value().is_some_and(|number| (number.get() * 1e3 / self.value - 1.0).abs() < 0.5);
        Some(format!("0{}\"{}\"", if in_thousands { "," } else { "" }, unit.text()).into())
    }

    fn note(&self, sheet: &mut Survey) {
        if self.kind.is_none() && self.shown.is_none() {
            sheet.uncomputed.extend(self.addresses());
        } else if let Some(format) = self.format() {
            sheet.formats.extend(self.addresses().map(|at| (at, format.clone())));
        }
    }
}

fn is_hidden(element: &BytesStart) -> bool {
    attribute(element, "visibility").is_some_and(|own| own != "visible")
}

/// Where the reading of `content.xml` stands.
#[derive(Default)]
struct Cursor {
    sheets: Vec<Survey>,
    row: u32,
    /// How often this row is repeated.
    height: u32,
    column: u32,
    cell: Option<Cell>,
    /// The rows and columns that this sheet fills, and the cells of the sheets before it.
    extent: (u64, u64),
    earlier: u64,
}

impl Cursor {
    fn close_cell(&mut self) {
        if let Some((cell, sheet)) = self.cell.take().zip(self.sheets.last_mut()) {
            cell.note(sheet);
        }
    }

    /// Columns are described before the first row.
    fn open_columns(&mut self, element: &BytesStart) {
        let first = self.column;
        self.column = first.saturating_add(count(element, "number-columns-repeated"));
        if let Some(sheet) = self.sheets.last_mut().filter(|_| is_hidden(element)) {
            sheet.hidden_columns.push([first, self.column - 1]);
        }
    }

    fn open_row(&mut self, element: &BytesStart) {
        (self.row, self.height, self.column) =
            (self.row.saturating_add(self.height), count(element, "number-rows-repeated"), 0);
        if let Some(sheet) = self.sheets.last_mut().filter(|_| is_hidden(element)) {
            sheet.hidden.push([self.row, self.row.saturating_add(self.height - 1)]);
        }
    }

    fn open_cell(&mut self, element: &BytesStart) -> Result<()> {
        let start = (self.row, self.column);
        self.column = self.column.saturating_add(count(element, "number-columns-repeated"));
        let kind = attribute(element, "value-type");
        if kind.is_none() && attribute(element, "formula").is_none() {
            return Ok(());
        }
        let end = (self.row.saturating_add(self.height), self.column);
        self.extent = (self.extent.0.max(end.0.into()), self.extent.1.max(end.1.into()));
        if self.earlier.saturating_add(self.extent.0 * self.extent.1) > limits::NUMBERS as u64 {
            return Err(too_large());
        }
        let spanned = |from: u32, name| from.saturating_add(count(element, name) - 1);
        let merged = Dimensions {
            start,
            end: (spanned(start.0, "number-rows-spanned"), spanned(start.1, "number-columns-spanned")),
        };
        if let Some(sheet) = self.sheets.last_mut().filter(|_| merged.end != start) {
            sheet.merged.push(merged);
        }
        let value = attribute(element, "value").and_then(|text| text.parse().ok()).unwrap_or(f64::NAN);
        self.cell = Some(Cell { area: Dimensions { start, end }, kind, value, shown: None });
        Ok(())
    }
}

/// Reads `content.xml`. A few bytes of it can repeat a cell a billion times, so this runs before calamine.
pub fn survey(content: &str) -> Result<Vec<Survey>> {
    let (mut reader, mut cursor, mut bytes) = (quick_xml::Reader::from_str(content), Cursor::default(), 0u64);
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Eof if bytes > limits::FILE_BYTES as u64 => return Err(too_large()),
            Event::Eof => {
                cursor.close_cell();
                return Ok(cursor.sheets);
            }
            Event::Text(text) => {
                let Some(cell) = &mut cursor.cell else { continue };
                let Dimensions { start, end } = cell.area;
                let copies = u64::from(end.0 - start.0) * u64::from(end.1 - start.1);
                bytes = bytes.saturating_add(copies.saturating_mul(text.trim().len() as u64));
                cell.shown.iter_mut().filter(|shown| shown.len() < 100).for_each(|shown| shown.push_str(&text));
            }
            Event::Start(element) | Event::Empty(element) => match element.name().0 {
                "text:p" => cursor.cell.iter_mut().for_each(|cell| cell.shown = Some(String::new())),
                "table:table" => {
                    cursor.close_cell();
                    cursor.sheets.push(Survey::default());
                    cursor.earlier += cursor.extent.0 * cursor.extent.1;
                    (cursor.extent, cursor.row, cursor.height, cursor.column) = ((0, 0), 0, 0, 0);
                }
                "table:table-column" => cursor.open_columns(&element),
                "table:table-row" => cursor.open_row(&element),
                "table:table-cell" | "table:covered-table-cell" => {
                    cursor.close_cell();
                    cursor.open_cell(&element)?;
                }
                _ => {}
            },
            _ => {}
        }
    }
}
