//! Reads a PDF that may have been altered. Everything that its trailer reaches is either digested, to be held
//! against our own build, or is on a short list of what saving and signing add, or is named as foreign.

mod catalogue;
mod embedded;
mod objects;
mod pages;
mod signatures;
mod syntax;

pub use embedded::attachments;
pub use objects::Hash;
pub use pages::Page;
pub use signatures::Signature;
pub use syntax::has_one_reading;

use crate::diagnostic::{Result, msg};
use crate::source::limits;
use lopdf::{Document, LoadOptions};
use objects::Walk;
use std::collections::{BTreeMap, BTreeSet};

/// All that a PDF holds beside its attachments.
pub struct Survey {
    pub pages: Vec<Page>,
    /// What a viewer shows or uses outside the pages, such as the title and the bookmarks, by its path.
    pub parts: BTreeMap<String, Hash>,
    /// The fonts, pictures and colours that the pages offer, whether they draw with them or not.
    pub resources: BTreeSet<Hash>,
    pub signatures: Vec<Signature>,
    /// The paths of what no protocol has.
    pub foreign: BTreeSet<String>,
}

pub fn open(bytes: &[u8]) -> Result<Document> {
    let options = || LoadOptions { max_decompressed_size: Some(limits::FILE_BYTES), ..LoadOptions::default() };
    let loaded = std::panic::catch_unwind(|| Document::load_mem_with_options(bytes, options()));
    loaded.ok().and_then(|document| document.ok()).ok_or_else(|| msg!("pdf-unreadable").into())
}

pub fn survey(document: &Document) -> Survey {
    let mut walk = Walk::new(document);
    let root = walk.dictionary(&document.trailer, "Root");

    // The pages come first, because bookmarks and links refer to them.
    let leaves = root.map_or(Vec::new(), |root| pages::leaves(&mut walk, root));
    let mut resources = BTreeSet::new();
    let pages = leaves.iter().map(|leaf| leaf.read(&mut walk, &mut resources)).collect();
    let annotations: Vec<_> = leaves.iter().map(|leaf| walk.items(leaf.entries, "Annots")).collect();

    let parts = catalogue::parts(&mut walk);
    let signatures = root.map_or(Vec::new(), |root| signatures::read(&mut walk, root, &annotations));
    root.into_iter().for_each(|root| embedded::audit(&mut walk, root));
    Survey { pages, parts, resources, signatures, foreign: walk.foreign }
}
