//! What calamine does not tell of an xlsb sheet: the formats of its numbers, and its hidden cells ([MS-XLSB], 2.4).

use super::package::Package;
use super::survey::{Styles, Survey, number_at, wide_text};

const ROW: usize = 0;
const FORMAT: usize = 44;
const STYLE: usize = 47;
const COLUMNS: usize = 60;
const SHEET: usize = 156;
const CELL_STYLES: usize = 617;

/// A number in groups of seven bits.
fn take_number(stream: &mut &[u8]) -> Option<usize> {
    let length = stream.iter().take(4).position(|byte| byte & 0x80 == 0)? + 1;
    let number = stream[..length].iter().rev().fold(0, |sum, byte| sum << 7 | usize::from(byte & 0x7f));
    *stream = &stream[length..];
    Some(number)
}

/// The kind and the body of each record.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (take_number(&mut stream)?, take_number(&mut stream)?);
        let (body, rest) = stream.split_at_checked(length)?;
        stream = rest;
        Some((kind, body))
    })
}

fn styles(package: &mut Package) -> Styles {
    let (mut styles, mut of_cells) = (Styles::built_in(), false);
    for (kind, body) in records(&package.part("xl/styles.bin")) {
        match kind {
            FORMAT => {
                _ = styles
                    .codes
                    .insert(number_at(body, 0, 2) as u16, wide_text(body, 6, number_at(body, 2, 4) as usize).into())
            }
            CELL_STYLES => of_cells = true,
            STYLE if of_cells => styles.formats.push(number_at(body, 2, 2) as u16),
            _ => {}
        }
    }
    styles
}

pub fn survey(package: &mut Package, sheet: usize) -> Option<Survey> {
    let (styles, workbook) = (styles(package), package.part("xl/workbook.bin"));
    let (_, entry) = records(&workbook).filter(|(kind, _)| *kind == SHEET).nth(sheet)?;
    let cells = package.related("workbook.bin", &wide_text(entry, 12, number_at(entry, 8, 4) as usize));

    let (mut survey, mut row, mut column) = (Survey::default(), 0, 0u32);
    for (kind, body) in records(&cells) {
        // The short kinds of cell leave out their column, which follows that of the cell before.
        let style = match kind {
            ROW => {
                (row, column) = (number_at(body, 0, 4), u32::MAX);
                survey.hidden.extend((number_at(body, 11, 1) & 0x10 != 0).then_some([row; 2]));
                continue;
            }
            COLUMNS if number_at(body, 16, 1) & 1 != 0 => {
                survey.hidden_columns.push([0, 4].map(|at| number_at(body, at, 4)));
                continue;
            }
            1..=11 => {
                column = number_at(body, 0, 4);
                number_at(body, 4, 3)
            }
            12..=18 => {
                column = column.wrapping_add(1);
                number_at(body, 0, 3)
            }
            _ => continue,
        };
        styles.note(&mut survey, (row, column), style as usize);
    }
    Some(survey)
}
