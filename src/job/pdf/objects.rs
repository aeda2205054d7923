//! PDF objects as digests that survive saving by another program. Object numbers, compression and the spelling of
//! numbers may change; kinds and values may not.

use crate::source::limits;
use lopdf::{Dictionary, Document, Object, ObjectId, Stream};
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};

pub type Hash = [u8; 32];

/// The keys that say how a stream is stored.
pub const STORAGE: [&str; 4] = ["Length", "Filter", "DecodeParms", "DL"];
/// Far deeper than anything that Typst writes.
pub const DEEPEST: usize = 40;

/// A walk over a document, which notes what it cannot accept.
pub struct Walk<'a> {
    pub document: &'a Document,
    pub foreign: BTreeSet<String>,
    /// None while an object is being digested, so that a cycle has no digest.
    known: BTreeMap<ObjectId, Option<Hash>>,
}

/// One digest of several parts, in which no part can pass for the end of another.
pub fn joined<T: AsRef<[u8]>>(kind: &str, parts: impl IntoIterator<Item = T>) -> Hash {
    let mut digest = Sha256::new_with_prefix(Sha256::digest(kind));
    for part in parts {
        digest.update((part.as_ref().len() as u64).to_le_bytes());
        digest.update(part);
    }
    digest.finalize().into()
}

/// A stream's bytes, if a viewer would decode it as we do. lopdf passes over a filter that it cannot make out.
pub fn decoded(stream: &Stream, limit: usize) -> Option<Vec<u8>> {
    let is_clear = stream.filters().is_ok() || !stream.dict.has(b"Filter");
    let is_plain = |parameters: &Object| match parameters {
        Object::Array(each) => each.iter().all(Object::is_null),
        Object::Dictionary(entries) => entries.iter().all(|(_, value)| value.as_i64().is_ok()),
        Object::Null => true,
        _ => false,
    };
    let understood = is_clear && stream.dict.get(b"DecodeParms").ok().is_none_or(is_plain);
    understood.then(|| stream.get_plain_content_with_limit(limit).ok()).flatten()
}

/// A JPEG picture as its file has it, out of any other filters around it.
fn jpeg(stream: &Stream) -> Option<Vec<u8>> {
    let mut filters = stream.filters().ok()?;
    filters.pop().filter(|last| last == b"DCTDecode" && !stream.dict.has(b"DecodeParms"))?;
    let mut outer = stream.clone();
    outer.dict.set("Filter", filters.into_iter().map(|name| Object::Name(name.into())).collect::<Vec<_>>());
    decoded(&outer, limits::FILE_BYTES)
}

impl<'a> Walk<'a> {
    pub fn new(document: &'a Document) -> Self {
        Walk { document, foreign: BTreeSet::new(), known: BTreeMap::new() }
    }

    pub fn refuse(&mut self, path: impl Into<String>) {
        self.foreign.insert(path.into());
    }

    /// The object itself. A reference to nothing is refused, because a viewer may find what lopdf did not.
    pub fn resolved(&mut self, object: &'a Object, path: &str) -> Option<&'a Object> {
        let found = self.document.dereference(object).ok().map(|(_, object)| object);
        if found.is_none() {
            self.refuse(path);
        }
        found.filter(|object| !object.is_null())
    }

    pub fn get(&mut self, entries: &'a Dictionary, key: &str) -> Option<&'a Object> {
        self.resolved(entries.get(key.as_bytes()).ok()?, key)
    }

    /// An object that must be a dictionary.
    pub fn entries(&mut self, object: &'a Object, path: &str) -> Option<&'a Dictionary> {
        self.resolved(object, path)?.as_dict().map_err(|_| self.refuse(path)).ok()
    }

    pub fn dictionary(&mut self, entries: &'a Dictionary, key: &str) -> Option<&'a Dictionary> {
        self.entries(entries.get(key.as_bytes()).ok()?, key)
    }

    /// The items of an entry that must be an array, if it is there.
    pub fn items(&mut self, entries: &'a Dictionary, key: &str) -> &'a [Object] {
        let array = self.get(entries, key).and_then(|array| array.as_array().map_err(|_| self.refuse(key)).ok());
        array.map_or(&[], Vec::as_slice)
    }

    /// Whether an entry is this name.
    pub fn is(&mut self, entries: &'a Dictionary, key: &str, name: &str) -> bool {
        self.get(entries, key).and_then(|found| found.as_name().ok()) == Some(name.as_bytes())
    }

    /// Refuses each key that is not listed.
    pub fn only(&mut self, entries: &'a Dictionary, path: &str, allowed: &[&str]) {
        for (key, value) in entries {
            let key = String::from_utf8_lossy(key);
            if !allowed.contains(&&*key) && !value.is_null() {
                self.refuse(format!("{path}/{key}"));
            }
        }
    }

    /// From now on a reference to this page stands for its number, and not for all that it holds.
    pub fn number_page(&mut self, id: ObjectId, number: usize) {
        self.known.insert(id, Some(joined("page", [number.to_string()])));
    }

    /// None if the object cannot be read to its end.
    pub fn digest(&mut self, object: &Object) -> Option<Hash> {
        self.digest_at(object, 0)
    }

    fn digest_at(&mut self, object: &Object, depth: usize) -> Option<Hash> {
        let depth = (depth < DEEPEST).then_some(depth + 1)?;
        Some(match object {
            Object::Reference(id) => {
                if let Some(known) = self.known.get(id) {
                    return *known;
                }
                self.known.insert(*id, None);
                let digest = self.digest_at(self.document.get_object(*id).ok()?, depth);
                self.known.insert(*id, digest);
                digest?
            }
            Object::Null => joined("null", [""]),
            Object::Boolean(flag) => joined("flag", [flag.to_string()]),
            Object::Integer(whole) => joined("whole", [whole.to_le_bytes()]),
            Object::Real(real) => number(*real),
            Object::Name(bytes) => joined("name", [bytes]),
            Object::String(bytes, _) => joined("string", [bytes]),
            Object::Array(items) => {
                joined("array", items.iter().map(|item| self.digest_at(item, depth)).collect::<Option<Vec<_>>>()?)
            }
            Object::Dictionary(entries) => self.digest_entries(entries, &[], depth)?,
            Object::Stream(stream) => {
                let (kind, bytes) = match decoded(stream, limits::FILE_BYTES) {
                    Some(bytes) => ("stream", bytes),
                    None => ("jpeg", jpeg(stream)?),
                };
                joined(kind, [&self.digest_entries(&stream.dict, &STORAGE, depth)?[..], &bytes])
            }
        })
    }

    fn digest_entries(&mut self, entries: &Dictionary, except: &[&str], depth: usize) -> Option<Hash> {
        let counted = entries.iter().filter(|(key, _)| !except.iter().any(|own| own.as_bytes() == *key));
        let sorted: BTreeMap<_, _> = counted.filter(|(_, value)| !value.is_null()).collect();
        let each = sorted.into_iter().map(|(key, value)| Some([&key[..], &self.digest_at(value, depth)?].concat()));
        Some(joined("dictionary", each.collect::<Option<Vec<_>>>()?))
    }
}

/// A length keeps a thousandth of a point. A factor under one keeps more, because it multiplies lengths.
fn number(value: f64) -> Hash {
    let steps = if value.abs() < 1.0 { 1e5 } else { 1e3 };
    joined("number", [((value * steps).round() / steps + 0.0).to_le_bytes()])
}
