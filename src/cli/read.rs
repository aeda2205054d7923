//! `read`: shows a person what was taken from a sheet, and why.

use super::Status;
use super::arguments::Input;
use super::console::{Console, columns};
use crate::data::{Doubt, Line, Report, Role, Table};
use crate::diagnostic::{Diagnostic, Faults, Message, Result, Severity, msg};
use crate::job::{Job, Reading};
use std::collections::BTreeSet;
use std::path::Path;

const CELL_LETTERS: usize = 24;

/// The catalogue's key of a role; with `-mark`, that of its letter.
fn key(role: Role) -> &'static str {
    match role {
        Role::Title => "role-title",
        Role::Heading => "role-heading",
        Role::Unit => "role-unit",
        Role::Value => "role-value",
        Role::Label => "role-label",
        Role::Summary => "role-summary",
        Role::Note => "role-note",
        Role::Unused => "role-unused",
    }
}

/// Each cell after the letter of its role, and then what the letters mean.
fn sheet(report: &Report, console: &Console) -> String {
    let mark = |role: Role| console.text(&msg!(format!("{}-mark", key(role))));
    let mut rows = vec![[vec![String::new()], report.letters.clone()].concat()];
    let mut roles = BTreeSet::new();
    for line in &report.lines {
        let (number, cells) = match line {
            Line::Cells(number, cells) => (number, cells),
            Line::More(count) => {
                rows.push(vec![console.text(&msg!("read-more", count = *count))]);
                continue;
            }
        };
        roles.extend(cells.iter().flatten().map(|(role, _)| *role));
        let shown = cells.iter().map(|cell| {
            let Some((role, content)) = cell else { return String::new() };
            let text = console.text(&msg!("verbatim", text = content.clone()));
            let cut = if text.chars().count() > CELL_LETTERS { "…" } else { "" };
            format!("[{}] {}{cut}", mark(*role), text.chars().take(CELL_LETTERS).collect::<String>())
        });
        rows.push([number.to_string()].into_iter().chain(shown).collect());
    }
    let legend: Vec<String> =
        roles.into_iter().map(|role| format!("[{}] {}", mark(role), console.text(&msg!(key(role))))).collect();
    format!("{}\n  {}\n", columns(&rows, "  "), legend.join("   "))
}

fn list(title: Message, items: &[Message], console: &Console) -> String {
    let lines: String = items.iter().map(|item| format!("  {}\n", console.text(item))).collect();
    if items.is_empty() { lines } else { format!("\n{}\n{lines}", console.text(&title)) }
}

/// What a protocol would warn of.
fn warnings(job: &Job, table: &Table) -> Vec<Diagnostic> {
    let cite =
        |span| job.files.cite(span).map(|place| place.cell.unwrap_or(place.line.to_string())).unwrap_or_default();
    let skipped: Vec<String> = table.skipped.iter().map(|(span, label)| format!("{} ({label})", cite(*span))).collect();
    let blanks: Vec<String> = table.blanks.iter().take(50).map(|blank| cite(blank.span)).collect();
    let skipped = table.skipped.first().map(|(first, _)| (*first, msg!("warning-row-skipped", rows = skipped)));
    let blanks = table.blanks.first().map(|first| (first.span, msg!("warning-blank", cells = blanks)));
    let doubts = table
        .doubtful
        .iter()
        .map(|(span, Doubt::Column(why) | Doubt::Row(why) | Doubt::Unit(why))| (*span, why.clone()));
    let each = skipped
        .into_iter()
        .chain(blanks)
        .chain(doubts)
        .map(|(span, why)| Diagnostic::new(Severity::Warning, span, why));
    job.files.located(Faults(each.collect())).0
}

fn show(job: &Job, Reading { title, report }: Reading, console: &Console) -> Result<()> {
    console.say(title)?;
    let report = report?;
    let how = console.text(&msg!("verbatim", text = report.how.clone()));
    let lists = list(msg!("read-taken-title"), &report.taken, console)
        + &list(msg!("read-left-title"), &report.left_out, console);
    console.print(&format!("{how}\n\n{}{lists}\n", sheet(&report, console)))?;
    let table = report.outcome?;
    console.say(msg!("read-count", count = table.rows))?;
    console.report(&warnings(job, &table));
    Ok(())
}

pub fn run(path: &Path, id: Option<&str>, input: &Input, console: &Console) -> Result<Status> {
    let job = Job::open(path, &input.options()?)?.first()?;
    let readings = match id {
        _ if job.is_programme() => job.readings(id)?,
        Some(id) => return Err(msg!("read-id-of-file", id = id).into()),
        None => vec![job.reading_of_file().map_err(|faults| job.files.located(faults))?],
    };
    let mut status = Status::Done;
    for (place, reading) in readings.into_iter().enumerate() {
        console.print(if place > 0 { "\n" } else { "" })?;
        if let Err(faults) = show(&job, reading, console) {
            console.report(&job.files.located(faults).0);
            status = Status::BadInput;
        }
    }
    Ok(status)
}
