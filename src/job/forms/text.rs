//! A blank form as a text table: UTF-8 with a mark, semicolons and decimal commas, unless the programme says otherwise.

use super::sheet::{Cell, Cells};
use crate::bench::Form;
use crate::data;
use crate::diagnostic::{Language, Result, Span, msg};
use crate::programme::{DataKeys, Layout, Located, Separator, Text};
use crate::source::{Files, Store};
use std::collections::BTreeMap;
use std::path::PathBuf;

fn spelt(cell: &Cell, mark: char, separator: Separator) -> String {
    let text = match cell {
        Cell::Heading { name, unit } if separator == Separator::Space => {
            let unit = if unit.is_empty() { String::new() } else { format!("[{}]", unit.replace(' ', "\u{a0}")) };
            name.replace(' ', "\u{a0}") + &unit
        }
        Cell::Heading { name, unit } if unit.is_empty() => name.clone(),
        Cell::Heading { name, unit } => format!("{name}, {unit}"),
        Cell::Label(text) if separator == Separator::Space => text.replace(' ', "\u{a0}"),
        Cell::Label(text) => text.clone(),
        Cell::Number(number) => return number.get().to_string().replace('.', &mark.to_string()),
        Cell::Blank(_) => String::new(),
    };
    // A leading space keeps Excel from taking a text for a formula.
    if text.starts_with(['=', '+', '-', '@']) { format!(" {text}") } else { text }
}

pub fn write(cells: &Cells, keys: &DataKeys, language: Language) -> Result<Vec<u8>> {
    let separator =
        keys.separator.unwrap_or(if language == Language::Ru { Separator::Semicolon } else { Separator::Comma });
    let mark = keys
        .decimal
        .map_or(if separator == Separator::Comma { '.' } else { language.decimal_mark() }, |own| own.letter());
    let mut rows: Vec<Vec<String>> = Vec::new();
    for ((row, column), cell) in cells {
        rows.resize(rows.len().max(*row as usize + 1), Vec::new());
        // Spaces cannot keep the place of an empty cell before a `range`.
        let filler = if separator == Separator::Space { "." } else { "" };
        rows[*row as usize].resize(*column as usize, filler.to_owned());
        rows[*row as usize].push(spelt(cell, mark, separator));
    }

    let mut bytes = "\u{feff}".as_bytes().to_vec();
    for row in rows {
        match data::delimiter(separator).filter(|_| row.len() > 1 || row.iter().any(|cell| !cell.is_empty())) {
            Some(delimiter) => {
                let mut writer = csv::WriterBuilder::new()
                    .delimiter(delimiter)
                    .terminator(csv::Terminator::CRLF)
                    .from_writer(&mut bytes);
                writer.write_record(&row).and_then(|()| Ok(writer.flush()?)).map_err(|_| msg!("internal-fault"))?;
            }
            None => bytes.extend((row.join(" ") + "\r\n").bytes()),
        }
    }
    Ok(bytes)
}

/// Whether `bytes` hold nothing but what a form of this plan would: no reading, and no reference value of their own.
pub fn is_blank(form: &Form, bytes: Vec<u8>) -> bool {
    let keys = DataKeys { file: Some(Located::new(Text("form".into()), Span::NOWHERE)), ..form.keys.clone() };
    let filled =
        bytes.split(|byte| *byte == b'\n').skip(1).flat_map(|line| line.split(|byte| b";\t".contains(byte)).skip(1));
    let remarks =
        form.keys.layout == Layout::Long && filled.into_iter().any(|cell| cell.iter().any(u8::is_ascii_digit));
    let files = Files::new(Store::Memory(BTreeMap::from([("form".to_owned(), bytes)])), PathBuf::new());
    let planned = |key: f64| form.checkpoints.iter().any(|point| point.get() == key);
    let table = data::read(&files, &keys, &form.columns, Span::NOWHERE);
    !remarks
        && form.keys.range.is_none()
        && !form.keys.split.is_journal
        && table.is_ok_and(|table| {
            table.rows == 0
                && table.skipped.is_empty()
                && table.blanks.iter().filter_map(|blank| blank.key).all(planned)
        })
}
