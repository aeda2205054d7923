//! The attached files.

use super::objects::{STORAGE, Walk, decoded};
use crate::diagnostic::{Result, msg};
use crate::source::limits;
use lopdf::{Dictionary, Document, Object};
use std::collections::BTreeMap;

const MOST_BRANCHES: usize = 10_000;
const NAMES: [&str; 3] = ["UF", "F", "Desc"];

/// An attachment, and the key under which the document lists it.
struct Entry<'a> {
    key: &'a Object,
    file: &'a Dictionary,
}

fn entries<'a>(walk: &mut Walk<'a>, root: &'a Dictionary) -> Option<Vec<Entry<'a>>> {
    let top = walk.dictionary(root, "Names").and_then(|names| walk.dictionary(names, "EmbeddedFiles"));
    let (mut pending, mut found) = (Vec::from_iter(top), Vec::new());
    for _ in 0..MOST_BRANCHES {
        let Some(branch) = pending.pop() else { return Some(found) };
        walk.only(branch, "EmbeddedFiles", &["Kids", "Names", "Limits"]);
        for kid in walk.items(branch, "Kids").iter().take(MOST_BRANCHES - pending.len().min(MOST_BRANCHES)) {
            pending.push(walk.entries(kid, "EmbeddedFiles")?);
        }
        for pair in walk.items(branch, "Names").chunks(2).take(MOST_BRANCHES + 1) {
            let (key, file) = (walk.resolved(&pair[0], "EmbeddedFiles")?, walk.entries(pair.get(1)?, "EmbeddedFiles")?);
            found.push(Entry { key, file });
        }
        if found.len() > MOST_BRANCHES {
            break;
        }
    }
    None
}

/// The text of a name, which Typst writes in UTF-8 where a viewer expects bytes.
fn spellings(name: &Object) -> [Option<String>; 2] {
    [lopdf::decode_text_string(name).ok(), name.as_str().ok().and_then(|bytes| String::from_utf8(bytes.into()).ok())]
}

impl<'a> Entry<'a> {
    fn name(&self, walk: &mut Walk<'a>) -> Option<String> {
        lopdf::decode_text_string(NAMES.iter().find_map(|key| walk.get(self.file, key))?).ok()
    }

    fn bytes(&self, walk: &mut Walk<'a>, limit: usize) -> Option<Vec<u8>> {
        let streams = walk.dictionary(self.file, "EF")?;
        decoded(["F", "UF"].iter().find_map(|key| walk.get(streams, key))?.as_stream().ok()?, limit)
    }

    /// A file has several names and streams, and viewers choose among them. They must all agree.
    fn is_one_file(&self, walk: &mut Walk<'a>, left: &mut usize) -> Option<()> {
        walk.only(self.file, "Filespec", &[&NAMES[..], &["Type", "EF", "AFRelationship"]].concat());
        let name = self.name(walk);
        let mut names = NAMES.iter().filter_map(|key| walk.get(self.file, key)).chain([self.key]);
        names.all(|other| spellings(other).contains(&name)).then_some(())?;

        let (bytes, streams) = (self.bytes(walk, *left)?, walk.dictionary(self.file, "EF")?);
        *left = left.checked_sub(bytes.len())?;
        walk.only(streams, "Filespec/EF", &["F", "UF"]);
        for key in ["F", "UF"] {
            let Some(stream) = walk.get(streams, key) else { continue };
            let stream = stream.as_stream().ok()?;
            walk.only(&stream.dict, "EmbeddedFile", &[&STORAGE[..], &["Type", "Subtype", "Params"]].concat());
            if let Some(parameters) = walk.dictionary(&stream.dict, "Params") {
                walk.only(parameters, "EmbeddedFile/Params", &["Size", "CreationDate", "ModDate", "CheckSum"]);
            }
            (decoded(stream, bytes.len())? == bytes).then_some(())?;
        }
        Some(())
    }
}

/// The attachments that a viewer lists, by name.
pub fn attachments(document: &Document) -> Result<BTreeMap<String, Vec<u8>>> {
    let read = || {
        let mut walk = Walk::new(document);
        let root = walk.dictionary(&document.trailer, "Root")?;
        let (mut found, mut left) = (BTreeMap::new(), limits::PROJECT_BYTES);
        for entry in entries(&mut walk, root)? {
            let bytes = entry.bytes(&mut walk, left)?;
            left = left.saturating_sub(bytes.len());
            // Two files of one name would let a viewer show one while we check the other.
            found.insert(entry.name(&mut walk)?, bytes).is_none().then_some(())?;
        }
        Some(found)
    };
    read().ok_or_else(|| msg!("pdf-unreadable").into())
}

/// Refuses any file that a viewer could show and [`attachments`] does not give.
pub fn audit<'a>(walk: &mut Walk<'a>, root: &'a Dictionary) {
    let (listed, mut left) = (entries(walk, root).unwrap_or_default(), limits::PROJECT_BYTES);
    for entry in &listed {
        if entry.is_one_file(walk, &mut left).is_none() {
            let name = entry.name(walk).unwrap_or_default();
            walk.refuse(format!("EmbeddedFiles/{name}"));
        }
    }
    for associated in walk.items(root, "AF") {
        let file = walk.entries(associated, "Root/AF");
        if !listed.iter().any(|entry| Some(entry.file) == file) {
            walk.refuse("Root/AF");
        }
    }
}
