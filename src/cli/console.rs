//! Results go to standard output, and messages to standard error in the form that was asked for.

use crate::diagnostic::{Argument, Catalogue, Diagnostic, Language, Message, Result, Severity, msg};
use serde_json::json;
use std::io::{self, BufWriter, Write};

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Human,
    /// One object a line.
    Json,
    /// Workflow commands, which GitHub shows beside the source.
    Github,
}

pub struct Console {
    pub words: Catalogue,
    pub format: Format,
}

/// A warning goes by its stable code, and an error by its key in the catalogue.
fn code(message: &Message) -> &str {
    match message.arguments.first() {
        Some((_, Argument::Text(code))) if message.key == "coded" => code,
        _ => &message.key,
    }
}

/// Text that a CI runner cannot take for a command. GitHub's looks for `::` after spaces, and for `##[` anywhere.
fn defused(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for (index, part) in text.split("::").enumerate() {
        if index > 0 {
            safe += if safe.chars().next_back().is_none_or(char::is_whitespace) { ": :" } else { "::" };
        }
        safe += part;
    }
    safe.replace("##[", "## [").replace("##vso[", "##vso [")
}

/// Writes JSON, in whose strings such a command is spelt with an escape.
pub struct JsonWriter<W>(pub W);

impl<W: Write> Write for JsonWriter<W> {
    /// `serde_json` writes the text between two escapes in one piece.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match bytes.windows(2).position(|pair| pair == b"##") {
            Some(0) => self.0.write_all(b"\\u0023").map(|()| 1),
            Some(before) => self.0.write(&bytes[..before]),
            None => self.0.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Console {
    pub fn new(language: Language, format: Format) -> Console {
        Console { words: Catalogue::new(language), format }
    }

    pub fn text(&self, message: &Message) -> String {
        self.words.text(message)
    }

    /// Writes to standard output. A reader that has gone, as `head` does, is no fault.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        match write(&mut out).and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(msg!("file-unwritable", path = "stdout", cause = error).into())
            }
            _ => Ok(()),
        }
    }

    pub fn print(&self, text: &str) -> Result<()> {
        // A file's text must not drive the terminal, nor pass for a workflow command.
        let text = text.replace(|letter: char| letter.is_control() && !matches!(letter, '\n' | '\t'), " ");
        self.write(|out| out.write_all(defused(&text).as_bytes()))
    }

    pub fn say(&self, message: Message) -> Result<()> {
        self.print(&(self.text(&message) + "\n"))
    }

    fn line(&self, diagnostic: &Diagnostic) -> String {
        let (text, hint, place) =
            (self.text(&diagnostic.message), self.words.hint(&diagnostic.message), diagnostic.location.as_ref());
        let [severity, command] = match diagnostic.severity {
            Severity::Error => ["error", "error"],
            Severity::Warning => ["warning", "warning"],
            Severity::Note => ["note", "notice"],
        };
        let (line, column) = (
            place.map(|place| place.line).filter(|line| *line > 0),
            place.map(|place| place.column).filter(|column| *column > 0),
        );
        match self.format {
            Format::Human => defused(&diagnostic.human(&self.words)),
            Format::Json => {
                let (file, cell) = (place.map(|place| &place.file), place.and_then(|place| place.cell.as_ref()));
                let code = code(&diagnostic.message);
                let object = json!({
                    "severity": severity, "code": code, "message": text, "hint": hint,
                    "file": file, "line": line, "column": column, "cell": cell,
                });
                let mut bytes = Vec::new();
                _ = serde_json::to_writer(JsonWriter(&mut bytes), &object);
                String::from_utf8_lossy(&bytes).into_owned() + "\n"
            }
            Format::Github => {
                // An annotation has no property for a cell.
                let cell = place.and_then(|place| place.cell.as_ref());
                let text = cell.map_or(text.clone(), |cell| format!("{cell}: {text}"));
                let data = |text: &str| defused(text).replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
                let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
                let file = place.map(|place| format!("file={}", property(&place.file)));
                let properties =
                    [file, line.map(|line| format!("line={line}")), column.map(|column| format!("col={column}"))];
                let properties: Vec<String> = properties
                    .into_iter()
                    .flatten()
                    .chain([format!("title={}", property(code(&diagnostic.message)))])
                    .collect();
                format!(
                    "::{command} {}::{}\n",
                    properties.join(","),
                    data(&[Some(text), hint].into_iter().flatten().collect::<Vec<_>>().join("\n"))
                )
            }
        }
    }

    pub fn report(&self, diagnostics: &[Diagnostic]) {
        let text: String = diagnostics.iter().map(|diagnostic| self.line(diagnostic)).collect();
        // There is nowhere left to report a failure to report.
        _ = io::stderr().write_all(text.as_bytes());
    }
}

/// Rows of cells as columns that line up.
pub fn columns(rows: &[Vec<String>], indent: &str) -> String {
    let width =
        |at: usize| rows.iter().filter(|row| at + 1 < row.len()).map(|row| row[at].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}", width = (*width).min(200))).collect();
        format!("{indent}{}\n", cells.join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}
