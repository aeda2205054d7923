//! Blank forms: tables to fill in by hand, and files that Excel opens and `build` reads once they are filled.

mod printed;
mod rows;
mod sheet;
mod text;
mod workbook;

pub use printed::steps;

use super::{Evaluated, Job, write_atomically};
use crate::bench::Form;
use crate::diagnostic::{Catalogue, Diagnostic, Result, Severity, Span, msg};
use crate::programme::DataKeys;
use crate::record::Characteristic;
use indexmap::IndexMap;
use sheet::Sheet;
use std::path::{Path, PathBuf};

const WORKBOOK: &str = ".xlsx";
/// Workbooks that we read and cannot write.
const OTHER_WORKBOOKS: [&str; 4] = [".xlsm", ".xlsb", ".xls", ".ods"];

/// A form to write, and whether the file that is there now must stay.
pub struct Blank {
    path: PathBuf,
    bytes: Vec<u8>,
    occupied: bool,
    /// The programme reads another kind of workbook, an instrument's export, or nothing yet, and not this file.
    unnamed: bool,
}

/// One file, while the forms that it holds are gathered.
struct File<'a> {
    forms: Vec<&'a Form>,
    sheets: IndexMap<String, Sheet>,
    is_named: bool,
}

fn is_workbook(name: &str) -> bool {
    name.to_lowercase().ends_with(WORKBOOK)
}

/// The name of a form's file, and whether the programme reads the file of that name.
fn file_name(job: &Job, characteristic: &Characteristic, form: &Form) -> Result<(String, bool)> {
    let named = form.keys.file.as_ref().map(|path| job.files.resolve_data(path, path.span)).transpose()?;
    let named = named.map(|name| name.trim_start_matches("../").to_owned());
    let is_other = |name: &String| OTHER_WORKBOOKS.iter().any(|ending| name.to_lowercase().ends_with(ending));
    match named {
        Some(name) if form.keys.is_plain() && !is_other(&name) => Ok((name, true)),
        _ => {
            let parts = [&characteristic.id].into_iter().chain(&characteristic.sample);
            let parts = parts.map(|part| part.replace(|letter: char| !letter.is_alphanumeric() && letter != '_', "-"));
            let ending =
                if named.is_some_and(|name| is_workbook(&name) || is_other(&name)) { WORKBOOK } else { ".csv" };
            Ok((parts.collect::<Vec<_>>().join("-") + ending, false))
        }
    }
}

impl File<'_> {
    fn blank(&self, path: PathBuf, words: &Catalogue) -> Result<Blank> {
        let (first, is_text) = (self.forms[0], !is_workbook(&path.to_string_lossy()));
        let usual = DataKeys::default();
        let bytes = match is_text {
            true => {
                text::write(&self.sheets[0].cells(), if self.is_named { &first.keys } else { &usual }, words.language)?
            }
            false => workbook::write(&self.sheets, words).map_err(|why| why.at(first.span))?,
        };
        // A workbook may hold anything on another sheet, so none is replaced.
        let is_unused = |old: Vec<u8>| {
            old == bytes || old.is_empty() || is_text && self.forms.iter().all(|form| text::is_blank(form, old.clone()))
        };
        let occupied = path.is_symlink() || path.exists() && !super::read_file(&path).is_ok_and(is_unused);
        Ok(Blank { path, bytes, occupied, unnamed: !self.is_named })
    }
}

/// A form for each data file, under the name that the programme gives it.
pub fn prepare(job: &Job, evaluated: &Evaluated, folder: &Path) -> Result<Vec<Blank>> {
    let (record, words, mut files) = (&evaluated.evaluation.record, evaluated.words(), IndexMap::new());
    for (characteristic, form) in record.characteristics.iter().zip(&evaluated.evaluation.forms) {
        let Some(form) = form.as_ref().filter(|form| form.keys.rows.is_none() && !form.expected().is_empty()) else {
            continue;
        };
        let (name, is_named) = file_name(job, characteristic, form)?;
        let sheet = form.keys.sheet.as_ref().filter(|_| is_named && is_workbook(&name)).map(|own| own.0.clone());
        let file = files.entry(name).or_insert(File { forms: Vec::new(), sheets: IndexMap::new(), is_named });
        file.forms.push(form);
        file.sheets.entry(sheet.unwrap_or_default()).or_default().add(form, is_named, words)?;
    }
    files.iter().map(|(name, file)| file.blank(folder.join(name), words)).collect()
}

/// Returns the paths written, and a note for each file that was left alone.
pub fn write(blanks: Vec<Blank>) -> Result<(Vec<PathBuf>, Vec<Diagnostic>)> {
    let (kept, free): (Vec<Blank>, Vec<Blank>) = blanks.into_iter().partition(|blank| blank.occupied);
    free.iter().try_for_each(|blank| write_atomically(&blank.path, &blank.bytes))?;
    let note = |key: &'static str, blank: &Blank| {
        Diagnostic::new(Severity::Note, Span::NOWHERE, msg!(key, path = blank.path.display().to_string()))
    };
    let unnamed = free.iter().filter(|blank| blank.unnamed).map(|blank| note("note-form-unnamed", blank));
    let kept = kept.iter().map(|blank| {
        note(if is_workbook(&blank.path.to_string_lossy()) { "note-workbook-kept" } else { "note-form-kept" }, blank)
    });
    let notes = kept.chain(unnamed).collect();
    Ok((free.into_iter().map(|blank| blank.path).collect(), notes))
}
