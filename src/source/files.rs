//! The files that one programme has read: what to quote in errors, to hash, to attach and to watch.

use super::{Encoding, Store, composed, decode, embedded, limits};
use crate::diagnostic::{Diagnostic, Faults, Location, Message, Result, Severity, Span, msg};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What a file is to the programme.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Programme,
    Procedure,
    Include,
    Data,
    Template,
    Picture,
}

#[derive(Clone, Debug)]
pub struct File {
    pub name: String,
    pub role: Role,
    pub bytes: Arc<[u8]>,
    /// How it was read, for the protocol's list of sources.
    pub reading: Vec<Message>,
}

/// What the `file` of a [`Span`] points at.
#[derive(Clone)]
struct View {
    name: String,
    text: Option<Arc<str>>,
    /// Set for a table, whose columns are cells: the sheet's name, or empty for a text file.
    sheet: Option<String>,
}

pub struct Files {
    pub store: Store,
    /// The programme's folder as the user typed it; messages name files from there.
    shown_folder: PathBuf,
    files: RefCell<Vec<File>>,
    views: RefCell<Vec<View>>,
    asked: RefCell<BTreeSet<String>>,
    /// The files of a procedure, whose data lie with the job.
    shared: RefCell<BTreeSet<String>>,
    /// Warnings about the files themselves. They are true of one computer, so the protocol does not print them.
    doubts: RefCell<Vec<Diagnostic>>,
    /// A file that was made for this job, and is not in the store.
    made: Option<(String, Arc<[u8]>)>,
}

/// How far a job has read: the names of its files, and those of its texts and sheets, in order.
#[derive(PartialEq)]
pub(super) struct Progress {
    files: Vec<String>,
    views: Vec<(String, Option<String>)>,
    doubts: usize,
}

/// What a step of reading has added to a job's files.
pub(super) struct Additions {
    files: Vec<File>,
    views: Vec<View>,
    doubts: Vec<Diagnostic>,
    asked: BTreeSet<String>,
    shared: BTreeSet<String>,
}

fn total_bytes(files: &[File]) -> usize {
    files.iter().map(|file| file.bytes.len()).sum()
}

pub fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// `B7` for column 2 of row 7.
pub fn cell_address(row: u32, mut column: u32) -> String {
    let mut address = row.to_string();
    while column > 0 {
        address.insert(0, char::from(b'A' + ((column - 1) % 26) as u8));
        column = (column - 1) / 26;
    }
    address
}

impl Files {
    pub fn new(store: Store, shown_folder: PathBuf) -> Files {
        let (files, views, asked, shared, doubts) = Default::default();
        Files { store, shown_folder, files, views, asked, shared, doubts, made: None }
    }

    /// One of the tables at the top of `specs/`, and no other file.
    pub fn of_embedded(name: &str) -> Files {
        let found = embedded::SPECS.iter().filter(|(known, _)| *known == name);
        let found = found.map(|(name, text)| (name.to_string(), text.as_bytes().to_vec()));
        Files::new(Store::Memory(found.collect()), PathBuf::new())
    }

    pub fn with_made(self, name: String, bytes: Vec<u8>) -> Files {
        Files { made: Some((name, bytes.into())), ..self }
    }

    pub fn has_made(&self) -> bool {
        self.made.is_some()
    }

    pub fn is_made(&self, name: &str) -> bool {
        self.made.as_ref().is_some_and(|(own, _)| own == name)
    }

    pub fn shown_folder(&self) -> &Path {
        &self.shown_folder
    }

    /// Notes the files that make up a procedure.
    pub fn share(&self, names: Vec<String>) {
        self.shared.borrow_mut().extend(names);
    }

    /// The name of a data file. A procedure's paths start from the job's folder.
    pub fn resolve_data(&self, path: &str, span: Span) -> Result<String> {
        let is_shared = self.cite(span).is_some_and(|place| self.shared.borrow().contains(&place.file));
        self.resolve(path, if is_shared { Span { file: 0, ..span } } else { span })
            .map_err(|faults| Faults(faults.0.into_iter().map(|fault| Diagnostic { span, ..fault }).collect()))
    }

    /// The name of the file that `path`, written at `span`, means.
    pub fn resolve(&self, path: &str, span: Span) -> Result<String> {
        // In double quotes YAML has made a tab of the `\t` in `data\table.csv`.
        if path.trim_end().contains(|letter: char| letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}')) {
            return Err(msg!("file-backslash").at(span));
        }
        let written = composed(path.trim()).replace('\\', "/");
        if written.starts_with('/') || written.contains(':') {
            return Err(msg!("file-absolute", path = path).at(span));
        }
        let views = self.views.borrow();
        let naming = views.get((span.file as usize).wrapping_sub(1)).map_or("", |view| &view.name);
        let mut parts: Vec<&str> = naming.split('/').collect();
        parts.pop();
        for part in written.split('/').filter(|part| !matches!(*part, "" | ".")) {
            if part != ".." || parts.pop_if(|last| *last != "..").is_none() {
                parts.push(part);
            }
        }
        Ok(parts.join("/"))
    }

    /// The file's bytes, or none if it does not exist. It is read once, however often it is asked for.
    pub fn find(&self, name: &str, role: Role, span: Span) -> Result<Option<Arc<[u8]>>> {
        let made = self.made.as_ref().filter(|(own, _)| own == name).map(|(_, bytes)| bytes.clone());
        self.asked.borrow_mut().extend(made.is_none().then(|| name.to_owned()));
        let mut files = self.files.borrow_mut();
        if let Some(file) = files.iter().find(|file| file.name == name) {
            return Ok(Some(file.bytes.clone()));
        }
        let stored = || self.store.read(name).map(|bytes| bytes.map(Arc::from)).map_err(|message| message.at(span));
        let Some(bytes) = made.map_or_else(stored, |bytes| Ok(Some(bytes)))? else { return Ok(None) };
        if bytes.len() + total_bytes(&files) > limits::PROJECT_BYTES {
            return Err(msg!("project-too-large", limit = limits::PROJECT_BYTES / limits::MEGABYTE).at(span));
        }
        let mut doubts = self.doubts.borrow_mut();
        for doubt in if role == Role::Programme { Vec::new() } else { self.store.doubts(name) } {
            let is_new = doubts.iter().all(|known| known.message != doubt);
            doubts.extend(is_new.then(|| Diagnostic::new(Severity::Warning, span, doubt)));
        }
        files.push(File { name: name.to_owned(), role, bytes: bytes.clone(), reading: Vec::new() });
        Ok(Some(bytes))
    }

    pub fn read(&self, name: &str, role: Role, span: Span) -> Result<Arc<[u8]>> {
        self.find(name, role, span)?.ok_or_else(|| {
            let near = self.store.near_match(name);
            let remedy = near.map_or(msg!("file-missing-remedy"), |name| msg!("suggest-nearest", name = name));
            msg!("file-missing", path = self.shown(name), remedy = remedy).at(span)
        })
    }

    /// Decodes a file and returns its text, its number for spans, and the encoding's name.
    pub fn text(&self, name: &str, bytes: &[u8], stated: Option<Encoding>) -> Result<(Arc<str>, u32, &'static str)> {
        match decode(bytes, stated) {
            Ok((text, encoding)) => {
                let text: Arc<str> = text.into();
                Ok((text.clone(), self.view(name, Some(text), None), encoding))
            }
            Err((line, message)) => Err(message.at(Span { file: self.view(name, None, None), line, column: 0 })),
        }
    }

    /// Gives a text or a sheet a number for spans.
    pub fn view(&self, name: &str, text: Option<Arc<str>>, sheet: Option<&str>) -> u32 {
        let mut views = self.views.borrow_mut();
        let same = |view: &View| view.name == name && view.text == text && view.sheet.as_deref() == sheet;
        let index = views.iter().position(same).unwrap_or(views.len());
        if index == views.len() {
            views.push(View { name: name.to_owned(), text, sheet: sheet.map(str::to_owned) });
        }
        index as u32 + 1
    }

    pub fn note_reading(&self, name: &str, how: Message) {
        let mut files = self.files.borrow_mut();
        if let Some(file) = files.iter_mut().find(|file| file.name == name && !file.reading.contains(&how)) {
            file.reading.push(how);
        }
    }

    pub(super) fn progress(&self) -> Progress {
        Progress {
            files: self.files.borrow().iter().map(|file| file.name.clone()).collect(),
            views: self.views.borrow().iter().map(|view| (view.name.clone(), view.sheet.clone())).collect(),
            doubts: self.doubts.borrow().len(),
        }
    }

    pub(super) fn since(&self, before: &Progress) -> Additions {
        Additions {
            files: self.files.borrow()[before.files.len()..].to_vec(),
            views: self.views.borrow()[before.views.len()..].to_vec(),
            doubts: self.doubts.borrow()[before.doubts..].to_vec(),
            asked: self.asked.borrow().clone(),
            shared: self.shared.borrow().clone(),
        }
    }

    pub(super) fn has_room_for(&self, more: &Additions) -> bool {
        total_bytes(&self.files.borrow()) + total_bytes(&more.files) <= limits::PROJECT_BYTES
    }

    pub(super) fn add(&self, more: &Additions) {
        self.files.borrow_mut().extend_from_slice(&more.files);
        self.views.borrow_mut().extend_from_slice(&more.views);
        self.doubts.borrow_mut().extend_from_slice(&more.doubts);
        self.asked.borrow_mut().extend(more.asked.iter().cloned());
        self.shared.borrow_mut().extend(more.shared.iter().cloned());
    }

    pub fn doubts(&self) -> Vec<Diagnostic> {
        self.doubts.borrow().clone()
    }

    pub fn all(&self) -> Vec<File> {
        self.files.borrow().clone()
    }

    /// Everything that was asked for on disk, found or not.
    pub fn watched(&self) -> Vec<PathBuf> {
        self.asked.borrow().iter().filter_map(|name| self.store.path(name)).collect()
    }

    pub fn watch(&self, name: &str) {
        self.asked.borrow_mut().insert(name.to_owned());
    }

    /// A name as a message gives it: from the working folder, so that editors and CI can open it.
    pub fn shown(&self, name: &str) -> String {
        match self.store.path(name) {
            Some(path) if name.starts_with(super::MOUNT) => super::spelt(&path),
            _ if name.starts_with("--") => name.replace("--builtin", "builtin"),
            _ => {
                let (mut folder, mut name) = (self.shown_folder.clone(), name);
                while let Some(rest) =
                    name.strip_prefix("../").filter(|_| folder.file_name().is_some() && !folder.is_symlink())
                {
                    (folder, name) = (folder.parent().unwrap_or(&folder).to_owned(), rest);
                }
                folder.join(name).display().to_string()
            }
        }
    }

    /// What the file that a span points into is to the programme; none for the command line.
    pub fn role_at(&self, span: Span) -> Option<Role> {
        let name = self.cite(span)?.file;
        self.files.borrow().iter().find(|file| file.name == name).map(|file| file.role)
    }

    /// A place as a document gives it: from the programme's folder, and without its text.
    pub fn cite(&self, span: Span) -> Option<Location> {
        let views = self.views.borrow();
        let view = views.get((span.file as usize).checked_sub(1)?)?;
        let address = cell_address(span.line, span.column);
        let cell = view.sheet.as_ref().filter(|_| span.column > 0).map(|sheet| match sheet.as_str() {
            "" => address,
            sheet => format!("{sheet}!{address}"),
        });
        let column = if view.sheet.is_some() { 0 } else { span.column };
        Some(Location { file: view.name.clone(), line: span.line, column, cell, excerpt: None })
    }

    pub fn locate(&self, diagnostic: &mut Diagnostic) {
        let span = diagnostic.span;
        let Some(cited) = self.cite(span) else { return };
        let text = self.views.borrow()[span.file as usize - 1].text.clone();
        let line = text.as_ref().and_then(|text| text.lines().nth((span.line as usize).checked_sub(1)?));
        diagnostic.location = Some(Location { file: self.shown(&cited.file), excerpt: line.map(Into::into), ..cited });
    }

    /// A file as a whole, with no line.
    pub fn whole(&self, name: &str) -> Span {
        Span { file: self.view(name, None, None), line: 0, column: 0 }
    }

    /// Where `letter` first stands in the texts that were read; else the file that has it in its name, or a sheet's;
    /// else the only workbook.
    pub fn search(&self, letter: char) -> Option<Span> {
        let views = self.views.borrow();
        let numbered = || views.iter().zip(1..);
        let in_text = numbered().find_map(|(view, file)| {
            let mut lines = view.text.as_ref()?.lines().zip(1..);
            lines.find_map(|(text, line)| {
                Some(Span { file, line, column: text.chars().position(|own| own == letter)? as u32 + 1 })
            })
        });
        let is_named =
            |view: &View| view.name.contains(letter) || view.sheet.as_ref().is_some_and(|own| own.contains(letter));
        let workbooks: Vec<_> = numbered().filter(|(view, _)| view.sheet.is_some() && view.text.is_none()).collect();
        let only =
            workbooks.first().copied().filter(|(first, _)| workbooks.iter().all(|(view, _)| view.name == first.name));
        let file = numbered().find(|(view, _)| is_named(view)).or(only);
        in_text.or(file.map(|(_, file)| Span { file, line: 0, column: 0 }))
    }

    /// The faults in reading order, each with its place spelt out.
    pub fn located(&self, mut faults: Faults) -> Faults {
        faults.0.sort_by_key(|fault| fault.span);
        faults.0.iter_mut().for_each(|fault| self.locate(fault));
        faults
    }
}
