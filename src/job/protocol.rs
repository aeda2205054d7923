//! A protocol that was built earlier, read back from its PDF.

use super::attachments::{Manifest, RECORD, SOURCES};
use super::{pdf, write_new};
use crate::diagnostic::{Result, msg};
use crate::source::limits;
use serde_json::Value as Json;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// A PDF with its attachments, by name.
pub struct Protocol {
    pub(super) document: lopdf::Document,
    pub(super) attached: BTreeMap<String, Vec<u8>>,
    /// Whether every viewer finds the same objects in it.
    pub(super) has_one_reading: bool,
    pub manifest: Manifest,
}

/// A whole file that the command line names.
pub fn read_file(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |error: std::io::Error| msg!("file-unreadable", path = path.display().to_string(), cause = error);
    match std::fs::metadata(path).map_err(unreadable)? {
        kind if !kind.is_file() => Err(unreadable(std::io::ErrorKind::IsADirectory.into()).into()),
        kind if kind.len() > limits::PROJECT_BYTES as u64 => Err(msg!(
            "file-too-large",
            path = path.display().to_string(),
            limit = limits::PROJECT_BYTES / limits::MEGABYTE
        )
        .into()),
        _ => Ok(std::fs::read(path).map_err(unreadable)?),
    }
}

impl Protocol {
    pub fn open(bytes: &[u8]) -> Result<Protocol> {
        if bytes.starts_with(b"PK") {
            return Err(msg!("verify-word").into());
        }
        let document = pdf::open(bytes)?;
        let attached = pdf::attachments(&document)?;
        let has_one_reading = pdf::has_one_reading(bytes, &document);
        Ok(Protocol { manifest: Manifest::of(&attached)?, document, attached, has_one_reading })
    }

    /// The record that it carries.
    pub fn record(&self) -> Option<Json> {
        serde_json::from_slice(self.attached.get(RECORD)?).ok()
    }

    /// Writes the sources under `folder`, and nowhere else.
    pub fn extract(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let sources =
            self.attached.iter().filter_map(|(name, bytes)| Some((name.strip_prefix(SOURCES)?.to_owned(), bytes)));
        write_new(folder, &sources.collect::<Vec<_>>())
    }
}
