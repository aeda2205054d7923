//! What a page shows, as a digest that survives saving by another program.
//!
//! Object numbers, compression, the spelling of numbers and the names of resources may all change. The drawing
//! operators, and the fonts and pictures that they use, may not.

use crate::source::limits;
use lopdf::content::Content;
use lopdf::{Dictionary, Document, Object, ObjectId};
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;

type Hash = [u8; 32];

/// Keys that say how an object is stored, or where it hangs, and not what it shows.
const STORAGE: [&[u8]; 9] =
    [b"Length", b"Length1", b"Filter", b"DecodeParms", b"DL", b"Parent", b"P", b"Metadata", b"StructParents"];
const DEEPEST: usize = 40;

struct Digester<'a> {
    document: &'a Document,
    known: BTreeMap<ObjectId, Hash>,
}

impl<'a> Digester<'a> {
    fn object(&mut self, object: &Object, depth: usize, out: &mut Sha256) {
        match object {
            _ if depth > DEEPEST => out.update(b"deep"),
            Object::Reference(id) => {
                if !self.known.contains_key(id) {
                    // The placeholder ends a cycle.
                    self.known.insert(*id, Hash::default());
                    let digest = self.whole(self.document.get_object(*id).unwrap_or(&Object::Null), depth + 1);
                    self.known.insert(*id, digest);
                }
                out.update(self.known[id]);
            }
            // Hashed apart, so that it is the same whether it is written in place or referred to.
            _ => out.update(self.whole(object, depth + 1)),
        }
    }

    fn whole(&mut self, object: &Object, depth: usize) -> Hash {
        let mut out = Sha256::new();
        match object {
            Object::Integer(_) | Object::Real(_) => {
                out.update(((f64::from(object.as_float().unwrap_or(0.0)) * 1e3).round() as i64).to_le_bytes())
            }
            Object::Name(bytes) | Object::String(bytes, _) => out.update([b"s", &bytes[..]].concat()),
            Object::Array(items) => items.iter().for_each(|item| self.object(item, depth, &mut out)),
            Object::Dictionary(entries) => self.entries(entries, depth, &mut out),
            Object::Stream(stream) => {
                self.entries(&stream.dict, depth, &mut out);
                out.update(stream.get_plain_content_with_limit(limits::FILE_BYTES).as_ref().unwrap_or(&stream.content));
            }
            Object::Reference(_) => self.object(object, depth, &mut out),
            Object::Boolean(flag) => out.update([u8::from(*flag)]),
            Object::Null => {}
        }
        out.finalize().into()
    }

    fn entries(&mut self, entries: &Dictionary, depth: usize, out: &mut Sha256) {
        let sorted: BTreeMap<_, _> = entries.iter().filter(|(key, _)| !STORAGE.contains(&key.as_slice())).collect();
        for (key, value) in sorted {
            out.update(key);
            self.object(value, depth, out);
        }
    }

    /// A page's attribute, which it may inherit.
    fn attribute(&self, page: &'a Dictionary, key: &[u8]) -> Option<&'a Object> {
        let above = |node: &&'a Dictionary| node.get_deref(b"Parent", self.document).ok()?.as_dict().ok();
        std::iter::successors(Some(page), above).take(DEEPEST).find_map(|node| node.get_deref(key, self.document).ok())
    }

    fn page(&mut self, id: ObjectId) -> Option<Hash> {
        let (document, mut out) = (self.document, Sha256::new());
        let page = document.get_dictionary(id).ok()?;
        let (sheet, upright) = (self.attribute(page, b"MediaBox")?, Object::Integer(0));
        let notes = page
            .get_deref(b"Annots", document)
            .ok()
            .filter(|notes| notes.as_array().is_ok_and(|notes| !notes.is_empty()));
        let frame = [
            Some(sheet),
            self.attribute(page, b"CropBox").or(Some(sheet)),
            self.attribute(page, b"Rotate").or(Some(&upright)),
            notes,
        ];
        frame.into_iter().flatten().for_each(|part| self.object(part, 0, &mut out));
        let resources = self.attribute(page, b"Resources").and_then(|resources| resources.as_dict().ok());
        let content =
            Content::decode_strict(&document.get_page_content_with_limit(id, limits::FILE_BYTES).ok()?).ok()?;
        for operation in &content.operations {
            out.update(&operation.operator);
            let kind: &[u8] = match operation.operator.as_str() {
                "Tf" => b"Font",
                "Do" => b"XObject",
                "gs" => b"ExtGState",
                "cs" | "CS" => b"ColorSpace",
                "scn" | "SCN" => b"Pattern",
                "sh" => b"Shading",
                _ => b"",
            };
            let named = resources.and_then(|all| all.get_deref(kind, document).ok()?.as_dict().ok());
            for operand in &operation.operands {
                let resource = operand.as_name().ok().and_then(|name| named?.get(name).ok());
                self.object(resource.unwrap_or(operand), 0, &mut out);
            }
        }
        Some(out.finalize().into())
    }
}

/// A digest of each page; none for one that cannot be read.
pub fn digests(document: &Document) -> Vec<Option<Hash>> {
    let mut digester = Digester { document, known: BTreeMap::new() };
    document.get_pages().into_values().map(|id| digester.page(id)).collect()
}
