//! The zip archive that holds an xlsx, xlsb or ods workbook.

use crate::diagnostic::{Faults, Result, msg};
use crate::source::limits;
use quick_xml::events::{BytesStart, Event};
use std::io::{Cursor, Read};

pub struct Package<'a>(zip::ZipArchive<Cursor<&'a [u8]>>);

pub fn damaged<E>(_: E) -> Faults {
    msg!("workbook-damaged").into()
}

/// An attribute by its name without the prefix, which each writer chooses.
pub fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut all = element.attributes().flatten();
    all.find(|own| own.key.local_name().as_ref() == name).map(|own| own.value.into_owned())
}

/// Calls `visit` with each element of this name.
pub fn each_element(xml: &[u8], name: &str, mut visit: impl FnMut(&BytesStart)) {
    let text = String::from_utf8_lossy(xml);
    let mut reader = quick_xml::Reader::from_str(&text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(element) | Event::Empty(element)) if element.local_name().as_ref() == name => {
                visit(&element)
            }
            Ok(Event::Eof) | Err(_) => return,
            _ => {}
        }
    }
}

impl<'a> Package<'a> {
    /// None for a file that is no archive. It is unpacked into nothing first, since the sizes that it declares may be false.
    pub fn open(bytes: &'a [u8]) -> Result<Option<Package<'a>>> {
        let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Ok(None) };
        let mut left = limits::UNPACKED_BYTES as u64;
        for index in 0..archive.len() {
            let mut part = archive.by_index(index).map_err(damaged)?.take(left);
            left -= std::io::copy(&mut part, &mut std::io::sink()).map_err(damaged)?;
            if left == 0 {
                return Err(msg!("workbook-too-large", limit = limits::UNPACKED_BYTES / limits::MEGABYTE).into());
            }
        }
        Ok(Some(Package(archive)))
    }

    /// Empty if there is no such part.
    pub fn part(&mut self, name: &str) -> Vec<u8> {
        let mut bytes = Vec::new();
        if let Ok(mut part) = self.0.by_name(name) {
            _ = part.read_to_end(&mut bytes);
        }
        bytes
    }

    /// The part that the workbook's main one, `main`, refers to by this id.
    pub fn related(&mut self, main: &str, id: &str) -> Vec<u8> {
        let mut target = String::new();
        each_element(&self.part(&format!("xl/_rels/{main}.rels")), "Relationship", |element| {
            if attribute(element, "Id").is_some_and(|own| own == id) {
                target = attribute(element, "Target").unwrap_or_default();
            }
        });
        self.part(&target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned))
    }
}
