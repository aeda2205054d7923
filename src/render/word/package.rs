//! The zip archive of a DOCX: its parts, their types, and how they refer to each other (ECMA-376, part 2).

use super::xml::{self, Element, element};
use crate::diagnostic::{Message, msg};
use indexmap::IndexMap;
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

pub const TYPES: &str = "[Content_Types].xml";
pub const WORD: &str = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
pub const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// The namespaces of all that we write into a part.
const NAMESPACES: [(&str, &str); 4] = [
    ("xmlns:w", WORD),
    ("xmlns:r", RELATIONS),
    ("xmlns:m", "http://schemas.openxmlformats.org/officeDocument/2006/math"),
    ("xmlns:wp", "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing"),
];

pub fn with_namespaces(root: Element) -> Element {
    NAMESPACES.iter().fold(root, |root, (name, address)| root.set(name, address))
}

/// The type of one of Word's parts, such as `styles`.
pub fn word_type(kind: &str) -> String {
    format!("application/vnd.openxmlformats-officedocument.wordprocessingml.{kind}+xml")
}

#[derive(Clone, Default)]
pub struct Package {
    /// By their names, which have no leading slash.
    pub parts: IndexMap<String, Vec<u8>>,
}

/// The part that lists what a part refers to. That of the whole package belongs to the name "".
fn relations_of(part: &str) -> String {
    let (folder, name) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
    format!("{folder}_rels/{name}.rels")
}

impl Package {
    pub fn new() -> Package {
        let types = element("Types").set("xmlns", "http://schemas.openxmlformats.org/package/2006/content-types");
        let usual = [("rels", "application/vnd.openxmlformats-package.relationships+xml"), ("xml", "application/xml")];
        let usual = usual.map(|(ending, kind)| element("Default").set("Extension", ending).set("ContentType", kind));
        Package { parts: IndexMap::from([(TYPES.to_owned(), types.with_all(usual).to_part())]) }
    }

    pub fn xml(&self, part: &str) -> Option<Element> {
        xml::parse(self.parts.get(part)?)
    }

    pub fn add(&mut self, part: &str, media_type: &str, bytes: Vec<u8>) {
        if self.parts.insert(part.to_owned(), bytes).is_none() {
            let entry = element("Override").set("PartName", format!("/{part}")).set("ContentType", media_type);
            let types = self.xml(TYPES).unwrap_or_default().with(entry);
            self.parts.insert(TYPES.to_owned(), types.to_part());
        }
    }

    /// Lets the part `from` refer to the part `to` by `id`.
    pub fn relate(&mut self, from: &str, id: &str, kind: &str, to: &str) {
        let name = relations_of(from);
        let empty =
            element("Relationships").set("xmlns", "http://schemas.openxmlformats.org/package/2006/relationships");
        let mut all = self.xml(&name).unwrap_or(empty);
        let folder = from.rfind('/').map_or("", |slash| &from[..=slash]);
        let target = to.strip_prefix(folder).map_or(format!("/{to}"), str::to_owned);
        if all.elements().all(|known| known.attribute("Id") != Some(id)) {
            all.push(element("Relationship").set("Id", id).set("Type", kind).set("Target", target));
            self.parts.insert(name, all.to_part());
        }
    }

    /// The parts of this kind that a part refers to. What lies outside the package is never among them.
    pub fn related(&self, from: &str, kind: &str) -> Vec<String> {
        let (all, folder) =
            (self.xml(&relations_of(from)).unwrap_or_default(), from.rfind('/').map_or("", |at| &from[..=at]));
        let is_wanted = |relation: &&Element| {
            relation.attribute("Type").is_some_and(|own| own.rsplit('/').next() == Some(kind))
                && relation.attribute("TargetMode") != Some("External")
        };
        let targets = all.elements().filter(is_wanted).filter_map(|relation| relation.attribute("Target"));
        let names = targets.map(|target| target.strip_prefix('/').map_or(format!("{folder}{target}"), str::to_owned));
        let names: indexmap::IndexSet<String> = names.filter(|name| self.parts.contains_key(name)).collect();
        names.into_iter().collect()
    }

    /// With no time and no system in it, so that the same parts give the same bytes anywhere.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Message> {
        let write = || {
            let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
            for (name, bytes) in &self.parts {
                let options = SimpleFileOptions::DEFAULT.system(zip::System::Unix);
                let stored = options.compression_method(zip::CompressionMethod::Stored);
                archive.start_file(name, if name.ends_with(".png") { stored } else { options })?;
                archive.write_all(bytes)?;
            }
            archive.finish().map(Cursor::into_inner)
        };
        write().map_err(|_| msg!("internal-fault"))
    }
}
