//! What a user of Windows expects: wildcards, a file dropped on the program, and a document that opens.

use super::arguments::Arguments;
use super::console::Console;
use crate::diagnostic::{Diagnostic, Result, Severity, Span, all, msg};
use crate::job::Format;
use clap::CommandFactory;
use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

/// More windows than this would bury the desktop.
const MOST_OPENED: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub enum Start {
    /// With a command, from a terminal that stays.
    Typed,
    /// With files dropped on it, or by a double click, in a window that closes when the program ends.
    FromDesktop,
}

/// The command for files that come with none.
fn command_for(first: &Path) -> &'static [&'static str] {
    let is_table = |ending: &str| ["csv", "txt", "tsv", "xlsx", "xlsm", "xlsb", "xls", "ods"].contains(&ending);
    match first.extension().map(|ending| ending.to_string_lossy().to_lowercase()) {
        _ if first.is_dir() => &["build", "--open"],
        _ if Format::of(first).is_some() => &["verify"],
        Some(ending) if is_table(&ending) => &["read"],
        _ => &["build", "--open"],
    }
}

/// The words of the command line, with the command that a dropped file stands for.
pub fn command_line() -> (Vec<OsString>, Start) {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    let Some(first) = words.get(1).map(PathBuf::from) else {
        // `cmd` sets this variable, and Explorer does not.
        let is_clicked = cfg!(windows) && std::env::var_os("PROMPT").is_none();
        return (words, if is_clicked { Start::FromDesktop } else { Start::Typed });
    };
    if !first.exists() || Arguments::command().find_subcommand(&first).is_some() {
        return (words, Start::Typed);
    }
    words.splice(1..1, command_for(&first).iter().map(OsString::from));
    (words, Start::FromDesktop)
}

/// Keeps the messages on the screen. A script, which has no terminal, is not held.
pub fn hold_window(start: Start, console: &Console) {
    if start == Start::FromDesktop && std::io::stdin().is_terminal() && std::io::stderr().is_terminal() {
        eprintln!("\n{}", console.text(&msg!("press-enter")));
        _ = std::io::stdin().read_line(&mut String::new());
    }
}

fn matching(pattern: &Path) -> Result<Vec<PathBuf>> {
    let Some(text) = pattern.to_str().filter(|text| text.contains(['*', '?']) && !pattern.exists()) else {
        return Ok(vec![pattern.to_owned()]);
    };
    // A bracket is an ordinary letter of a name on Windows.
    let options = glob::MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    let found = glob::glob_with(&text.replace('[', "[[]"), options).into_iter().flatten();
    // A folder that cannot be read may hold a programme, which must not be left out unseen.
    let found = all(found.map(|path| {
        path.map_err(|fault| {
            msg!("file-unreadable", path = fault.path().display().to_string(), cause = std::io::Error::from(fault))
                .into()
        })
    }))?;
    if found.is_empty() { Err(msg!("wildcard-no-match", pattern = text).into()) } else { Ok(found) }
}

/// The shells of Windows leave `*` and `?` to the program.
pub fn expanded(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    all(paths.iter().map(|path| matching(path))).map(|found| found.concat())
}

/// Shows documents or folders in the user's own programs. They are written whether or not that works.
pub fn open(paths: &[&Path], console: &Console) {
    let warning = |message| Diagnostic::new(Severity::Warning, Span::NOWHERE, message);
    let failed = paths
        .iter()
        .take(MOST_OPENED)
        .filter(|path| opener::open(std::path::absolute(path).unwrap_or_default()).is_err());
    let mut told: Vec<Diagnostic> =
        failed.map(|path| warning(msg!("open-failed", path = path.display().to_string()))).collect();
    let skipped = Diagnostic::new(Severity::Note, Span::NOWHERE, msg!("note-open-first", count = MOST_OPENED));
    told.extend((paths.len() > MOST_OPENED).then_some(skipped));
    console.report(&told);
}
