//! What a document has outside its pages, attachments and signatures.

use super::objects::{Hash, Walk, decoded, joined};
use crate::source::limits;
use lopdf::{Dictionary, Object};
use quick_xml::events::Event;
use std::collections::{BTreeMap, BTreeSet};

/// Beside `Root` and `Info`, the keys of a table of cross references.
const TRAILER: [&str; 12] =
    ["Root", "Info", "ID", "Size", "Prev", "Type", "W", "Index", "Length", "Filter", "DecodeParms", "DL"];
/// These must be as our own build has them, unless saving has dropped them.
const COMPARED: [&str; 4] = ["Lang", "ViewerPreferences", "PageLabels", "OutputIntents"];
/// These have readers of their own.
const READ_APART: [&str; 8] = ["Pages", "Names", "AF", "Outlines", "Metadata", "AcroForm", "Perms", "DSS"];
/// What saving may set, and a reader never sees as content.
const FREE: [&str; 5] = ["Type", "Version", "Extensions", "PageMode", "PageLayout"];
const FREE_PROPERTIES: [&str; 5] = ["Producer", "Creator", "CreationDate", "ModDate", "Trapped"];
const BOOKMARK: [&str; 9] = ["Type", "Title", "Dest", "Count", "Parent", "Prev", "Next", "First", "Last"];

type Parts = BTreeMap<String, Hash>;

pub fn parts(walk: &mut Walk) -> Parts {
    let (trailer, mut parts) = (&walk.document.trailer, Parts::new());
    walk.only(trailer, "Trailer", &TRAILER);
    if let Some(properties) = walk.dictionary(trailer, "Info") {
        read_properties(walk, properties, &mut parts);
    }
    let Some(root) = walk.dictionary(trailer, "Root") else { return parts };
    walk.only(root, "Root", &[&COMPARED[..], &READ_APART, &FREE].concat());

    let mut digests: Vec<(String, Option<Hash>)> = Vec::new();
    for key in COMPARED {
        digests.extend(walk.get(root, key).map(|part| (format!("Root/{key}"), walk.digest(part))));
    }
    if let Some(names) = walk.dictionary(root, "Names") {
        walk.only(names, "Root/Names", &["Dests", "EmbeddedFiles"]);
        digests.extend(walk.get(names, "Dests").map(|places| ("Root/Names/Dests".into(), walk.digest(places))));
    }
    if let Some(top) = root.get(b"Outlines").ok().filter(|top| !top.is_null()) {
        digests.push(("Root/Outlines".into(), bookmarks(walk, top)));
    }
    if let Some(metadata) = walk.get(root, "Metadata") {
        let packet = metadata.as_stream().ok().and_then(|stream| decoded(stream, limits::FILE_BYTES));
        match packet.and_then(|packet| descriptions(&packet)) {
            Some(texts) => digests.extend(texts.into_iter().map(|(path, text)| (path, Some(joined("text", [text]))))),
            None => walk.refuse("Root/Metadata"),
        }
    }
    for (path, digest) in digests {
        match digest {
            Some(digest) => _ = parts.insert(path, digest),
            None => walk.refuse(path),
        }
    }
    parts
}

/// A viewer shows the title in its window, and the other properties on request.
fn read_properties<'a>(walk: &mut Walk<'a>, properties: &'a Dictionary, parts: &mut Parts) {
    for (key, value) in properties {
        let key = String::from_utf8_lossy(key);
        let path = format!("Info/{key}");
        let Some(value) = walk.resolved(value, &path).filter(|_| !FREE_PROPERTIES.contains(&&*key)) else { continue };
        match lopdf::decode_text_string(value) {
            Ok(text) if text.is_empty() => {}
            Ok(text) => _ = parts.insert(path, joined("text", [text])),
            Err(_) => walk.refuse(path),
        }
    }
}

/// The title, authors and description in an XMP packet, which some viewers prefer to `Info`.
fn descriptions(packet: &[u8]) -> Option<BTreeMap<String, String>> {
    let mut reader = quick_xml::Reader::from_str(std::str::from_utf8(packet).ok()?);
    let (mut texts, mut open) = (BTreeMap::<String, String>::new(), Vec::<String>::new());
    loop {
        let text = match reader.read_event().ok()? {
            Event::Eof => break,
            Event::Start(element) => {
                open.push(element.local_name().as_ref().to_owned());
                continue;
            }
            Event::End(_) => {
                open.pop();
                continue;
            }
            Event::Text(text) => text.to_string(),
            Event::CData(text) => text.to_string(),
            Event::GeneralRef(name) => quick_xml::escape::unescape(&format!("&{};", &*name)).ok()?.into_owned(),
            _ => continue,
        };
        // The packet's own schemas are described far deeper than the document is.
        let property = open.iter().take(4).find(|name| ["title", "creator", "description"].contains(&name.as_str()));
        if let Some(name) = property {
            texts.entry(format!("Root/Metadata/{name}")).or_default().extend(text.split_whitespace());
        }
    }
    texts.retain(|_, text| !text.is_empty());
    Some(texts)
}

/// The bookmarks in reading order. They are a linked list, too long for a recursive digest.
fn bookmarks<'a>(walk: &mut Walk<'a>, top: &'a Object) -> Option<Hash> {
    let (mut pending, mut seen, mut digests) = (vec![(top, 0usize)], BTreeSet::new(), Vec::new());
    let mut referred = BTreeSet::new();
    while let Some((bookmark, depth)) = pending.pop() {
        if bookmark.as_reference().is_ok_and(|id| !seen.insert(id)) {
            return None;
        }
        let entries = walk.entries(bookmark, "Root/Outlines")?;
        walk.only(entries, "Root/Outlines", &BOOKMARK);
        let title =
            walk.get(entries, "Title").map_or(Some(String::new()), |text| lopdf::decode_text_string(text).ok())?;
        let place = walk.digest(entries.get(b"Dest").unwrap_or(&Object::Null))?;
        digests.push(joined("bookmark", [&depth.to_le_bytes()[..], title.as_bytes(), &place]));

        let linked = |key: &str| entries.get(key.as_bytes()).ok().filter(|other| !other.is_null());
        referred
            .extend(["Parent", "Prev", "Last"].into_iter().filter_map(linked).map(|other| other.as_reference().ok()));
        pending.extend(linked("Next").map(|next| (next, depth)));
        pending.extend(linked("First").map(|first| (first, depth + 1)));
    }
    referred.iter().all(|id| id.is_some_and(|id| seen.contains(&id))).then(|| joined("bookmarks", digests))
}
