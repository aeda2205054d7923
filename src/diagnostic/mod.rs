//! One shape for errors, warnings and notes, and the catalogues that word them.

mod catalogue;
mod message;
mod spelling;

pub use catalogue::{Catalogue, Language, WordingFault};
pub(crate) use message::msg;
pub use message::{Argument, Message};
pub use spelling::{nearest, skeleton, suggestion, to_cyrillic, to_latin};

/// A position in one of a project's files. Lines and columns count from 1; file 0 is nowhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub file: u32,
    pub line: u32,
    pub column: u32,
}

impl Span {
    /// No place either, but after all the others in a list of faults.
    pub const LAST: Span = Span { file: u32::MAX, line: 0, column: 0 };
    pub const NOWHERE: Span = Span { file: 0, line: 0, column: 0 };
}

/// A span spelt out for a reader.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location {
    pub file: String,
    pub line: u32,
    pub column: u32,
    /// In a workbook: the sheet and the cell, such as `Доза!B7`.
    pub cell: Option<String>,
    pub excerpt: Option<String>,
}

impl std::fmt::Display for Location {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match (&self.cell, self.line, self.column) {
            (_, 0, _) => write!(out, "{}", self.file),
            (Some(cell), line, _) => write!(out, "{}:{line} ({cell})", self.file),
            (None, line, 0) => write!(out, "{}:{line}", self.file),
            (None, line, column) => write!(out, "{}:{line}:{column}", self.file),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub span: Span,
    pub location: Option<Location>,
    pub message: Message,
}

impl Diagnostic {
    pub fn new(severity: Severity, span: Span, message: Message) -> Self {
        Diagnostic { severity, span, location: None, message }
    }

    /// The diagnostic as a terminal shows it: cause, place, source line and remedy.
    pub fn human(&self, words: &Catalogue) -> String {
        let label = words.text(&match self.severity {
            Severity::Error => msg!("severity-error"),
            Severity::Warning => msg!("severity-warning"),
            Severity::Note => msg!("severity-note"),
        });
        let mut text = format!("{label}: {}\n", words.text(&self.message));
        if let Some(location) = &self.location {
            text += &format!("  --> {location}\n");
            if let Some(excerpt) = &location.excerpt {
                const WINDOW: usize = 160;
                let column = (location.column as usize).saturating_sub(1);
                let skipped = column.saturating_sub(WINDOW * 3 / 4);
                let shown: String = excerpt.replace('\t', " ").chars().skip(skipped).take(WINDOW).collect();
                text += &format!("{:>5} | {shown}\n", location.line);
                if location.column > 0 {
                    text += &format!("      | {}^\n", " ".repeat(column - skipped));
                }
            }
        }
        if let Some(hint) = words.hint(&self.message) {
            text += &format!("  {}: {hint}\n", words.text(&msg!("severity-hint")));
        }
        // A file's text must not drive the terminal.
        text.replace(|letter: char| letter.is_control() && letter != '\n', "\u{fffd}")
    }
}

/// Everything that is wrong with an input.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Faults(pub Vec<Diagnostic>);

pub type Result<T, E = Faults> = std::result::Result<T, E>;

impl Faults {
    pub fn add(&mut self, more: Faults) {
        for fault in more.0 {
            // Samples and aliases meet the same fault again.
            if !self.0.iter().rev().take(500).any(|known| *known == fault) {
                self.0.push(fault);
            }
        }
    }

    /// Notes a failure and carries on, so that one run reports them all.
    pub fn keep<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|faults| self.add(faults)).ok()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn or<T>(self, value: T) -> Result<T> {
        if self.is_empty() { Ok(value) } else { Err(self) }
    }

    /// Gives `span` to the faults that have no place yet.
    pub fn or_at(mut self, span: Span) -> Self {
        for fault in self.0.iter_mut().filter(|fault| fault.span == Span::NOWHERE && fault.location.is_none()) {
            fault.span = span;
        }
        self
    }
}

impl From<Message> for Faults {
    fn from(message: Message) -> Self {
        message.at(Span::NOWHERE)
    }
}

/// Every value, or every fault.
pub fn all<T>(results: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut faults = Faults::default();
    let values = results.into_iter().filter_map(|result| faults.keep(result)).collect();
    faults.or(values)
}

/// Both values, or the faults of both.
pub fn both<A, B>(first: Result<A>, second: Result<B>) -> Result<(A, B)> {
    let mut faults = Faults::default();
    faults.keep(first).zip(faults.keep(second)).ok_or(faults)
}
