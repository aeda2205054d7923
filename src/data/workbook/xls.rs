//! What calamine does not tell of an xls sheet: the formats of its numbers, and its hidden cells ([MS-XLS], 2.4).

use super::survey::{Styles, Survey, number_at, wide_text};
use std::io::{Cursor, Read};

const FORMULA: u32 = 0x0006;
const END: u32 = 0x000a;
const COLUMNS: u32 = 0x007d;
const SHEET: u32 = 0x0085;
const NUMBERS: u32 = 0x00bd;
const STYLE: u32 = 0x00e0;
const NUMBER: u32 = 0x0203;
const ROW: u32 = 0x0208;
const SHORT_NUMBER: u32 = 0x027e;
const FORMAT: u32 = 0x041e;
const EXCEL_97: u32 = 0x0600;

/// The kind and the body of each record, up to the end of the part that starts here.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u32, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (number_at(stream, 0, 2), number_at(stream, 2, 2) as usize);
        let body = stream.get(4..4 + length).filter(|_| kind != END)?;
        stream = &stream[4 + length..];
        Some((kind, body))
    })
}

fn format_code(body: &[u8], version: u32) -> String {
    let narrow = |offset: usize| body.iter().skip(offset).map(|byte| char::from(*byte)).collect();
    match (version, number_at(body, 4, 1) & 1) {
        (EXCEL_97, 1) => wide_text(body, 5, number_at(body, 2, 2) as usize),
        (EXCEL_97, _) => narrow(5),
        _ => narrow(3),
    }
}

pub fn survey(bytes: &[u8], sheet: usize) -> Option<Survey> {
    let (mut file, mut stream) = (cfb::CompoundFile::open(Cursor::new(bytes)).ok()?, Vec::new());
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name))?;
    file.open_stream(name).ok()?.take(bytes.len() as u64).read_to_end(&mut stream).ok()?;

    let (mut styles, mut starts, version) = (Styles::built_in(), Vec::new(), number_at(&stream, 4, 2));
    for (kind, body) in records(&stream) {
        match kind {
            SHEET => starts.push(number_at(body, 0, 4) as usize),
            STYLE => styles.formats.push(number_at(body, 2, 2) as u16),
            FORMAT => _ = styles.codes.insert(number_at(body, 0, 2) as u16, format_code(body, version).into()),
            _ => {}
        }
    }

    let mut survey = Survey::default();
    for (kind, body) in records(stream.get(*starts.get(sheet)?..)?) {
        let (row, column) = (number_at(body, 0, 2), number_at(body, 2, 2));
        match kind {
            ROW if number_at(body, 12, 1) & 0x20 != 0 => survey.hidden.push([row; 2]),
            COLUMNS if number_at(body, 8, 1) & 1 != 0 => {
                survey.hidden_columns.push([0, 2].map(|at| number_at(body, at, 2)))
            }
            NUMBER | SHORT_NUMBER | FORMULA => styles.note(&mut survey, (row, column), number_at(body, 4, 2) as usize),
            NUMBERS => {
                for (cell, column) in body.get(4..)?.chunks_exact(6).zip(column..) {
                    styles.note(&mut survey, (row, column), number_at(cell, 0, 2) as usize);
                }
            }
            _ => {}
        }
    }
    Some(survey)
}
