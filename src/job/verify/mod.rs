//! Recomputes a protocol from the sources attached to it.

mod json;
mod version;

use super::attachments::{MANIFEST, Manifest, RECORD};
use super::pdf::{self, Survey};
use super::{Job, Options, Protocol, corrections, diff};
use crate::diagnostic::{Diagnostic, Message, Result, msg};
use crate::evaluation::Purpose;
use crate::programme::Date;
use crate::record::Record;
use crate::render::Typeset;
use crate::source::{self, Files, MOUNT, Store, sha256};
use serde_json::Value as Json;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use version::Version;

/// What `verify` found.
#[derive(Default)]
pub struct Findings {
    /// Empty if the protocol is what its sources give.
    pub mismatches: Vec<Message>,
    pub changes: Vec<diff::Change>,
    /// What a later version has corrected in such results.
    pub corrections: Vec<Message>,
    /// Why the attached sources could not be recomputed.
    pub faults: Vec<Diagnostic>,
    /// The number of pages compared; none for a protocol of another version.
    pub pages: Option<usize>,
    /// The electronic signatures, which are present but not checked.
    pub signatures: Vec<Message>,
}

impl Protocol {
    pub fn verify(&self) -> Findings {
        let (mut findings, found) = (Findings::default(), pdf::survey(&self.document));
        let version = Version::of(&self.manifest.version);
        if version == Version::Unknown {
            findings.mismatches.push(msg!("verify-version", version = &self.manifest.version));
        }
        findings.mismatches.extend((!self.has_one_reading).then(|| msg!("verify-structure")));
        if !found.foreign.is_empty() {
            findings.mismatches.push(msg!("verify-foreign", parts = Vec::from_iter(&found.foreign)));
        }
        for signature in found.signatures.iter().filter(|signature| signature.is_signed || !signature.stamps.is_empty())
        {
            let pages: Vec<usize> = signature.stamps.iter().map(|(page, _)| page + 1).collect();
            findings.signatures.push(match (signature.is_signed, pages.is_empty()) {
                (true, true) => msg!("verify-signature"),
                (true, false) => msg!("verify-signature-visible", pages = pages),
                (false, _) => msg!("verify-signature-field", pages = pages),
            });
        }
        if let Err(faults) = self.recompute(version, &found, &mut findings) {
            findings.mismatches.push(msg!("verify-not-computed"));
            findings.faults = faults.0;
        }
        findings
    }

    fn recompute(&self, version: Version, found: &Survey, findings: &mut Findings) -> Result<()> {
        let job = self.job(findings);
        let mut evaluated = job.evaluate(Purpose::Protocol)?;
        let typeset = (version == Version::Current).then(|| job.protocol(&mut evaluated)).transpose()?;
        let record = &evaluated.evaluation.record;
        self.compare_attachments(version, &Manifest::new(&job, record), findings);
        self.compare_record(version, record, findings);
        typeset.map_or(Ok(()), |typeset| compare_document(found, &typeset, findings))
    }

    fn job(&self, findings: &mut Findings) -> Job {
        let (manifest, mut files) = (&self.manifest, BTreeMap::new());
        for listed in &manifest.files {
            let bytes = self.attached.get(&listed.attachment);
            if bytes.is_none_or(|bytes| sha256(bytes) != listed.sha256) {
                findings.mismatches.push(msg!("verify-file", name = &listed.name));
            }
            files.extend(bytes.map(|bytes| (source::composed(&listed.name), bytes.clone())));
        }
        let options = Options {
            template: manifest.mounted_template.then(|| MOUNT.into()),
            overrides: manifest.overrides.clone(),
            date: manifest.date.as_deref().and_then(Date::parse),
            ..Options::default()
        };
        let name = source::composed(&manifest.programme);
        Job::new(Files::new(Store::Memory(files), PathBuf::new()), name, options)
    }

    /// Each attachment must be a source that the protocol lists, under its own name.
    fn compare_attachments(&self, version: Version, fresh: &Manifest, findings: &mut Findings) {
        let record = self.record().unwrap_or_default();
        let printed: BTreeSet<_> = diff::items(&record["sources"]).filter_map(|file| file["name"].as_str()).collect();
        // Another version's template may have asked for pictures, and it is not run.
        let (files, is_current) = (&self.manifest.files, version == Version::Current);
        let listed = if is_current { &fresh.files } else { files };
        let sources =
            listed.iter().filter(|file| is_current || printed.contains(file.name.as_str()) && file.is_in_place());
        let known: BTreeSet<&str> = sources.map(|file| file.attachment.as_str()).chain([MANIFEST, RECORD]).collect();
        let strangers = self.attached.keys().filter(|name| !known.contains(name.as_str()));
        findings.mismatches.extend(strangers.map(|name| msg!("verify-unlisted", name = name)));

        let bytes = self.attached.get(MANIFEST).map_or(&[][..], Vec::as_slice);
        let is_ours = || serde_json::from_slice::<Json>(bytes).ok() == serde_json::to_value(fresh).ok();
        if findings.mismatches.is_empty() && (!json::is_unambiguous(bytes) || is_current && !is_ours()) {
            findings.mismatches.push(msg!("verify-file", name = MANIFEST));
        }
    }

    fn compare_record(&self, version: Version, record: &Record, findings: &mut Findings) {
        let (stored, fresh) = (self.record().unwrap_or_default(), serde_json::to_value(record).unwrap_or_default());
        let is_current = version == Version::Current;
        let is_noise = |change: &diff::Change| {
            change
                .before
                .as_ref()
                .zip(change.after.as_ref())
                .is_some_and(|(stored, fresh)| json::is_noise(stored, fresh))
        };
        // A later version may give more results, and word things otherwise; what the protocol states must stand.
        let changes = diff::figures(&stored, &fresh).into_iter().filter(|change| is_current || change.is_loss());
        findings.changes = changes.filter(|change| !is_noise(change)).collect();
        findings.corrections = corrections::named(&stored, record, &findings.changes);

        let printed: Vec<&Json> = diff::items(&stored["sources"]).map(|file| &file["sha256"]).collect();
        let holds = findings.changes.is_empty()
            && self.attached.get(RECORD).is_some_and(|bytes| json::is_unambiguous(bytes))
            && stored["version"] == self.manifest.version.as_str()
            && stored["verdict"].is_string()
            && diff::items(&fresh["sources"]).all(|file| printed.contains(&&file["sha256"]))
            && (!is_current || json::agree(&stored, &fresh));
        if !holds {
            findings.mismatches.push(msg!("verify-record"));
        }
    }
}

/// Holds the document against the one that its sources give.
fn compare_document(found: &Survey, typeset: &Typeset, findings: &mut Findings) -> Result<()> {
    let wanted = pdf::survey(&pdf::open(&typeset.pdf)?);
    let differs = |page: &usize| {
        let found = found.pages.get(*page).filter(|page| page.0.is_some());
        found.is_none() || found != wanted.pages.get(*page)
    };
    let changed = (0..found.pages.len().max(wanted.pages.len())).filter(differs);
    let changed: Vec<usize> = changed.map(|page| page + 1).collect();

    let mut parts: Vec<&str> = Vec::new();
    parts.extend(
        found.parts.iter().filter(|(path, digest)| wanted.parts.get(*path) != Some(digest)).map(|(path, _)| &**path),
    );
    parts.extend((changed.is_empty() && !found.resources.is_subset(&wanted.resources)).then_some("Page/Resources"));

    let stamps = found.signatures.iter().flat_map(|signature| &signature.stamps);
    let covering = stamps.filter(|(page, stamp)| typeset.ink(*page).iter().any(|ink| ink.meets(stamp)));
    let covered: Vec<usize> = covering.map(|(page, _)| page + 1).collect();

    findings.mismatches.extend((!changed.is_empty()).then(|| msg!("verify-pages", pages = changed)));
    findings.mismatches.extend((!parts.is_empty()).then(|| msg!("verify-parts", parts = parts)));
    findings.mismatches.extend((!covered.is_empty()).then(|| msg!("verify-covered", pages = covered)));
    findings.pages = Some(wanted.pages.len());
    Ok(())
}
