//! What a batch prints when it is done, and its exit status.

use super::arguments::Batch;
use super::console::{Console, columns};
use super::outcome::Outcome;
use super::tasks::Source;
use super::{Status, junit};
use crate::diagnostic::{Diagnostic, Result, Severity, Span, msg};
use crate::job::write_atomically;
use crate::record::Verdict;
use indexmap::IndexMap;

/// The messages of a journal's instruments. One that several share is told once, with their serial numbers.
fn of_instruments(outcomes: &[Outcome], console: &Console) -> Vec<Diagnostic> {
    let mut distinct: IndexMap<String, (&Diagnostic, Vec<&String>)> = IndexMap::new();
    for outcome in outcomes {
        for told in &outcome.diagnostics {
            distinct.entry(told.human(&console.words)).or_insert((told, Vec::new())).1.extend(&outcome.serial);
        }
    }
    let each = distinct.into_values().flat_map(|(told, serials)| {
        let is_partial = serials.len() < outcomes.len() && told.severity != Severity::Note;
        let whose =
            is_partial.then(|| Diagnostic::new(Severity::Note, Span::NOWHERE, msg!("note-serials", serials = serials)));
        [told.clone()].into_iter().chain(whose)
    });
    each.collect()
}

fn print_verdicts(outcome: &Outcome, console: &Console) -> Result<()> {
    let (Some(verdict), Some(output)) = (outcome.verdict, &outcome.output) else { return Ok(()) };
    // Of a journal, only what needs looking into.
    let rows = outcome.rows.iter().filter(|row| outcome.serial.is_none() || row.verdict < Verdict::Conforms);
    let rows = rows.map(|row| vec![row.name.clone(), console.text(&row.verdict.message()), row.title.clone()]);
    let head = format!("{} → {}: {}\n", outcome.name(), output.display(), console.text(&verdict.message()));
    console.print(&(head + &columns(&rows.collect::<Vec<_>>(), "  ")))
}

pub fn conclude(batch: &Batch, sources: &[Source], outcomes: &[Outcome], console: &Console) -> Result<Status> {
    let mut status = Status::Done;
    for own in outcomes.chunk_by(|a, b| a.source == b.source) {
        let source = &sources[own[0].source];
        console.report(&source.remarks);
        console.report(&if source.journal().is_some() {
            of_instruments(own, console)
        } else {
            own[0].diagnostics.clone()
        });
        own.iter().try_for_each(|outcome| print_verdicts(outcome, console))?;
        if own.iter().all(|outcome| outcome.verdict.is_some() && outcome.output.is_none()) {
            console.say(msg!("check-passed", path = source.programme.display().to_string()))?;
        }
        status = own.iter().map(|outcome| outcome.status(&batch.fail_on, &source.remarks)).fold(status, Status::max);
    }
    let bad: Vec<String> = outcomes.iter().filter(|outcome| outcome.verdict.is_none()).map(Outcome::name).collect();
    if outcomes.len() > 1 && !bad.is_empty() {
        console
            .report(&msg!("batch-failed", count = bad.len(), total = outcomes.len(), paths = bad).at(Span::NOWHERE).0);
    }
    if let Some(path) = &batch.junit {
        write_atomically(path, junit::report(outcomes, &console.words).as_bytes())?;
    }
    Ok(status)
}
