//! What calamine does not tell of a sheet, and each format's own module finds out.

use calamine::Dimensions;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A row and a column of a sheet, from 0.
pub type Address = (u32, u32);

#[derive(Debug, Default)]
pub struct Survey {
    pub merged: Vec<Dimensions>,
    /// The code of each number's format, unless that is the general one.
    pub formats: BTreeMap<Address, Rc<str>>,
    /// The first and the last row of each hidden run.
    pub hidden: Vec<[u32; 2]>,
    /// The same for columns.
    pub hidden_columns: Vec<[u32; 2]>,
    /// Formulas that were saved without a value.
    pub uncomputed: Vec<Address>,
}

/// The formats of a binary workbook, where a cell names a style and the style a format.
#[derive(Default)]
pub struct Styles {
    pub codes: BTreeMap<u16, Rc<str>>,
    pub formats: Vec<u16>,
}

impl Styles {
    /// With the formats of numbers that every workbook has without listing them (ECMA-376, 18.8.30).
    pub fn built_in() -> Styles {
        let codes = [(2, "0.00"), (4, "#,##0.00"), (9, "0%"), (10, "0.00%")].map(|(id, code)| (id, code.into()));
        Styles { codes: codes.into(), formats: Vec::new() }
    }

    pub fn note(&self, survey: &mut Survey, at: Address, style: usize) {
        survey.formats.extend(self.formats.get(style).and_then(|id| self.codes.get(id)).map(|code| (at, code.clone())));
    }
}

/// A little-endian number of so many bytes; 0 past the end of a damaged record.
pub fn number_at(bytes: &[u8], offset: usize, size: usize) -> u32 {
    bytes.get(offset..offset + size).map_or(0, |own| own.iter().rev().fold(0, |sum, byte| sum << 8 | u32::from(*byte)))
}

/// So many UTF-16 letters.
pub fn wide_text(bytes: &[u8], offset: usize, letters: usize) -> String {
    let pairs = bytes.get(offset..).unwrap_or_default().chunks_exact(2).take(letters);
    String::from_utf16_lossy(&pairs.map(|pair| u16::from_le_bytes([pair[0], pair[1]])).collect::<Vec<_>>())
}
