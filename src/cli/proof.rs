//! The commands that hold results against something: `verify`, `diff` and `selftest`.

use super::Status;
use super::arguments::{Diff, DiffFormat, Verify};
use super::console::{Console, columns};
use crate::diagnostic::{Diagnostic, Location, Message, Result, Severity, Span, both, msg};
use crate::job::diff::{self, Change};
use crate::job::{self, Options, Protocol, read_file, selftest, write_atomically};
use crate::quantity::Decimal;
use serde_json::Value as Json;
use std::path::Path;

/// A row for each change: its path, both values, and how far a number moved.
fn rows(changes: &[Change], console: &Console) -> Vec<Vec<String>> {
    let language = console.words.language;
    let row = |change: &Change| {
        let numbers = [&change.before, &change.after].map(|side| side.as_ref().and_then(Json::as_f64));
        let apart = |digits: &usize| {
            numbers[0].map(|x| Decimal::significant(x, *digits)) != numbers[1].map(|x| Decimal::significant(x, *digits))
        };
        let digits = (6..15).find(apart).unwrap_or(15);
        let shown = |side: &Option<Json>| match side {
            None => "—".to_owned(),
            Some(Json::Number(number)) => {
                Decimal::significant(number.as_f64().unwrap_or_default(), digits).show(language)
            }
            Some(Json::Bool(flag)) => console.text(&if *flag { msg!("yes") } else { msg!("no") }),
            Some(Json::String(verdict)) if change.path.ends_with("verdict") => {
                console.text(&msg!(format!("verdict-{verdict}")))
            }
            Some(Json::String(text)) => text.clone(),
            Some(other) => other.to_string(),
        };
        let moved =
            numbers[0].zip(numbers[1]).map(|(a, b)| 100.0 * (b - a) / a.abs()).filter(|percent| percent.is_finite());
        let moved = moved.map_or(String::new(), |percent| {
            format!("{}{} %", if percent > 0.0 { "+" } else { "" }, Decimal::significant(percent, 2).show(language))
        });
        vec![change.path.clone(), shown(&change.before), shown(&change.after), moved]
    };
    changes.iter().map(row).collect()
}

fn as_text(changes: &[Change], console: &Console) -> String {
    let mut rows = rows(changes, console);
    rows.iter_mut().for_each(|row| row.insert(2, "→".to_owned()));
    columns(&rows, "")
}

fn as_markdown(changes: &[Change], console: &Console) -> String {
    let escaped = |cell: &String| -> String {
        let letters = cell.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
        letters
            .flat_map(|letter| "\\`*_[]<>|&~$@".contains(letter).then_some('\\').into_iter().chain([letter]))
            .collect()
    };
    let line = |row: &Vec<String>| format!("| {} |\n", row.iter().map(escaped).collect::<Vec<_>>().join(" | "));
    let head = ["diff-what", "diff-before", "diff-after", "diff-change"].map(|key| console.text(&msg!(key))).to_vec();
    line(&head) + "|---|--:|--:|--:|\n" + &rows(changes, console).iter().map(line).collect::<String>()
}

pub fn diff(diff: &Diff, console: &Console) -> Result<Status> {
    let options =
        Options { root: diff.root.clone(), only: diff.only.clone(), date: job::epoch_date()?, ..Options::default() };
    let (before, after) = both(diff::load(&diff.before, &options), diff::load(&diff.after, &options))?;
    let mut changes = diff::figures(&before, &after);
    // Verdicts first: they are what a reviewer looks for.
    changes.sort_by_key(|change| !change.path.ends_with("verdict") || change.path.contains(".points["));
    match diff.format {
        _ if changes.is_empty() => console.say(msg!("diff-same"))?,
        DiffFormat::Text => console.print(&as_text(&changes, console))?,
        DiffFormat::Markdown => console.print(&as_markdown(&changes, console))?,
    }
    Ok(Status::flagged_if(!changes.is_empty()))
}

pub fn verify(Verify { pdf: path, extract, strict }: &Verify, console: &Console) -> Result<Status> {
    let name = path.display().to_string();
    let place = || Some(Location { file: name.clone(), ..Location::default() });
    let protocol = Protocol::open(&read_file(path)?).map_err(|mut faults| {
        faults.0.iter_mut().for_each(|fault| fault.location = place());
        faults
    })?;
    if let Some(folder) = extract {
        protocol
            .extract(folder)?
            .iter()
            .try_for_each(|path| console.say(msg!("written", path = path.display().to_string())))?;
    }
    let mut findings = protocol.verify();
    if *strict && findings.pages.is_none() && findings.mismatches.is_empty() {
        findings.mismatches.push(msg!("verify-strict", version = &protocol.manifest.version));
    }
    let placed = |severity, message: &Message| Diagnostic {
        location: place(),
        ..Diagnostic::new(severity, Span::NOWHERE, message.clone())
    };
    let mismatches = findings.mismatches.iter().map(|message| placed(Severity::Error, message));
    let corrections = findings.corrections.iter().map(|message| placed(Severity::Warning, message));
    console.report(&mismatches.chain(corrections).chain(findings.faults).collect::<Vec<_>>());
    console.print(&as_text(&findings.changes, console))?;
    findings.signatures.into_iter().try_for_each(|signature| console.say(signature))?;
    console.say(match findings.pages {
        _ if !findings.mismatches.is_empty() => msg!("verify-failed", path = &name),
        Some(pages) => msg!("verify-passed", path = &name, pages = pages),
        None => msg!("verify-figures-only", path = &name, version = &protocol.manifest.version),
    })?;
    Ok(Status::flagged_if(!findings.mismatches.is_empty()))
}

pub fn selftest(output: &Path, console: &Console) -> Result<Status> {
    let (sections, pdf) = selftest::run(console.words.language, job::epoch_date()?)?;
    write_atomically(output, &pdf)?;
    let (mut total, mut failed) = (0, 0);
    for section in &sections {
        let (all, count) = (&section.table.columns, section.table.columns[0].cells.len());
        let head = all.iter().map(|column| column.title.clone()).collect();
        let rows = (0..count).map(|row| all.iter().map(|column| column.cells[row].clone()).collect());
        console.print(&format!(
            "{}\n{}\n",
            section.title,
            columns(&std::iter::once(head).chain(rows).collect::<Vec<_>>(), "  ")
        ))?;
        (total, failed) = (total + count, failed + section.table.marked.len());
    }
    console.say(msg!("selftest-summary", total = total, failed = failed))?;
    console.say(msg!("written", path = output.display().to_string())).map(|()| Status::flagged_if(failed > 0))
}
