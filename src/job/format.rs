//! The kinds of file that a document can be.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Pdf,
    Docx,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Format::Pdf => "pdf",
            Format::Docx => "docx",
        }
    }

    /// The format that a file's name ends in.
    pub fn of(path: &Path) -> Option<Format> {
        let ending = path.extension()?;
        [Format::Pdf, Format::Docx].into_iter().find(|format| ending.eq_ignore_ascii_case(format.extension()))
    }
}

/// Whether a template's name is that of a word processor's file. Those that cannot serve are then told what to do.
pub fn is_form(name: &str) -> bool {
    [".docx", ".doc", ".docm", ".dotx", ".dotm", ".dot", ".rtf", ".odt"]
        .iter()
        .any(|ending| name.to_lowercase().ends_with(ending))
}
