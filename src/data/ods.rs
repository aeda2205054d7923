//! What calamine does not tell of an OpenDocument sheet: merged cells, percentages, errors, and its true size.

use super::grid::too_large;
use crate::diagnostic::{Result, msg};
use crate::source::limits;
use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};
use std::collections::BTreeSet;

#[derive(Debug, Default)]
pub struct Sheet {
    pub merged: Vec<Dimensions>,
    pub percents: BTreeSet<(u32, u32)>,
    pub errors: Vec<(u32, u32)>,
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    element.try_get_attribute(name).ok().flatten().map(|attribute| attribute.value.into_owned())
}

fn count(element: &BytesStart, name: &str) -> u32 {
    attribute(element, name).and_then(|text| text.parse().ok()).unwrap_or(1).max(1)
}

/// Reads `content.xml`. A few bytes of it can repeat a cell a billion times, so this runs before calamine.
pub fn survey(content: &str) -> Result<Vec<Sheet>> {
    let (mut reader, mut sheets) = (quick_xml::Reader::from_str(content), Vec::<Sheet>::new());
    let (mut row, mut height, mut column) = (0u32, 0u32, 0u32);
    let (mut earlier, mut extent, mut bytes, mut copies) = (0u64, (0u64, 0u64), 0u64, 1u64);
    loop {
        let element = match reader.read_event().map_err(|_| msg!("workbook-damaged"))? {
            Event::Eof if bytes > limits::FILE_BYTES as u64 => return Err(too_large()),
            Event::Eof => return Ok(sheets),
            Event::Start(element) | Event::Empty(element) => element,
            Event::Text(text) => {
                bytes = bytes.saturating_add(copies.saturating_mul(text.trim().len() as u64));
                continue;
            }
            _ => continue,
        };
        match (element.name().0, sheets.last_mut()) {
            ("table:table", _) => {
                sheets.push(Sheet::default());
                (earlier, extent, row, height) = (earlier + extent.0 * extent.1, (0, 0), 0, 0);
            }
            ("table:table-row", _) => {
                (row, height, column) = (row.saturating_add(height), count(&element, "table:number-rows-repeated"), 0);
            }
            ("table:table-cell" | "table:covered-table-cell", Some(sheet)) => {
                let start = column;
                column = column.saturating_add(count(&element, "table:number-columns-repeated"));
                let Some(kind) = attribute(&element, "office:value-type").or(attribute(&element, "table:formula"))
                else {
                    continue;
                };
                let bottom = row.saturating_add(height);
                extent = (extent.0.max(u64::from(bottom)), extent.1.max(u64::from(column)));
                copies = u64::from(height) * u64::from(column - start);
                if earlier.saturating_add(extent.0 * extent.1) > limits::NUMBERS as u64 {
                    return Err(too_large());
                }
                let covered = (row..bottom).flat_map(|row| (start..column).map(move |column| (row, column)));
                if attribute(&element, "calcext:value-type").is_some_and(|kind| kind == "error") {
                    sheet.errors.extend(covered);
                } else if kind == "percentage" {
                    sheet.percents.extend(covered);
                }
                let below = count(&element, "table:number-rows-spanned") - 1;
                if below > 0 {
                    sheet.merged.push(Dimensions { start: (row, start), end: (row.saturating_add(below), start) });
                }
            }
            _ => {}
        }
    }
}
