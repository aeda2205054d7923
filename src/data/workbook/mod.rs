//! Sheets of xlsx, xlsb, xls and ods workbooks. calamine gives the values; a module for each format adds what it leaves out.

mod cells;
mod format;
mod formula;
mod ods;
mod package;
mod survey;
mod xls;
mod xlsb;
mod xlsx;

use super::grid::Grid;
use super::window::Window;
use crate::diagnostic::Result;
use calamine::{Reader, SheetVisible, Sheets, Xlsx};
use cells::Cells;
use package::{Package, damaged};
use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};
use survey::Survey;

pub struct Workbook<'a> {
    bytes: &'a [u8],
    sheets: Sheets<Cursor<&'a [u8]>>,
    package: Option<Package<'a>>,
    /// The surveys of an OpenDocument file, which are made before it is opened.
    surveyed: Vec<Survey>,
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Workbook<'a>> {
        let mut package = Package::open(bytes)?;
        let content = package.as_mut().map(|package| package.part("content.xml")).unwrap_or_default();
        let surveyed = ods::survey(str::from_utf8(&content).map_err(damaged)?)?;
        // A damaged workbook must not take the run down with it.
        let sheets = catch_unwind(|| calamine::open_workbook_auto_from_rs(Cursor::new(bytes)))
            .map_err(damaged)?
            .map_err(damaged)?;
        if sheets.sheet_names().is_empty() {
            Err(damaged(()))
        } else {
            Ok(Workbook { bytes, sheets, package, surveyed })
        }
    }

    pub fn names(&self) -> Vec<String> {
        self.sheets.sheet_names()
    }

    pub fn is_hidden(&self, sheet: usize) -> bool {
        self.sheets.sheets_metadata().get(sheet).is_some_and(|own| own.visible != SheetVisible::Visible)
    }

    /// `file` is the sheet's number for spans.
    pub fn grid(&mut self, sheet: usize, file: u32, window: &Window) -> Result<Grid> {
        catch_unwind(AssertUnwindSafe(|| self.read(sheet, file, window))).map_err(damaged)?
    }

    fn read(&mut self, sheet: usize, file: u32, window: &Window) -> Result<Grid> {
        let (name, mut cells) = (&self.names()[sheet], Cells::default());
        let own = match (&mut self.sheets, &mut self.package) {
            (Sheets::Xlsx(book), Some(package)) => {
                read_xlsx(book, name, &mut cells)?;
                if xlsx::asks_for_calculation(package) {
                    cells.distrust_zeros();
                }
                let merged = book.merge_cells_by_sheet_name(name).unwrap_or_default();
                return cells.into_grid(&Survey { merged, ..xlsx::survey(package, sheet) }, file, window);
            }
            // Without the formats, a number in % would be read a hundred times too small.
            (Sheets::Xlsb(book), Some(package)) => {
                let merged = book.merge_cells_by_sheet_name(name).unwrap_or_default();
                Some(Survey { merged, ..xlsb::survey(package, sheet).ok_or_else(|| damaged(()))? })
            }
            (Sheets::Xls(book), _) => {
                let merged = book.merge_cells_by_sheet_name(name).unwrap_or_default();
                Some(Survey { merged, ..xls::survey(self.bytes, sheet).ok_or_else(|| damaged(()))? })
            }
            _ => None,
        };
        let survey = own.as_ref().or(self.surveyed.get(sheet)).ok_or_else(|| damaged(()))?;

        let address = |start: Option<(u32, u32)>, row: usize, column: usize| {
            start.map_or((0, 0), |(top, left)| (top + row as u32, left + column as u32))
        };
        let values = self.sheets.worksheet_range(name).map_err(damaged)?;
        for (row, column, value) in values.used_cells() {
            let at = address(values.start(), row, column);
            cells.add(at, value, survey.formats.get(&at).map_or("", |code| code))?;
        }
        let formulas = self.sheets.worksheet_formula(name).unwrap_or_default();
        for (row, column, formula) in formulas.used_cells() {
            cells.add_formula(address(formulas.start(), row, column), formula);
        }
        cells.into_grid(survey, file, window)
    }
}

/// Cell by cell, because one stray cell in a far corner would make a whole range enormous.
fn read_xlsx(book: &mut Xlsx<Cursor<&[u8]>>, sheet: &str, cells: &mut Cells) -> Result<()> {
    // A chart sheet has no cells.
    let Ok(mut reader) = book.worksheet_cells_reader(sheet) else { return Ok(()) };
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        cells.add(
            cell.get_position(),
            &cell.get_value().clone().into(),
            format.map_or("", |format| &format.format_code),
        )?;
    }
    drop(reader);

    let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    while let Some(cell) = reader.next_formula().map_err(damaged)? {
        match (cell.get_position(), cell.get_value()) {
            (_, formula) if formula.is_empty() => {}
            (at, formula) if cells.has(at) => cells.add_formula(at, formula),
            (at, _) => cells.add_uncomputed(at),
        }
    }
    Ok(())
}
