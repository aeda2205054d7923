//! Evaluates a laboratory's YAML test programme and typesets its protocol.
//!
//! ```
//! let record = protokol::evaluate("specs/dosimeter/programme.yaml")?;
//! assert_eq!(record.verdict(), protokol::Verdict::Fails);
//! # Ok::<(), protokol::Error>(())
//! ```
//!
//! The interface is small on purpose. Everything else about a result is in the record's JSON,
//! whose schema is `schemas/record.schema.json`.

#![forbid(unsafe_code)]

mod bench;
mod cli;
mod data;
mod diagnostic;
mod evaluation;
mod formula;
mod job;
mod lineage;
mod methods;
mod programme;
mod quantity;
mod record;
mod regression;
mod render;
mod source;
mod stats;
#[cfg(test)]
mod tests;
mod worksheet;

#[doc(hidden)]
pub use cli::main;
pub use record::Verdict;

use diagnostic::{Catalogue, Faults, Language};
use evaluation::Purpose;
use job::{Job, Options};
use std::path::Path;

/// Everything that a programme's evaluation gave.
#[derive(Clone, Debug)]
pub struct Record(record::Record);

impl Record {
    /// The worst verdict of its characteristics.
    pub fn verdict(&self) -> Verdict {
        self.0.verdict
    }

    /// The record as `protokol eval` prints it.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&self.0).unwrap_or_default()
    }
}

/// Everything that is wrong with an input. It displays in English, each fault with its file, line and remedy.
#[derive(Clone, Debug)]
pub struct Error(Faults);

impl std::fmt::Display for Error {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let words = Catalogue::new(Language::En);
        self.0.0.iter().try_for_each(|fault| out.write_str(&fault.human(&words)))
    }
}

impl std::error::Error for Error {}

fn open(programme: &Path) -> diagnostic::Result<Job> {
    Job::open(programme, &Options { date: job::epoch_date()?, ..Options::default() })?.single()
}

/// Evaluates the programme at this path.
///
/// # Errors
///
/// If the programme or its data cannot be read, break the schema, or give a value that is not finite.
/// An instrument that fails its test is no error: see [`Record::verdict`].
pub fn evaluate(programme: impl AsRef<Path>) -> Result<Record, Error> {
    let evaluated = open(programme.as_ref()).and_then(|job| job.evaluate(Purpose::Protocol)).map_err(Error)?;
    Ok(Record(evaluated.evaluation.record))
}

/// Evaluates the programme at this path, and returns its record and its protocol as PDF.
///
/// ```
/// let (_, pdf) = protokol::build("specs/dosimeter/programme.yaml")?;
/// assert!(pdf.starts_with(b"%PDF"));
/// # Ok::<(), protokol::Error>(())
/// ```
///
/// # Errors
///
/// As for [`evaluate`], and if a template has a mistake or a text has a character that no font has.
pub fn build(programme: impl AsRef<Path>) -> Result<(Record, Vec<u8>), Error> {
    let job = open(programme.as_ref()).map_err(Error)?;
    let mut evaluated = job.evaluate(Purpose::Protocol).map_err(Error)?;
    let pdf = job.protocol(&mut evaluated).map_err(Error)?.pdf;
    Ok((Record(evaluated.evaluation.record), pdf))
}
