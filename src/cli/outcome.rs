//! What came of one programme of a batch.

use super::Status;
use super::arguments::FailOn;
use super::seen::Seen;
use crate::diagnostic::{Diagnostic, Severity};
use crate::record::Verdict;
use std::path::PathBuf;

/// What is kept of one programme, so that memory does not grow with their number.
#[derive(Default)]
pub struct Outcome {
    pub programme: PathBuf,
    pub output: Option<PathBuf>,
    /// None if the input was bad.
    pub verdict: Option<Verdict>,
    pub rows: Vec<Row>,
    pub diagnostics: Vec<Diagnostic>,
    pub seen: Seen,
}

/// The verdict of one characteristic of one sample.
pub struct Row {
    pub name: String,
    pub title: String,
    pub verdict: Verdict,
    pub failed: Vec<String>,
}

impl Outcome {
    pub fn status(&self, fail_on: &[FailOn]) -> Status {
        let Some(verdict) = self.verdict else { return Status::BadInput };
        let warned = self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Warning);
        Status::flagged_if(
            !fail_on.is_empty() && verdict < Verdict::Conforms || fail_on.contains(&FailOn::Warning) && warned,
        )
    }
}
