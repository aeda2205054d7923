//! What came of one programme of a batch.

use super::Status;
use super::arguments::FailOn;
use super::seen::Seen;
use crate::diagnostic::{Diagnostic, Severity};
use crate::record::{Record, Verdict};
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
    /// For one that does not conform: the limits that it breaks, its results and its warnings.
    pub reasons: Vec<String>,
}

impl Row {
    pub fn all(record: &Record) -> Vec<Row> {
        let each = record.characteristics.iter().map(|one| Row {
            name: one.sample.as_ref().map_or(one.id.clone(), |serial| format!("{}/{serial}", one.id)),
            title: one.title.clone(),
            verdict: one.verdict,
            reasons: Vec::from_iter((!one.failed.is_empty()).then(|| one.failed.join(", "))),
        });
        let mut rows: Vec<Row> = each.collect();
        for (row, one) in
            rows.iter_mut().zip(&record.characteristics).filter(|(row, _)| row.verdict < Verdict::Conforms)
        {
            row.reasons.extend(one.summary.iter().cloned());
        }
        for warning in &record.warnings {
            let concerned = match warning.position {
                Some(position) => &mut rows[position..=position],
                None => &mut rows[..],
            };
            let unmet = concerned.iter_mut().filter(|row| row.verdict < Verdict::Conforms);
            unmet.for_each(|row| row.reasons.push(warning.message.clone()));
        }
        rows
    }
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
