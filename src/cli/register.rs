//! The register of a journal's protocols: a CSV file that Excel opens with every cell as text.

use super::console::Console;
use super::outcome::Outcome;
use super::tasks::Source;
use crate::diagnostic::{Catalogue, Diagnostic, Language, Result, Severity, Span, msg};
use crate::job::{read_file, write_atomically};
use std::path::{Path, PathBuf};

type Row = [String; 7];
const SERIAL: usize = 0;
const FILE: usize = 5;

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

fn row(outcome: &Outcome, words: &Catalogue) -> Row {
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
    .map(|cell| as_text(&cell))
}

fn delimiter(language: Language) -> u8 {
    if language == Language::Ru { b';' } else { b',' }
}

fn writer(words: &Catalogue) -> csv::Writer<Vec<u8>> {
    csv::WriterBuilder::new()
        .delimiter(delimiter(words.language))
        .terminator(csv::Terminator::CRLF)
        .from_writer("\u{feff}".as_bytes().to_vec())
}

fn heading(words: &Catalogue) -> Row {
    let keys = ["serial", "number", "date", "verdict", "code", "file", "remarks"];
    keys.map(|key| words.text(&msg!(format!("register-{key}"))))
}

/// The rows of a register that we wrote, with their guards, and its words.
/// None if there is none, or if Excel has saved it otherwise.
fn read(path: &Path) -> Option<(Vec<Row>, Catalogue)> {
    let bytes = read_file(path).ok()?;
    [Language::Ru, Language::En].into_iter().find_map(|language| {
        let mut reader = csv::ReaderBuilder::new().delimiter(delimiter(language)).from_reader(&bytes[..]);
        let words = Catalogue::new(language);
        reader.headers().ok().filter(|own| own.iter().eq(&heading(&words)))?;
        Some((reader.deserialize().map(Result::ok).collect::<Option<_>>()?, words))
    })
}

/// One journal's register in one run.
pub struct Register<'a> {
    source: &'a Source,
    path: PathBuf,
}

impl<'a> Register<'a> {
    pub fn of(source: &'a Source, shard: Option<(usize, usize)>) -> Register<'a> {
        let part = shard
            .filter(|(_, shards)| *shards > 1)
            .map_or(String::new(), |(shard, shards)| format!("-{shard}-of-{shards}"));
        Register { source, path: source.output.join(format!("register{part}.csv")) }
    }

    /// The documents that it lists as it lies on the disk.
    pub fn listed_files(&self) -> Vec<String> {
        let rows = read(&self.path).map_or(Vec::new(), |(rows, _)| rows);
        rows.iter().map(|row| row[FILE].trim_start_matches(['\'', '\t']).to_owned()).collect()
    }

    pub fn write(&self, outcomes: &[&Outcome], console: &Console) -> Result<()> {
        let words = outcomes.iter().find_map(|outcome| outcome.words.as_ref()).unwrap_or(&console.words);
        self.save(outcomes.iter().map(|outcome| row(outcome, words)).collect(), words, console)
    }

    /// Brings the row of one instrument up to date, if there is a register already.
    pub fn amend(&self, outcome: &Outcome, console: &Console) -> Result<()> {
        if !self.path.is_file() {
            return Ok(());
        }
        let Some((mut rows, its_words)) = read(&self.path) else {
            let stale = msg!("register-not-amended", path = self.path.display().to_string());
            console.report(&[Diagnostic::new(Severity::Warning, Span::NOWHERE, stale)]);
            return Ok(());
        };
        let words = outcome.words.as_ref().filter(|own| own.language == its_words.language).unwrap_or(&its_words);
        let new = row(outcome, words);
        match rows.iter_mut().find(|row| row[SERIAL] == new[SERIAL]) {
            Some(old) => *old = new,
            None => rows.push(new),
        }
        self.save(rows, words, console)
    }

    fn save(&self, rows: Vec<Row>, words: &Catalogue, console: &Console) -> Result<()> {
        let shown = self.path.display().to_string();
        if self.source.journal().is_some_and(|journal| journal.reads(&self.path)) {
            return Err(msg!("output-is-source", path = shown).into());
        }
        let (mut writer, mut rows) = (writer(words), [heading(words)].into_iter().chain(rows));
        rows.try_for_each(|row| writer.write_record(row)).map_err(|_| msg!("internal-fault"))?;
        write_atomically(&self.path, &writer.into_inner().map_err(|_| msg!("internal-fault"))?)?;
        console.say(msg!("written", path = shown))
    }
}
