//! The register of a journal's protocols: a CSV file that Excel opens with every cell as text.

use super::console::Console;
use super::outcome::Outcome;
use super::tasks::Source;
use crate::diagnostic::{Catalogue, Language, Result, Severity, msg};
use crate::job::write_atomically;

/// Excel takes a cell that starts with a sign for a formula, and one that looks like a number or a date for that:
/// `0001` would become 1, and `105/2026` a day. It leaves a cell alone after an apostrophe or a tab.
fn as_text(cell: &str) -> String {
    let cell = cell.replace(char::is_control, " ");
    let is_short = cell.chars().count() <= 30 && ![".pdf", ".docx"].iter().any(|ending| cell.ends_with(ending));
    match cell.trim_start().chars().next() {
        Some('=' | '+' | '-' | '@') => format!("'{cell}"),
        Some(first) if first.is_ascii() && cell.contains(|letter: char| letter.is_ascii_digit()) && is_short => {
            format!("\t{cell}")
        }
        _ => cell,
    }
}

fn row(outcome: &Outcome, words: &Catalogue) -> [String; 7] {
    let told = outcome.diagnostics.iter().filter(|told| told.severity != Severity::Note).map(|told| {
        let cell = told.location.as_ref().and_then(|place| place.cell.as_ref());
        cell.map_or(String::new(), |cell| format!("{cell}: ")) + &words.text(&told.message)
    });
    let verdict = outcome.verdict.map_or("error", |verdict| verdict.key());
    let file =
        outcome.output.as_ref().and_then(|path| path.file_name()).map(|name| name.to_string_lossy().into_owned());
    [
        outcome.serial.clone().unwrap_or_default(),
        outcome.number.clone(),
        outcome.date.map(|date| date.show(words.language)).unwrap_or_default(),
        words.text(&msg!(format!("register-{verdict}"))),
        verdict.to_owned(),
        file.unwrap_or_default(),
        told.collect::<Vec<_>>().join(" "),
    ]
}

pub fn write(source: &Source, outcomes: &[&Outcome], shard: Option<(usize, usize)>, console: &Console) -> Result<()> {
    let part = shard
        .filter(|(_, shards)| *shards > 1)
        .map_or(String::new(), |(shard, shards)| format!("-{shard}-of-{shards}"));
    let path = source.output.join(format!("register{part}.csv"));
    if source.journal().is_some_and(|journal| journal.reads(&path)) {
        return Err(msg!("output-is-source", path = path.display().to_string()).into());
    }
    let words = outcomes.iter().find_map(|outcome| outcome.words.as_ref()).unwrap_or(&console.words);
    let mut writer = csv::WriterBuilder::new()
        .delimiter(if words.language == Language::Ru { b';' } else { b',' })
        .terminator(csv::Terminator::CRLF)
        .from_writer("\u{feff}".as_bytes().to_vec());
    let heading = ["serial", "number", "date", "verdict", "code", "file", "remarks"]
        .map(|key| words.text(&msg!(format!("register-{key}"))));
    let rows = [heading].into_iter().chain(outcomes.iter().map(|outcome| row(outcome, words)));
    rows.into_iter()
        .try_for_each(|row| writer.write_record(row.map(|cell| as_text(&cell))))
        .map_err(|_| msg!("internal-fault"))?;
    write_atomically(&path, &writer.into_inner().map_err(|_| msg!("internal-fault"))?)?;
    console.say(msg!("written", path = path.display().to_string()))
}
