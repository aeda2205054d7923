//! What the commands do, without the terminal: one programme from its files to its record and documents.

mod attachments;
mod corrections;
pub mod diff;
pub mod forms;
mod output;
mod pdf;
mod protocol;
mod reading;
pub mod selftest;
mod verify;

pub use output::{write_atomically, write_new};
pub use protocol::{Protocol, read_file};
pub use reading::Reading;

use crate::diagnostic::{Diagnostic, Language, Message, Result, Severity, Span, msg};
use crate::evaluation::{self, Evaluation, Purpose, Request};
use crate::programme::{self, Date};
use crate::record::{Record, SourceFile, Step};
use crate::render::{self, Bundle, Template, Typeset};
use crate::source::{self, Files, MOUNT, Role, Store, embedded, limits};
use minijinja::value::Serde;
use std::path::{Path, PathBuf};

/// What the command line adds to a programme.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub root: Option<PathBuf>,
    pub template: Option<PathBuf>,
    pub overrides: Vec<String>,
    /// The date for a programme that gives none.
    pub date: Option<Date>,
    pub no_attachments: bool,
}

pub struct Job {
    pub files: Files,
    pub name: String,
    pub options: Options,
}

/// An evaluated programme, with the template that will set it.
pub struct Evaluated {
    pub evaluation: Evaluation,
    /// A folder for the Typst source, which is written even if Typst then refuses it.
    pub keep_source: Option<PathBuf>,
    template: Template,
    attach: bool,
    /// The logo as the programme spells it, and its name among the files.
    logo: Option<(String, String)>,
}

/// The date that reproducible builds pass in `SOURCE_DATE_EPOCH`.
pub fn epoch_date() -> Result<Option<Date>> {
    let Some(text) = std::env::var("SOURCE_DATE_EPOCH").ok().filter(|text| !text.is_empty()) else { return Ok(None) };
    let instant = text.trim().parse::<u32>().ok().and_then(|seconds| jiff::Timestamp::from_second(seconds.into()).ok());
    Ok(Some(Date(jiff::tz::Offset::UTC.to_datetime(instant.ok_or(msg!("epoch-malformed", text = text))?).date())))
}

impl Job {
    pub fn open(path: &Path, options: &Options) -> Result<Job> {
        // A folder stands for the programme that `init` put in it.
        let path = if path.is_dir() { path.join("programme.yaml") } else { path.to_owned() };
        let (folder, name) =
            (path.parent().unwrap_or(Path::new("")), path.file_name().unwrap_or_default().to_string_lossy());
        let store = Store::disk(folder, options.root.as_deref(), options.template.as_deref())?;
        Ok(Job {
            files: Files::new(store, folder.strip_prefix(".").unwrap_or(folder).to_owned()),
            name: name.into_owned(),
            options: options.clone(),
        })
    }

    /// One of the examples in `specs/`.
    pub fn example(name: &str, overrides: Vec<String>) -> Job {
        let files = embedded::example(name).into_iter().map(|(name, text)| (name.to_owned(), text.as_bytes().to_vec()));
        let files = Files::new(Store::Memory(files.collect()), name.into());
        Job { files, name: "programme.yaml".to_owned(), options: Options { overrides, ..Options::default() } }
    }

    pub fn evaluate(&self, purpose: Purpose) -> Result<Evaluated> {
        self.try_evaluate(purpose).map_err(|faults| self.files.located(faults))
    }

    fn try_evaluate(&self, purpose: Purpose) -> Result<Evaluated> {
        let files = &self.files;
        let mut programme = programme::load(files, &self.name, &self.options.overrides)?;
        let head = programme.head.as_ref();
        let language = head.map_or(Language::Ru, |head| head.language);
        let template = match (&self.options.template, head.and_then(|head| head.template.as_ref())) {
            (Some(_), _) => Template::load(files, MOUNT, Span::NOWHERE, language),
            (None, Some(path)) => {
                files.resolve(path, path.span).and_then(|folder| Template::load(files, &folder, path.span, language))
            }
            (None, None) => Ok(Template::built_in(language)),
        };
        let logo = head.and_then(|head| head.laboratory.logo.as_ref()).map(|path| {
            let name = files.resolve(path, path.span)?;
            files.read(&name, Role::Picture, path.span).map(|_| (path.0.clone(), name))
        });
        let attach = head.and_then(|head| head.attachments).unwrap_or(true) && !self.options.no_attachments;
        let template = programme.faults.keep(template).unwrap_or_else(|| Template::built_in(language));
        let logo = programme.faults.keep(logo.transpose()).flatten();
        let evaluation = evaluation::evaluate(
            &programme,
            &Request { files, words: &template.words, purpose, date: self.options.date },
        )?;
        let mut evaluated = Evaluated { evaluation, keep_source: None, template, attach, logo };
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
            let sample = warning.sample.as_ref().map_or(String::new(), |serial| format!("{serial}: "));
            let message = msg!("coded", code = warning.code.key(), sample = sample, text = warning.origin.0.clone());
            Diagnostic::new(Severity::Warning, warning.origin.1, message)
        });
        let mut all: Vec<Diagnostic> = warnings.chain(evaluated.evaluation.notes.iter().cloned()).collect();
        all.iter_mut().for_each(|remark| self.files.locate(remark));
        all
    }

    pub fn protocol(&self, evaluated: &mut Evaluated) -> Result<Typeset> {
        self.typeset(evaluated, "protocol.typ.jinja").map_err(|faults| self.files.located(faults))
    }

    /// Finds the syntax errors of an organisation's templates, which needs no results.
    pub fn check_template(&self, evaluated: &Evaluated) -> Result<()> {
        render::check_syntax(&self.files, &evaluated.template).map_err(|faults| self.files.located(faults))
    }

    /// The programme itself, for approval. It has no results to prove, so it carries nothing.
    pub fn plan(&self, evaluated: &mut Evaluated) -> Result<Typeset> {
        let (Evaluation { record, forms, .. }, words) = (&mut evaluated.evaluation, &evaluated.template.words);
        for (characteristic, form) in record.characteristics.iter_mut().zip(forms.iter()) {
            characteristic
                .steps
                .extend(form.iter().flat_map(|form| forms::steps(form, record.instrument.samples.len() > 1, words)));
        }
        let first = record.characteristics.first().and_then(|first| first.sample.clone());
        record.characteristics.retain(|characteristic| characteristic.sample == first);
        record.warnings.retain(|warning| warning.sample.is_none() || warning.sample == first);
        evaluated.attach = false;
        self.typeset(evaluated, "plan.typ.jinja").map_err(|faults| self.files.located(faults))
    }

    fn typeset(&self, evaluated: &mut Evaluated, name: &'static str) -> Result<Typeset> {
        refuse_oversized(&evaluated.evaluation.record)?;
        let fill = |evaluated: &Evaluated| {
            let (record, template) = (&evaluated.evaluation.record, &evaluated.template);
            let context = minijinja::context! {
                record => Serde(record),
                settings => Serde(&template.settings),
                language => record.language.code(),
                attached => evaluated.attach,
                overrides => self.options.overrides.clone(),
            };
            render::fill(&self.files, template, name, record.decision.rounding, context)
        };
        let mut filled = fill(evaluated)?;
        let project = crate::diagnostic::all(filled.wanted.iter().map(|(path, spelt)| {
            let logo = evaluated.logo.as_ref().filter(|(logo, _)| logo == spelt).map(|(_, name)| Ok(name.clone()));
            let name = logo.unwrap_or_else(|| self.files.resolve(spelt, Span::NOWHERE))?;
            Ok((path.clone(), self.files.read(&name, Role::Picture, Span::NOWHERE)?))
        }))?;
        // The list of sources is on the page, and the template has just added to it.
        if self.files.all().len() > evaluated.evaluation.record.sources.len() {
            self.list_sources(evaluated);
            filled = fill(evaluated)?;
        }
        evaluated.template.check_worded()?;
        let record = &evaluated.evaluation.record;
        let attached = if evaluated.attach { attachments::gather(self, record) } else { Vec::new() };
        let bundle = Bundle::new(&evaluated.template, filled, project, attached);
        if let Some(folder) = &evaluated.keep_source {
            bundle.files.iter().try_for_each(|(name, bytes)| write_atomically(&folder.join(name), bytes))?;
        }
        bundle.typeset(&self.files, &evaluated.template, record.protocol.date)
    }
}

fn refuse_oversized(record: &Record) -> Result<(), Message> {
    let steps = record.characteristics.iter().flat_map(|characteristic| &characteristic.steps);
    let tables =
        steps.filter_map(|step| if let Step::Table(table) | Step::Check(table) = step { Some(table) } else { None });
    let cells: usize = tables.flat_map(|table| &table.columns).map(|column| column.cells.len()).sum();
    if cells > limits::PRINTED_CELLS {
        Err(msg!("document-too-large", found = cells, limit = limits::PRINTED_CELLS))
    } else {
        Ok(())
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
