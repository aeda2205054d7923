//! A made-up sheet, and the files that it is saved as.

use crate::source::cell_address;
use std::io::{Cursor, Write};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Cell {
    #[default]
    Empty,
    Text(String),
    /// With a decimal point, and the unit that it is shown with.
    Number(String, &'static str),
    /// Merged with the cell to its left, or with the one above.
    FromLeft,
    FromAbove,
}

pub type Rows = Vec<Vec<Cell>>;

pub fn text(words: impl Into<String>) -> Cell {
    Cell::Text(words.into())
}

pub fn number(digits: impl ToString) -> Cell {
    Cell::Number(digits.to_string(), "")
}

pub fn turned(rows: &Rows) -> Rows {
    let turn = |cell: Option<&Cell>| match cell {
        Some(Cell::FromLeft) => Cell::FromAbove,
        Some(Cell::FromAbove) => Cell::FromLeft,
        other => other.cloned().unwrap_or_default(),
    };
    (0..rows.iter().map(Vec::len).max().unwrap())
        .map(|column| rows.iter().map(|row| turn(row.get(column))).collect())
        .collect()
}

/// As Excel saves it: every row padded to the same length, and a merged cell's text in its corner.
pub fn delimited(rows: &Rows, separator: u8, mark: &str) -> Vec<u8> {
    let width = rows.iter().map(Vec::len).max().unwrap();
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
    for row in rows {
        let spelt = (0..width).map(|column| match row.get(column) {
            Some(Cell::Text(words)) => words.clone(),
            Some(Cell::Number(digits, unit)) => format!("{} {unit}", digits.replace('.', mark)).trim().to_owned(),
            _ => String::new(),
        });
        writer.write_record(spelt).unwrap();
    }
    writer.into_inner().unwrap()
}

/// The units that a cell's format may show, by the number of its style.
const UNITS: [&str; 3] = ["", "кПа", "МПа"];

fn worksheet(rows: &Rows) -> String {
    let (mut cells, mut merged) = (String::new(), String::new());
    for (row, line) in rows.iter().zip(1..) {
        cells += &format!("<row r='{line}'>");
        for (at, cell) in row.iter().enumerate() {
            let address = cell_address(line, at as u32 + 1);
            cells += &match cell {
                Cell::Text(words) => format!("<c r='{address}' t='inlineStr'><is><t>{words}</t></is></c>"),
                Cell::Number(digits, unit) => format!(
                    "<c r='{address}' s='{}'><v>{digits}</v></c>",
                    UNITS.iter().position(|own| own == unit).unwrap()
                ),
                _ => continue,
            };
            let right = row[at + 1..].iter().take_while(|next| **next == Cell::FromLeft).count() as u32;
            let down =
                rows[line as usize..].iter().take_while(|next| next.get(at) == Some(&Cell::FromAbove)).count() as u32;
            if right + down > 0 {
                merged += &format!("<mergeCell ref='{address}:{}'/>", cell_address(line + down, at as u32 + 1 + right));
            }
        }
        cells += "</row>";
    }
    format!("<worksheet><sheetData>{cells}</sheetData><mergeCells>{merged}</mergeCells></worksheet>")
}

/// Each sheet comes with whether it is hidden.
pub fn workbook(sheets: &[(Rows, bool)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, xml: String| {
        archive
            .start_file(
                name,
                zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
            )
            .unwrap();
        archive.write_all(xml.replace('\'', "\"").as_bytes()).unwrap();
    };
    let (mut listed, mut related) = (String::new(), String::new());
    for ((rows, is_hidden), id) in sheets.iter().zip(1..) {
        let state = if *is_hidden { "hidden" } else { "visible" };
        listed += &format!("<sheet name='Лист{id}' sheetId='{id}' state='{state}' r:id='r{id}'/>");
        related +=
            &format!("<Relationship Id='r{id}' Type='{RELATIONS}/worksheet' Target='worksheets/sheet{id}.xml'/>");
        add(&format!("xl/worksheets/sheet{id}.xml"), worksheet(rows));
    }
    add(
        "_rels/.rels",
        format!(
            "<Relationships><Relationship Id='r1' Type='{RELATIONS}/officeDocument' Target='xl/workbook.xml'/></Relationships>"
        ),
    );
    add("xl/workbook.xml", format!("<workbook xmlns:r='{RELATIONS}'><sheets>{listed}</sheets></workbook>"));
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{related}</Relationships>"));
    let formats: String = (1..3)
        .map(|style| format!("<numFmt numFmtId='20{style}' formatCode='0.0&quot; {}&quot;'/>", UNITS[style]))
        .collect();
    let styles = "<xf numFmtId='0'/><xf numFmtId='201'/><xf numFmtId='202'/>";
    add("xl/styles.xml", format!("<styleSheet><numFmts>{formats}</numFmts><cellXfs>{styles}</cellXfs></styleSheet>"));
    archive.finish().unwrap().into_inner()
}

const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
