//! Blank forms as an Excel workbook. What the programme fixes is locked, and a reading's cell takes only a number.

use super::sheet::{Cell, Sheet, Takes};
use crate::diagnostic::{Catalogue, Message, msg};
use indexmap::IndexMap;
use rust_xlsxwriter::{
    DataValidation, DataValidationRule, DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder,
    ProtectionOptions, Workbook, Worksheet, XlsxError,
};
use std::collections::BTreeMap;

/// So many rows under a table are ready for more readings.
const FURTHER_ROWS: u32 = 5000;

fn unlocked(takes: Takes) -> Format {
    // As text, or Excel would make 1 of the serial number 0001, and a date of 1/2.
    Format::new().set_unlocked().set_num_format(if takes == Takes::Words { "@" } else { "General" })
}

fn write_cell(page: &mut Worksheet, (row, column): (u32, u16), cell: &Cell) -> Result<(), XlsxError> {
    let fixed = Format::new().set_border(FormatBorder::Thin).set_background_color("#F2F2F2");
    match cell {
        Cell::Heading { name, unit } => {
            let text = if unit.is_empty() { name.clone() } else { format!("{name}, {unit}") };
            let format =
                fixed.set_bold().set_text_wrap().set_align(FormatAlign::Center).set_align(FormatAlign::VerticalCenter);
            page.write_string_with_format(row, column, text, &format)
        }
        Cell::Number(number) => {
            let decimals = "0".repeat(number.exponent.clamp(-30, 0).unsigned_abs() as usize);
            let shown = if decimals.is_empty() { "0".to_owned() } else { format!("0.{decimals}") };
            page.write_number_with_format(row, column, number.get(), &fixed.set_num_format(shown))
        }
        Cell::Label(text) => page.write_string_with_format(row, column, text, &fixed),
        Cell::Blank(takes) => page.write_blank(row, column, &unlocked(*takes).set_border(FormatBorder::Thin)),
    }
    .map(drop)
}

fn fill(page: &mut Worksheet, sheet: &Sheet, words: &Catalogue) -> Result<(), XlsxError> {
    let only_numbers = DataValidation::new()
        .allow_decimal_number(DataValidationRule::Between(-1e300, 1e300))
        .set_error_message(words.text(&msg!("blank-only-numbers")))?;
    // For each column: what it takes, its width, and each run of rows that takes numbers.
    let mut columns = BTreeMap::<u16, (Takes, usize, Vec<[u32; 2]>)>::new();
    for ((row, column), cell) in &sheet.cells() {
        write_cell(page, (*row, *column as u16), cell)?;
        let (takes, width, runs) = columns.entry(*column as u16).or_insert((Takes::Numbers, 12, Vec::new()));
        match (cell, runs.last_mut()) {
            (Cell::Heading { name, unit }, _) => *width = (name.chars().count() + unit.chars().count() + 5).max(*width),
            (Cell::Label(_) | Cell::Blank(Takes::Words), _) => *takes = Takes::Words,
            (_, Some([_, last])) if *last + 1 == *row => *last = *row,
            _ => runs.push([*row, *row]),
        }
    }
    let further = if sheet.is_one_table() { FURTHER_ROWS } else { 0 };
    // Readings may also go on to the right.
    page.set_column_range_format(
        0,
        u16::try_from(columns.len() + 200).unwrap_or(u16::MAX).min(16_383),
        &unlocked(Takes::Numbers),
    )?;
    for (column, (takes, width, runs)) in columns {
        page.set_column_width(column, width.min(30) as f64)?.set_column_format(column, &unlocked(takes))?;
        for [first, last] in runs {
            page.add_data_validation(first, column, (last + further).min((1 << 20) - 1), column, &only_numbers)?;
        }
    }
    if sheet.is_one_table() {
        page.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
    }
    let allowed = ProtectionOptions {
        format_cells: true,
        format_columns: true,
        format_rows: true,
        insert_rows: true,
        ..ProtectionOptions::default()
    };
    page.protect_with_options(&allowed);
    Ok(())
}

/// The sheets are by their names. One that has none gets the usual one.
pub fn write(sheets: &IndexMap<String, Sheet>, words: &Catalogue) -> Result<Vec<u8>, Message> {
    let mut book = Workbook::new();
    let make = |book: &mut Workbook| {
        // With no time in it, an untouched form can be told by its bytes.
        book.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
        for (name, sheet) in sheets {
            let name = if name.is_empty() { words.text(&msg!("blank-sheet")) } else { name.clone() };
            fill(book.add_worksheet().set_name(name)?, sheet, words)?;
        }
        book.save_to_buffer()
    };
    make(&mut book).map_err(|error| match error {
        XlsxError::SheetnameLengthExceeded(name)
        | XlsxError::SheetnameReused(name)
        | XlsxError::SheetnameContainsInvalidCharacter(name)
        | XlsxError::SheetnameStartsOrEndsWithApostrophe(name) => msg!("blank-sheet-name", name = name),
        _ => msg!("blank-no-room"),
    })
}
