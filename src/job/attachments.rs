//! What a protocol carries: its sources, its record, and a manifest that says how to run them again.

use super::Job;
use crate::diagnostic::{Result, msg};
use crate::record::Record;
use crate::render::Attachment;
use crate::source::sha256;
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

impl Listed {
    /// Whether the attachment goes by the file's own name.
    pub fn is_in_place(&self) -> bool {
        let own = format!("/{}", self.name.trim_start_matches("../"));
        let folders = self.attachment.strip_suffix(&own).and_then(|above| above.strip_prefix("sources"));
        folders
            .is_some_and(|folders| folders.split('/').skip(1).all(|name| name.trim_start_matches('_') == "programme"))
    }
}

impl Manifest {
    pub fn new(job: &Job, record: &Record) -> Manifest {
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
        Manifest {
            format: 1,
            version: record.version.to_owned(),
            programme: job.name.clone(),
            overrides: job.options.overrides.clone(),
            mounted_template: job.options.template.is_some(),
            date: record.protocol.date.map(|date| date.0.to_string()),
            files: listed.collect(),
        }
    }

    pub fn of(attached: &BTreeMap<String, Vec<u8>>) -> Result<Manifest> {
        let bytes = attached.get(MANIFEST).ok_or(msg!("pdf-no-attachments"))?;
        let manifest: Manifest = serde_json::from_slice(bytes).map_err(|_| msg!("pdf-bad-manifest"))?;
        if manifest.format == 1 { Ok(manifest) } else { Err(msg!("pdf-bad-manifest").into()) }
    }
}

pub fn gather(job: &Job, record: &Record) -> Vec<Attachment> {
    let manifest = Manifest::new(job, record);
    let sources = job.files.all().into_iter().zip(&manifest.files).map(|(file, listed)| Attachment {
        name: listed.attachment.clone(),
        bytes: file.bytes,
        source: true,
    });
    let made = [(MANIFEST, json(&manifest)), (RECORD, json(record))];
    sources.chain(made.map(|(name, bytes)| Attachment { name: name.into(), bytes, source: false })).collect()
}
