//! What came of one programme of a batch.

use super::Status;
use super::arguments::FailOn;
use crate::diagnostic::{Catalogue, Diagnostic, Severity, Span, msg};
use crate::job::Evaluated;
use crate::programme::Date;
use crate::record::{Record, Verdict};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// What is kept of one programme, so that memory does not grow with their number.
#[derive(Default)]
pub struct Outcome {
    /// Which programme of the command line it is.
    pub source: usize,
    pub programme: PathBuf,
    /// Of an instrument in a journal: its place there, and its number.
    pub instrument: usize,
    pub serial: Option<String>,
    pub output: Option<PathBuf>,
    /// None if the input was bad.
    pub verdict: Option<Verdict>,
    pub rows: Vec<Row>,
    pub diagnostics: Vec<Diagnostic>,
    /// For the register: the protocol's number and date, and its words.
    pub number: String,
    pub date: Option<Date>,
    pub words: Option<Catalogue>,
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
    fn all(record: &Record) -> Vec<Row> {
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

/// Warns the instruments of a journal that share a number. It must identify its protocol (ISO/IEC 17025, 7.8.2.1 d).
pub fn doubt_shared_numbers(outcomes: &mut [Outcome]) {
    let mut holders = BTreeMap::<(usize, String), Vec<&mut Outcome>>::new();
    for outcome in outcomes.iter_mut().filter(|own| own.serial.is_some() && !own.number.is_empty()) {
        holders.entry((outcome.source, outcome.number.clone())).or_default().push(outcome);
    }
    for ((_, number), all) in holders.into_iter().filter(|(_, all)| all.len() > 1) {
        let doubt = Diagnostic::new(Severity::Warning, Span::NOWHERE, msg!("journal-one-number", number = number));
        all.into_iter().for_each(|outcome| outcome.diagnostics.push(doubt.clone()));
    }
}

impl Outcome {
    pub fn take(&mut self, evaluated: &Evaluated) {
        let (record, words) = (&evaluated.evaluation.record, evaluated.words());
        (self.verdict, self.rows) = (Some(record.verdict), Row::all(record));
        (self.number, self.date) =
            (record.protocol.number.as_deref().unwrap_or_default().to_owned(), record.protocol.date);
        // An organisation's own wording is too large to keep for each instrument.
        self.words = Some(words.without_own());
    }

    /// The programme, with the instrument's serial number.
    pub fn name(&self) -> String {
        let programme = self.programme.display();
        self.serial.as_ref().map_or(programme.to_string(), |serial| format!("{programme} ({serial})"))
    }

    /// `shared` are the messages about its whole programme.
    pub fn status(&self, fail_on: &[FailOn], shared: &[Diagnostic]) -> Status {
        let Some(verdict) = self.verdict else { return Status::BadInput };
        let warned = self.diagnostics.iter().chain(shared).any(|diagnostic| diagnostic.severity == Severity::Warning);
        Status::flagged_if(
            !fail_on.is_empty() && verdict < Verdict::Conforms || fail_on.contains(&FailOn::Warning) && warned,
        )
    }
}
