//! The tree of pages, and what each page draws.

use super::objects::{DEEPEST, Hash, STORAGE, Walk, decoded, joined};
use super::syntax::is_plainly_spelt;
use crate::source::limits;
use lopdf::content::{Content, Operation};
use lopdf::{Dictionary, Object, ObjectId};
use std::collections::BTreeSet;

const INHERITED: [&str; 4] = ["Resources", "MediaBox", "CropBox", "Rotate"];
const BRANCH: [&str; 4] = ["Type", "Parent", "Kids", "Count"];
const LEAF: [&str; 11] = [
    "Type",
    "Parent",
    "Contents",
    "Annots",
    "Group",
    "UserUnit",
    "BleedBox",
    "TrimBox",
    "ArtBox",
    "Tabs",
    "StructParents",
];
const RESOURCES: [&str; 6] = ["Font", "XObject", "ExtGState", "ColorSpace", "Pattern", "Shading"];
const LINK: [&str; 10] = ["Type", "Subtype", "Rect", "QuadPoints", "Border", "F", "A", "Dest", "Contents", "P"];

/// The digest of what a page shows; none if it cannot be read.
#[derive(PartialEq)]
pub struct Page(pub Option<Hash>);

/// A page, under the branches from which it inherits.
pub struct Leaf<'a> {
    pub entries: &'a Dictionary,
    above: Vec<&'a Dictionary>,
}

#[derive(Default)]
struct Tree<'a> {
    leaves: Vec<Leaf<'a>>,
    seen: BTreeSet<ObjectId>,
}

/// The pages in order. Viewers differ on a tree whose types, counts or parents are wrong, so such a one is refused.
pub fn leaves<'a>(walk: &mut Walk<'a>, root: &'a Dictionary) -> Vec<Leaf<'a>> {
    let mut tree = Tree::default();
    if root.get(b"Pages").ok().and_then(|top| tree.descend(walk, top, None, &[])).is_none() {
        walk.refuse("Root/Pages");
    }
    tree.leaves
}

impl<'a> Tree<'a> {
    fn descend(
        &mut self,
        walk: &mut Walk<'a>,
        node: &'a Object,
        parent: Option<ObjectId>,
        above: &[&'a Dictionary],
    ) -> Option<()> {
        let id = node.as_reference().ok().filter(|id| above.len() < DEEPEST && self.seen.insert(*id))?;
        let entries = walk.entries(node, "Pages")?;
        if entries.get(b"Parent").and_then(Object::as_reference).ok() != parent {
            walk.refuse("Pages/Parent");
        }
        if !walk.is(entries, "Type", "Pages") {
            if !walk.is(entries, "Type", "Page") {
                walk.refuse("Page/Type");
            }
            walk.only(entries, "Page", &[&LEAF[..], &INHERITED].concat());
            self.leaves.push(Leaf { entries, above: above.to_vec() });
            walk.number_page(id, self.leaves.len());
            return Some(());
        }

        walk.only(entries, "Pages", &[BRANCH, INHERITED].concat());
        let (before, above) = (self.leaves.len(), [above, &[entries]].concat());
        for kid in walk.items(entries, "Kids") {
            self.descend(walk, kid, Some(id), &above)?;
        }
        (walk.get(entries, "Count")?.as_i64().ok()? == (self.leaves.len() - before) as i64).then_some(())
    }
}

impl<'a> Leaf<'a> {
    /// `offered` gains the page's resources.
    pub fn read(&self, walk: &mut Walk<'a>, offered: &mut BTreeSet<Hash>) -> Page {
        let resources = self.inherited(walk, "Resources").and_then(|all| walk.entries(all, "Resources"));
        let defaults = resources.map_or(Some(Hash::default()), |resources| offer(walk, resources, offered));
        let parts = [self.frame(walk), self.links(walk), self.drawing(walk, resources), defaults];
        Page(parts.into_iter().collect::<Option<Vec<_>>>().map(|parts| joined("page", parts)))
    }

    fn inherited(&self, walk: &mut Walk<'a>, key: &str) -> Option<&'a Object> {
        std::iter::once(&self.entries).chain(self.above.iter().rev()).find_map(|node| walk.get(node, key))
    }

    /// The sheet's size and turn, with the defaults that a program may spell out.
    fn frame(&self, walk: &mut Walk<'a>) -> Option<Hash> {
        let sheet = self.inherited(walk, "MediaBox")?;
        let (upright, unit, none) = (Object::Integer(0), Object::Integer(1), Object::Null);
        let boxes = ["CropBox", "BleedBox", "TrimBox", "ArtBox"].map(|key| (key, sheet));
        let others = [("MediaBox", sheet), ("Rotate", &upright), ("UserUnit", &unit), ("Group", &none)];
        let each = boxes.into_iter().chain(others).map(|(key, default)| {
            let value = self.inherited(walk, key).unwrap_or(default);
            walk.digest(&as_lengths(value))
        });
        Some(joined("frame", each.collect::<Option<Vec<_>>>()?))
    }

    /// A template may make links. The fields of signatures are read apart, and any other annotation is foreign.
    fn links(&self, walk: &mut Walk<'a>) -> Option<Hash> {
        let mut digests = Vec::new();
        for annotation in walk.items(self.entries, "Annots") {
            let entries = walk.entries(annotation, "Page/Annots")?;
            if walk.is(entries, "Subtype", "Link") {
                walk.only(entries, "Page/Annots", &LINK);
                if let Some(action) = walk.dictionary(entries, "A") {
                    walk.only(action, "Page/Annots/A", &["Type", "S", "URI", "D"]);
                }
                let mut link = entries.clone();
                link.remove(b"P");
                digests.push(walk.digest(&Object::Dictionary(link))?);
            } else if !walk.is(entries, "Subtype", "Widget") {
                walk.refuse("Page/Annots");
            }
        }
        Some(joined("links", digests))
    }

    fn operations(&self, walk: &mut Walk<'a>) -> Option<Vec<Operation>> {
        let streams = match walk.get(self.entries, "Contents") {
            Some(Object::Array(streams)) => streams.as_slice(),
            stream => stream.map_or(&[][..], std::slice::from_ref),
        };
        let mut bytes = Vec::new();
        for stream in streams {
            let stream = walk.resolved(stream, "Page/Contents")?.as_stream().ok()?;
            walk.only(&stream.dict, "Page/Contents", &STORAGE);
            bytes.extend(decoded(stream, limits::FILE_BYTES.checked_sub(bytes.len())?)?);
            bytes.push(b'\n');
        }
        is_plainly_spelt(&bytes)
            .then(|| Content::decode_strict(&bytes).ok())
            .flatten()
            .map(|content| content.operations)
    }

    /// The operators, with each resource in place of its name, which saving may change.
    fn drawing(&self, walk: &mut Walk<'a>, resources: Option<&'a Dictionary>) -> Option<Hash> {
        let mut digests = Vec::new();
        for Operation { operator, operands } in self.operations(walk)? {
            let named = resources.zip(resource_kind(&operator)).and_then(|(all, kind)| walk.dictionary(all, kind));
            let each = operands.iter().map(|operand| {
                let name = operand.as_name().ok().filter(|name| !name.starts_with(b"Device") && name != b"Pattern");
                walk.digest(name.and_then(|name| named?.get(name).ok()).unwrap_or(&as_lengths(operand)))
            });
            digests.push(joined(&operator, each.collect::<Option<Vec<_>>>()?));
        }
        Some(joined("drawing", digests))
    }
}

/// Among lengths, 8 and 8.0 are one number. Where a viewer needs a whole number, they are not.
fn as_lengths(object: &Object) -> Object {
    match object {
        Object::Integer(whole) => Object::Real(*whole as f64),
        Object::Array(items) => Object::Array(items.iter().map(as_lengths).collect()),
        other => other.clone(),
    }
}

fn resource_kind(operator: &str) -> Option<&'static str> {
    match operator {
        "Tf" => Some("Font"),
        "Do" => Some("XObject"),
        "gs" => Some("ExtGState"),
        "cs" | "CS" => Some("ColorSpace"),
        "scn" | "SCN" => Some("Pattern"),
        "sh" => Some("Shading"),
        _ => None,
    }
}

/// Adds each resource to `offered`, and digests the default colour spaces, which act though no operator names them.
fn offer<'a>(walk: &mut Walk<'a>, resources: &'a Dictionary, offered: &mut BTreeSet<Hash>) -> Option<Hash> {
    walk.only(resources, "Page/Resources", &[&RESOURCES[..], &["ProcSet"]].concat());
    let mut defaults = BTreeSet::new();
    for kind in RESOURCES {
        for (name, resource) in walk.dictionary(resources, kind).into_iter().flatten() {
            let digest = walk.digest(resource)?;
            offered.insert(digest);
            defaults.extend(name.starts_with(b"Default").then(|| [&name[..], &digest].concat()));
        }
    }
    Some(joined("defaults", defaults))
}
