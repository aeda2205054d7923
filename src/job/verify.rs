//! Recomputes a protocol from the sources attached to it.

use super::{Job, Options, Protocol, attachments, corrections, diff, pages};
use crate::diagnostic::{Diagnostic, Message, Result, msg};
use crate::evaluation::Purpose;
use crate::programme::Date;
use crate::source::{Files, MOUNT, Store, sha256};
use serde_json::Value as Json;
use std::collections::BTreeMap;
use std::path::PathBuf;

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
}

impl Protocol {
    fn job(&self, findings: &mut Findings) -> Job {
        let (manifest, mut files) = (&self.manifest, BTreeMap::new());
        for listed in &manifest.files {
            let bytes = self.attached.get(&listed.attachment);
            if bytes.is_none_or(|bytes| sha256(bytes) != listed.sha256) {
                findings.mismatches.push(msg!("verify-file", name = &listed.name));
            }
            files.extend(bytes.map(|bytes| (listed.name.clone(), bytes.clone())));
        }
        let options = Options {
            template: manifest.mounted_template.then(|| MOUNT.into()),
            overrides: manifest.overrides.clone(),
            date: manifest.date.as_deref().and_then(Date::parse),
            ..Options::default()
        };
        Job { files: Files::new(Store::Memory(files), PathBuf::new()), name: manifest.programme.clone(), options }
    }

    pub fn verify(&self) -> Findings {
        let mut findings = Findings::default();
        if let Err(faults) = self.compare(&mut findings) {
            findings.mismatches.push(msg!("verify-not-computed"));
            findings.faults = faults.0;
        }
        findings
    }

    fn compare(&self, findings: &mut Findings) -> Result<()> {
        let job = self.job(findings);
        let mut evaluated = job.evaluate(Purpose::Protocol)?;
        let same_version = self.manifest.version == env!("CARGO_PKG_VERSION");
        let pdf = same_version.then(|| job.protocol(&mut evaluated)).transpose()?;
        let (stored, fresh) =
            (self.record().unwrap_or_default(), serde_json::to_value(&evaluated.evaluation.record).unwrap_or_default());
        // A later version may give more results, and word things otherwise; what the protocol states must stand.
        findings.changes =
            diff::figures(&stored, &fresh).into_iter().filter(|change| same_version || change.is_loss()).collect();
        findings.corrections = corrections::named(&stored, &evaluated.evaluation.record, &findings.changes);
        let hashes = |record: &Json| {
            record["sources"]
                .as_array()
                .into_iter()
                .flatten()
                .map(|file| file["sha256"].to_string())
                .collect::<Vec<_>>()
        };
        let known = hashes(&stored);
        let unlisted = !hashes(&fresh).iter().all(|hash| known.contains(hash))
            || stored["version"] != self.manifest.version.as_str();
        if !findings.changes.is_empty() || unlisted || same_version && stored != fresh {
            findings.mismatches.push(msg!("verify-record"));
        }
        let Some(pdf) = pdf else { return Ok(()) };
        let (found, wanted) = (pages::digests(&self.document), pages::digests(&attachments::open(&pdf)?));
        let differs =
            |page: &usize| found.get(*page).is_none_or(Option::is_none) || found.get(*page) != wanted.get(*page);
        let changed: Vec<usize> = (0..found.len().max(wanted.len())).filter(differs).map(|page| page + 1).collect();
        findings.mismatches.extend((!changed.is_empty()).then(|| msg!("verify-pages", pages = changed)));
        findings.pages = Some(wanted.len());
        Ok(())
    }
}
