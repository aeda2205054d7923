//! What the commands do, without the terminal: one programme from its files to its record and documents.

mod attachments;
mod corrections;
pub mod diff;
mod document;
mod english;
mod format;
pub mod forms;
mod journal;
mod output;
mod pdf;
mod protocol;
mod reading;
pub mod selftest;
mod shared;
mod starter;
mod verify;
mod word;

pub use format::Format;
pub use journal::Journal;
pub use output::{write_atomically, write_new};
pub use protocol::{Protocol, read_file};
pub use reading::Reading;
pub use starter::Starter;

use crate::data;
use crate::diagnostic::{Catalogue, Diagnostic, Faults, Language, Result, Severity, Span, msg};
use crate::evaluation::{self, Evaluation, Purpose, Request};
use crate::programme::{Date, Draft, Located, Programme, Text, Unset};
use crate::record::{Record, SourceFile};
use crate::render::Template;
use crate::render::word::Form;
use crate::source::{self, Files, MOUNT, Store, embedded};
use shared::{Layout, Origin, Shared};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What the command line adds to a programme.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub root: Option<PathBuf>,
    pub template: Option<PathBuf>,
    pub overrides: Vec<String>,
    /// The date for a programme that gives none.
    pub date: Option<Date>,
    pub no_attachments: bool,
    /// The serial number of the one instrument to take from a journal.
    pub only: Option<String>,
}

impl Options {
    /// The Word form that `--template` names, with its links followed.
    pub fn form(&self) -> Option<PathBuf> {
        let path = self.template.as_ref().filter(|path| format::is_form(&path.to_string_lossy()) && !path.is_dir())?;
        Some(path.canonicalize().unwrap_or_else(|_| path.clone()))
    }
}

pub struct Job {
    pub files: Files,
    pub name: String,
    pub options: Options,
    shared: Arc<Shared>,
    instrument: journal::Instrument,
}

/// An evaluated programme, with the template that will set it.
pub struct Evaluated {
    pub evaluation: Evaluation,
    /// A folder for the Typst source, which is written even if Typst then refuses it.
    pub keep_source: Option<PathBuf>,
    template: Template,
    /// A laboratory's own Word form, which takes the place of a template folder.
    form: Option<Arc<Form>>,
    attach: bool,
    /// The logo as the programme spells it, and its name among the files.
    logo: Option<(String, String)>,
}

impl Evaluated {
    pub fn words(&self) -> &Catalogue {
        &self.template.words
    }

    /// The format of its protocol when nothing else says.
    pub fn usual_format(&self) -> Format {
        if self.form.is_some() { Format::Docx } else { Format::Pdf }
    }
}

/// The date that reproducible builds pass in `SOURCE_DATE_EPOCH`.
pub fn epoch_date() -> Result<Option<Date>> {
    let Some(text) = std::env::var("SOURCE_DATE_EPOCH").ok().filter(|text| !text.is_empty()) else { return Ok(None) };
    let instant = text.trim().parse::<u32>().ok().and_then(|seconds| jiff::Timestamp::from_second(seconds.into()).ok());
    Ok(Some(Date(jiff::tz::Offset::UTC.to_datetime(instant.ok_or(msg!("epoch-malformed", text = text))?).date())))
}

impl Job {
    /// `name` is the programme's, among the files.
    pub fn new(files: Files, name: String, options: Options) -> Job {
        Job { files, name, options, shared: Arc::default(), instrument: Default::default() }
    }

    pub fn open(path: &Path, options: &Options) -> Result<Job> {
        // A folder stands for the programme that `init` put in it.
        let path = if path.is_dir() { path.join("programme.yaml") } else { path.to_owned() };
        let (folder, name) =
            (path.parent().unwrap_or(Path::new("")), path.file_name().unwrap_or_default().to_string_lossy());
        let form = options.form();
        let mounted = form.as_ref().map_or(options.template.as_deref(), |form| form.parent());
        let store = Store::disk(folder, options.root.as_deref(), mounted)?;
        let files = Files::new(store, folder.strip_prefix(".").unwrap_or(folder).to_owned());
        Ok(Job::new(files, source::composed(&name), options.clone()))
    }

    /// One of the examples in `specs/`.
    pub fn example(name: &str, overrides: Vec<String>) -> Job {
        let files = embedded::example(name).into_iter().map(|(name, text)| (name.to_owned(), text.as_bytes().to_vec()));
        let files = Files::new(Store::Memory(files.collect()), name.into());
        Job::new(files, "programme.yaml".to_owned(), Options { overrides, ..Options::default() })
    }

    pub fn evaluate(&self, purpose: Purpose) -> Result<Evaluated> {
        // A workbook that is open and not saved is the likeliest cause of readings that are missing.
        self.try_evaluate(purpose).map_err(|faults| self.files.located(Faults([faults.0, self.doubts()].concat())))
    }

    /// Warnings that no protocol prints, since its own sources do not give them.
    fn doubts(&self) -> Vec<Diagnostic> {
        [self.files.doubts(), self.instrument.doubts.clone()].concat()
    }

    fn draft(&self) -> Result<Draft> {
        self.shared.draft(&self.files, &self.name, &self.options.overrides)
    }

    /// The programme with its parameters filled in. One that has none to fill them with can only be planned.
    fn programme(&self, purpose: Purpose) -> Result<(Programme, Purpose)> {
        let draft = self.draft()?;
        let given =
            draft.each.as_ref().map(|each| data::journal::values(&self.files, each, |name| draft.unit_of(name)));
        let given = given.transpose()?;
        let is_general = given.as_ref().map_or(draft.is_bare_procedure(), Option::is_none);
        if let (Some(each), true, Purpose::Protocol) = (&draft.each, is_general, purpose) {
            return Err(msg!("journal-needs-only").at(each.serial.span));
        }
        let unset = if is_general && purpose != Purpose::Protocol { Unset::MadeUp } else { Unset::Refused };
        let programme = draft.complete(given.flatten().unwrap_or_default(), unset);
        let is_made_up = programme.parameters.iter().any(|parameter| parameter.is_stand_in);
        Ok((programme, if is_made_up { Purpose::Plan } else { purpose }))
    }

    /// The template folder or the Word form that the command line names, else the programme.
    fn layout(&self, named: Option<&Located<Text>>, language: Language) -> Result<Layout> {
        let (name, span) = match (self.options.form(), &self.options.template, named) {
            (Some(form), ..) => {
                (format!("{MOUNT}/{}", form.file_name().unwrap_or_default().to_string_lossy()), Span::NOWHERE)
            }
            (None, Some(_), _) => (MOUNT.to_owned(), Span::NOWHERE),
            (None, None, Some(path)) => (self.files.resolve(path, path.span)?, path.span),
            (None, None, None) => return self.shared.layout(&self.files, Origin::BuiltIn, Span::NOWHERE, language),
        };
        let origin = if format::is_form(&name) { Origin::Form(name) } else { Origin::Folder(name) };
        self.shared.layout(&self.files, origin, span, language)
    }

    fn try_evaluate(&self, purpose: Purpose) -> Result<Evaluated> {
        let files = &self.files;
        let (mut programme, purpose) = self.programme(purpose)?;
        let head = programme.head.as_ref();
        let language = head.map_or(Language::Ru, |head| head.language);
        let layout = self.layout(head.and_then(|head| head.template.as_ref()), language);
        let logo = head.and_then(|head| head.laboratory.logo.as_ref()).map(|path| {
            let name = files.resolve(path, path.span)?;
            self.shared.read_logo(files, &name, path.span).map(|()| (path.0.clone(), name))
        });
        let attach = head.and_then(|head| head.attachments).unwrap_or(true) && !self.options.no_attachments;
        let Layout { mut template, form } = programme.faults.keep(layout).unwrap_or_else(|| Layout::built_in(language));
        template.words.document = head.and_then(|head| head.document.wording());
        let logo = programme.faults.keep(logo.transpose()).flatten();
        let (words, has_form) = (&template.words, form.is_some());
        let shows_parameters =
            template.mentions("parameters") || form.as_ref().is_some_and(|form| form.mentions("parameters"));
        let request = Request { files, words, purpose, date: self.options.date, has_form, shows_parameters };
        let evaluation = evaluation::evaluate(&programme, &request).map_err(|mut faults| {
            let is_made_up = programme.parameters.iter().any(|parameter| parameter.is_stand_in);
            faults.0.extend(is_made_up.then(|| Diagnostic::new(Severity::Note, Span::LAST, msg!("note-stand-ins"))));
            faults
        })?;
        let mut evaluated = Evaluated { evaluation, keep_source: None, template, form, attach, logo };
        self.list_sources(&mut evaluated);
        evaluated.template.check_worded().map(|()| evaluated)
    }

    fn list_sources(&self, evaluated: &mut Evaluated) {
        let words = &evaluated.template.words;
        let each = self.files.all().into_iter().map(|file| SourceFile {
            sha256: source::sha256(&file.bytes),
            reading: file.reading.iter().map(|how| words.text(how)).collect::<Vec<_>>().join("; "),
            name: file.name,
            role: file.role,
        });
        evaluated.evaluation.record.sources = each.collect();
    }

    /// The record's warnings and the run's notes, with their places.
    pub fn remarks(&self, evaluated: &Evaluated) -> Vec<Diagnostic> {
        let warnings = evaluated.evaluation.record.warnings.iter().map(|warning| {
            let sample = warning
                .sample
                .as_ref()
                .filter(|_| !self.files.has_made())
                .map_or(String::new(), |serial| format!("{serial}: "));
            let message = msg!("coded", code = warning.code.key(), sample = sample, text = warning.origin.0.clone());
            Diagnostic::new(Severity::Warning, warning.origin.1, message)
        });
        let mut all: Vec<Diagnostic> =
            warnings.chain(self.doubts()).chain(evaluated.evaluation.notes.iter().cloned()).collect();
        all.iter_mut().for_each(|remark| self.files.locate(remark));
        all
    }
}

/// The contents that ISO/IEC 17025, 7.8.2.1 and 7.8.3.1, ask for and the programme leaves out, by their keys.
pub fn missing_contents(record: &Record) -> Vec<&'static str> {
    let (protocol, laboratory) = (&record.protocol, &record.laboratory);
    let standards = || record.standards.iter().filter(|standard| standard.used);
    let wanted = [
        ("laboratory.name", laboratory.name.is_some()),
        ("laboratory.address", laboratory.address.is_some()),
        ("protocol.number", protocol.number.is_some()),
        ("protocol.date", protocol.date.is_some()),
        ("protocol.period", !protocol.period.is_empty()),
        ("protocol.place", protocol.place.is_some()),
        ("protocol.customer", protocol.customer.is_some()),
        ("protocol.deviations", protocol.deviations.is_some()),
        ("protocol.signatures", !protocol.signatures.is_empty() || protocol.approval.is_some()),
        ("instrument.samples", !record.instrument.samples.is_empty()),
        ("conditions", !record.conditions.is_empty()),
        ("standards", standards().next().is_some()),
        ("standards.valid_until", standards().all(|standard| standard.valid_until.is_some())),
    ];
    wanted.into_iter().filter(|(_, given)| !given).map(|(key, _)| key).collect()
}
