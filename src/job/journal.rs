//! A programme with `each`, as a job for every instrument of its journal.

use super::shared::Shared;
use super::{Job, Options};
use crate::data::{self, extract_name};
use crate::diagnostic::{Diagnostic, Faults, Result, Severity, Span, msg, suggestion};
use crate::programme::{Draft, Each, Located, Node, Text, flag};
use crate::source::{Files, Role, Store};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What the instruments' jobs share. The journal is read once, and each job gets its own rows.
pub struct Journal {
    rows: data::journal::Journal,
    /// The instruments that are to be taken, each with the name of its file.
    chosen: Vec<(usize, String)>,
    extract: String,
    path: Option<PathBuf>,
    /// The files on disk that were read to split it.
    sources: Vec<PathBuf>,
    store: Store,
    shown_folder: PathBuf,
    name: String,
    options: Options,
    shared: Arc<Shared>,
}

/// What a job knows of the journal that it is one instrument of.
#[derive(Default)]
pub struct Instrument {
    /// The journal's file on the disk.
    journal: Option<PathBuf>,
    /// What the other instruments suggest about this one. Each has its place already.
    pub doubts: Vec<Diagnostic>,
}

/// Windows keeps these names for its devices.
const DEVICES: [&str; 4] = ["con", "prn", "aux", "nul"];

/// A name that is one plain file on every system.
fn file_name(serial: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || " -_.№+()".contains(letter);
    let name: String = serial.chars().take(80).map(|letter| if is_plain(letter) { letter } else { '_' }).collect();
    let stem = name.split('.').next().unwrap_or_default().trim().to_lowercase();
    let is_port = stem.chars().count() == 4
        && ["com", "lpt"].iter().any(|port| stem.starts_with(port))
        && stem.ends_with(char::is_numeric);
    let is_unfit = name.starts_with(['.', '-']) || DEVICES.contains(&stem.as_str()) || is_port;
    if is_unfit { format!("_{name}") } else { name }
}

fn data_keys(draft: &Draft) -> impl Iterator<Item = &Node> {
    draft.root.get("characteristics").map_or(&[][..], Node::items).iter().filter_map(|own| own.get("data"))
}

fn names_file(files: &Files, path: &Node, name: &str) -> bool {
    path.text().and_then(|text| files.resolve_data(text, path.span).ok()).as_deref() == Some(name)
}

/// The sheets of the journal that characteristics name.
fn other_sheets(draft: &Draft, files: &Files, journal: &str) -> Vec<Located<Text>> {
    let of_journal =
        data_keys(draft).filter(|data| data.get("file").is_none_or(|path| names_file(files, path, journal)));
    let sheets = of_journal.filter_map(|data| data.get("sheet"));
    sheets.filter_map(|sheet| Some(Located::new(Text(sheet.text()?.to_owned()), sheet.span))).collect()
}

/// The files of data from which a characteristic picks an instrument's rows by `where`. Each would be attached whole.
fn picked_by_serial<'a>(draft: &'a Draft, files: &Files, journal: &str) -> Vec<&'a Node> {
    let is_own =
        |node: &Node| node.text().is_some_and(|text| ["$serial", "{serial}"].iter().any(|mark| text.contains(mark)));
    let picks =
        |data: &&Node| data.get("where").is_some_and(|tests| tests.entries().iter().any(|(_, value)| is_own(value)));
    let paths = data_keys(draft).filter(picks).filter_map(|data| data.get("file"));
    paths.filter(|path| !is_own(path) && !names_file(files, path, journal)).collect()
}

impl Job {
    /// A layout's folder is attached with all that is in it, and so must not hold the journal.
    pub(super) fn refuse_whole_journal(&self) -> Result<()> {
        let Some(real) = &self.instrument.journal else { return Ok(()) };
        let is_journal = |name: &str| self.files.store.path(name).is_some_and(|path| path == *real);
        match self.files.all().iter().find(|file| file.role == Role::Template && is_journal(&file.name)) {
            Some(journal) => Err(msg!("journal-attached", path = self.files.shown(&journal.name)).into()),
            None => Ok(()),
        }
    }

    /// None for a programme of one protocol, and for the sources that were taken out of a journal's protocol.
    pub fn journal(&self) -> Result<Option<Journal>> {
        let read = || {
            let draft = self.draft()?;
            match (&draft.each, &self.options.only) {
                (Some(each), _) => self.split(&draft, each),
                (None, Some(_)) => Err(msg!("journal-none").into()),
                (None, None) => Ok(None),
            }
        };
        read().map_err(|faults| self.files.located(faults))
    }

    /// The job itself, or that of the only instrument that is taken from its journal.
    pub fn single(self) -> Result<Job> {
        match self.journal()? {
            None => Ok(self),
            Some(journal) if journal.len() == 1 => journal.job(0),
            Some(_) => Err(msg!("journal-needs-only").into()),
        }
    }

    /// The job itself, or one for each instrument that is taken from its journal.
    pub fn each(self) -> Result<impl Iterator<Item = Result<Job>>> {
        let journal = self.journal()?;
        let whole = journal.is_none().then_some(Ok(self));
        Ok(whole
            .into_iter()
            .chain(journal.into_iter().flat_map(|journal| (0..journal.len()).map(move |at| journal.job(at)))))
    }

    fn split(&self, draft: &Draft, each: &Each) -> Result<Option<Journal>> {
        let (files, (_, path)) = (&self.files, each.keys()?);
        let (name, earlier_doubts) = (files.resolve_data(&path, path.span)?, files.doubts().len());
        let (exists, extract) =
            (|name: &str| files.find(name, Role::Data, path.span).map(|found| found.is_some()), extract_name(&name));
        if !exists(&name)? {
            return if exists(&extract)? {
                Ok(None)
            } else {
                Err(msg!("journal-missing", path = files.shown(&name)).at(path.span))
            };
        }
        let mut rows = data::journal::Journal::read(files, each, &other_sheets(draft, files, &name))?;
        let names: Vec<String> = rows.instruments.keys().map(|serial| file_name(serial)).collect();
        refuse_namesakes(&mut rows, &names);
        for instrument in rows.instruments.values_mut() {
            instrument.faults = files.located(std::mem::take(&mut instrument.faults));
            for doubt in &mut instrument.doubts {
                // Its job numbers the files otherwise.
                files.locate(doubt);
                doubt.span = Span::NOWHERE;
            }
        }
        // Each instrument's job tells of all the other files.
        rows.remarks.extend(files.doubts().into_iter().skip(earlier_doubts));
        let attaches = !self.options.no_attachments
            && draft.root.get("attachments").and_then(Node::text).and_then(flag) != Some(false);
        for path in picked_by_serial(draft, files, &name).into_iter().filter(|_| attaches) {
            rows.remarks.push(Diagnostic::new(
                Severity::Warning,
                path.span,
                msg!("journal-other-file", path = path.text().unwrap_or_default()),
            ));
        }
        rows.remarks.iter_mut().for_each(|remark| files.locate(remark));

        let mut chosen: Vec<(usize, String)> = names.into_iter().enumerate().collect();
        if let Some(only) = &self.options.only {
            let remedy = || suggestion(only, rows.instruments.keys().take(30));
            let index = rows.instruments.get_index_of(&crate::source::composed(only.trim()));
            chosen =
                vec![chosen.swap_remove(index.ok_or_else(|| {
                    msg!("journal-no-such", serial = only, remedy = remedy()).at(files.whole(&name))
                })?)];
        }
        let (store, shown_folder) = (files.store.clone(), files.shown_folder().to_owned());
        Ok(Some(Journal {
            rows,
            chosen,
            extract,
            path: files.store.path(&name),
            sources: files.watched(),
            store,
            shown_folder,
            name: self.name.clone(),
            options: self.options.clone(),
            shared: self.shared.clone(),
        }))
    }
}

/// One protocol must not take the place of another, also where letter case does not count.
fn refuse_namesakes(journal: &mut data::journal::Journal, names: &[String]) {
    let mut first = BTreeMap::new();
    for (index, name) in names.iter().enumerate() {
        let earlier = *first.entry(name.to_lowercase()).or_insert(index);
        if earlier == index {
            continue;
        }
        let serial =
            |at: usize| journal.instruments.get_index(at).map(|(serial, _)| serial.clone()).unwrap_or_default();
        let clash =
            msg!("journal-one-name", first = serial(earlier), second = serial(index), name = format!("{name}.pdf"));
        for at in [earlier, index] {
            let span = journal.instruments[at].span;
            journal.instruments[at].faults.add(clash.clone().at(span));
        }
    }
}

impl Journal {
    pub fn len(&self) -> usize {
        self.chosen.len()
    }

    pub fn serial(&self, at: usize) -> &str {
        self.rows.instruments.get_index(self.chosen[at].0).map_or("", |(serial, _)| serial)
    }

    /// The name of an instrument's documents, without an ending.
    pub fn file_name(&self, at: usize) -> &str {
        &self.chosen[at].1
    }

    /// Whether this is the journal itself, or another file of its programme.
    pub fn reads(&self, path: &Path) -> bool {
        path.canonicalize()
            .is_ok_and(|real| self.sources.iter().any(|source| source.canonicalize().is_ok_and(|own| own == real)))
    }

    /// What concerns the journal as a whole.
    pub fn remarks(&self) -> &[Diagnostic] {
        &self.rows.remarks
    }

    pub fn job(&self, at: usize) -> Result<Job> {
        let index = self.chosen[at].0;
        Faults(self.rows.instruments[index].faults.0.clone()).or(())?;
        let files = Files::new(self.store.clone(), self.shown_folder.clone())
            .with_made(self.extract.clone(), self.rows.extract(index));
        let instrument = Instrument { journal: self.path.clone(), doubts: self.rows.instruments[index].doubts.clone() };
        Ok(Job {
            files,
            name: self.name.clone(),
            options: self.options.clone(),
            shared: self.shared.clone(),
            instrument,
        })
    }
}
