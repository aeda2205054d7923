//! Documents of an earlier build that lie among a journal's new ones. They may be signed, so they are never removed.

use super::outcome::Outcome;
use super::register::Register;
use super::tasks::Source;
use crate::diagnostic::{Diagnostic, Severity, Span, msg};
use std::collections::BTreeSet;
use std::path::Path;

/// Those of instruments that the register lists and the journal no longer has, and of those that now have an error.
pub fn warning(source: &Source, register: &Register, outcomes: &[&Outcome], is_whole: bool) -> Option<Diagnostic> {
    let journal = source.journal()?;
    let current: BTreeSet<&str> = (0..journal.len()).map(|at| journal.file_name(at)).collect();
    let is_gone =
        |name: &String| Path::new(name).file_stem().is_some_and(|stem| !current.contains(&*stem.to_string_lossy()));
    let gone = register.listed_files().into_iter().filter(|name| is_whole && is_gone(name));

    let failed = outcomes.iter().filter(|outcome| outcome.verdict.is_none());
    let failed = failed.flat_map(|outcome| {
        ["pdf", "docx"].map(|ending| format!("{}.{ending}", journal.file_name(outcome.instrument)))
    });
    let names: Vec<String> = gone.chain(failed).filter(|name| source.output.join(name).is_file()).collect();
    let folder = source.output.display().to_string();
    (!names.is_empty()).then(|| {
        Diagnostic::new(Severity::Warning, Span::NOWHERE, msg!("documents-stale", folder = folder, names = names))
    })
}
