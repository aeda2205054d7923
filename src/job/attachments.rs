//! What a protocol carries: its sources, its record, and a manifest that says how to run them again.

use super::Job;
use crate::diagnostic::{Result, msg};
use crate::record::Record;
use crate::render::Attachment;
use crate::source::{limits, sha256};
use lopdf::{Document, LoadOptions, Object};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

pub const MANIFEST: &str = "manifest.json";
pub const RECORD: &str = "record.json";
pub const SOURCES: &str = "sources/";

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    pub format: u32,
    pub version: String,
    pub programme: String,
    /// The `--set` options.
    pub overrides: Vec<String>,
    /// Whether `--template` was given.
    pub mounted_template: bool,
    /// The protocol's date, which may have come from `SOURCE_DATE_EPOCH`.
    pub date: Option<String>,
    pub files: Vec<Listed>,
}

#[derive(Serialize, Deserialize)]
pub struct Listed {
    /// Its path from the programme's folder.
    pub name: String,
    pub attachment: String,
    pub sha256: String,
}

fn json(value: &impl Serialize) -> std::sync::Arc<[u8]> {
    serde_json::to_vec(value).unwrap_or_default().into()
}

pub fn gather(job: &Job, record: &Record) -> Vec<Attachment> {
    let files = job.files.all();
    // A file above the programme's folder needs folders to stand in. Their real names are no part of the inputs.
    let ups = |name: &str| name.split('/').take_while(|part| *part == "..").count();
    let depth = files.iter().map(|file| ups(&file.name)).max().unwrap_or(0);
    let stand_in = (0..)
        .map(|more| "_".repeat(more) + "programme/")
        .find(|name| !files.iter().any(|file| file.name.contains(name)));
    let place = |name: &str| {
        let folders = stand_in.as_deref().unwrap_or_default().repeat(depth - ups(name));
        format!("{SOURCES}{folders}{}", name.trim_start_matches("../"))
    };
    let listed = files.iter().map(|file| Listed {
        name: file.name.clone(),
        attachment: place(&file.name),
        sha256: sha256(&file.bytes),
    });
    let manifest = Manifest {
        format: 1,
        version: record.version.to_owned(),
        programme: job.name.clone(),
        overrides: job.options.overrides.clone(),
        mounted_template: job.options.template.is_some(),
        date: record.protocol.date.map(|date| date.0.to_string()),
        files: listed.collect(),
    };
    let made = [(MANIFEST, json(&manifest)), (RECORD, json(record))].map(|(name, bytes)| Attachment {
        name: name.into(),
        bytes,
        source: false,
    });
    files
        .iter()
        .map(|file| Attachment { name: place(&file.name), bytes: file.bytes.clone(), source: true })
        .chain(made)
        .collect()
}

pub fn open(bytes: &[u8]) -> Result<Document> {
    let options = || LoadOptions { max_decompressed_size: Some(limits::FILE_BYTES), ..LoadOptions::default() };
    let loaded = std::panic::catch_unwind(|| Document::load_mem_with_options(bytes, options()));
    loaded.ok().and_then(|document| document.ok()).ok_or_else(|| msg!("pdf-unreadable").into())
}

/// The attachments that a viewer lists, by name.
pub fn read(document: &Document) -> Result<BTreeMap<String, Vec<u8>>> {
    let get = |object: &'_ Object, key: &str| -> Option<Object> {
        document.dereference(object).ok()?.1.as_dict().ok()?.get_deref(key.as_bytes(), document).ok().cloned()
    };
    let items = |object: Option<Object>| object.and_then(|object| object.as_array().ok().cloned()).unwrap_or_default();
    let root = document.trailer.get(b"Root").ok().and_then(|catalogue| get(&get(catalogue, "Names")?, "EmbeddedFiles"));
    let (mut pending, mut found, mut left) = (Vec::from_iter(root), BTreeMap::new(), limits::PROJECT_BYTES);
    for _ in 0..10_000 {
        let Some(node) = pending.pop() else { return Ok(found) };
        pending.extend(items(get(&node, "Kids")).into_iter().take(10_000));
        for file in items(get(&node, "Names")).iter().skip(1).step_by(2) {
            let name =
                get(file, "UF").or_else(|| get(file, "F")).and_then(|name| lopdf::decode_text_string(&name).ok());
            let stream = get(file, "EF").and_then(|streams| get(&streams, "F").or_else(|| get(&streams, "UF")));
            let bytes = stream.and_then(|stream| stream.as_stream().ok()?.get_plain_content_with_limit(left).ok());
            let (name, bytes) = name.zip(bytes).ok_or(msg!("pdf-unreadable"))?;
            left = left.saturating_sub(bytes.len());
            // Two files of one name would let a viewer show one while we check the other.
            if found.insert(name, bytes).is_some() {
                return Err(msg!("pdf-unreadable").into());
            }
        }
        pending.truncate(10_000);
    }
    Err(msg!("pdf-unreadable").into())
}

impl Manifest {
    pub fn of(attached: &BTreeMap<String, Vec<u8>>) -> Result<Manifest> {
        let bytes = attached.get(MANIFEST).ok_or(msg!("pdf-no-attachments"))?;
        let manifest: Manifest = serde_json::from_slice(bytes).map_err(|_| msg!("pdf-bad-manifest"))?;
        if manifest.format == 1 { Ok(manifest) } else { Err(msg!("pdf-bad-manifest").into()) }
    }
}
