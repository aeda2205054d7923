//! The protocols that a command line asks for, and where each goes. A journal gives one for each instrument.

use super::arguments::Batch;
use super::seen::Seen;
use crate::diagnostic::{Diagnostic, Faults, Result, Severity, msg};
use crate::evaluation::Purpose;
use crate::job::{Format, Job, Journal, Options};
use std::path::{Component, Path, PathBuf};

/// One programme of the command line.
pub struct Source {
    pub programme: PathBuf,
    /// Its protocol's file, or the folder of its journal's protocols.
    pub output: PathBuf,
    pub journal: Result<Option<Journal>>,
    /// What is to be said of it as a whole.
    pub remarks: Vec<Diagnostic>,
    pub seen: Seen,
}

/// One protocol.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Task {
    pub source: usize,
    pub instrument: usize,
}

impl Source {
    fn open(programme: &Path, output: PathBuf, options: &Options, purpose: Purpose, watched: bool) -> Source {
        let job = Job::open(programme, options);
        let mut journal = job.as_ref().map_err(Faults::clone).and_then(Job::journal);
        let seen = match &job {
            _ if !watched => Seen::default(),
            Ok(job) => Seen::by(&job.files),
            // Its folder, or the template's, may come back.
            Err(_) => Seen::of([programme.to_owned()].into_iter().chain(options.template.clone())),
        };
        let mut remarks = journal.iter().flatten().flat_map(|journal| journal.remarks().to_vec()).collect();
        // `check` goes on without a journal that is still to come.
        if let Err(Faults(faults)) = &journal
            && purpose == Purpose::Check
            && faults.iter().all(|fault| fault.message.key == "journal-missing" || fault.message.key == "journal-empty")
        {
            remarks = faults.iter().map(|fault| Diagnostic { severity: Severity::Note, ..fault.clone() }).collect();
            journal = Ok(None);
        }
        Source { programme: programme.to_owned(), output, journal, remarks, seen }
    }

    pub fn journal(&self) -> Option<&Journal> {
        self.journal.as_ref().ok()?.as_ref()
    }

    pub fn job(&self, instrument: usize, options: &Options) -> Result<Job> {
        match self.journal.as_ref().map_err(Faults::clone)? {
            Some(journal) => journal.job(instrument),
            None => Job::open(&self.programme, options),
        }
    }

    pub fn output_of(&self, instrument: usize) -> PathBuf {
        match self.journal().filter(|_| !is_document(&self.output)) {
            Some(journal) => self.output.join(format!("{}.pdf", journal.file_name(instrument))),
            None => self.output.clone(),
        }
    }
}

fn is_document(path: &Path) -> bool {
    Format::of(path).is_some() && !path.is_dir()
}

/// The format that `--format` or the name in `-o` asks for.
pub fn format(asked: Option<Format>, output: Option<&Path>) -> Result<Option<Format>> {
    let file = output.filter(|path| is_document(path));
    match (asked, file.and_then(Format::of)) {
        (Some(asked), Some(named)) if asked != named => {
            Err(msg!("format-conflict", path = file.unwrap_or(Path::new("")).display().to_string()).into())
        }
        (asked, named) => Ok(asked.or(named)),
    }
}

/// `output` is the option `-o`.
pub fn sources(
    batch: &Batch,
    output: Option<&Path>,
    options: &Options,
    purpose: Purpose,
    watched: bool,
) -> Result<Vec<Source>> {
    let files = match purpose {
        Purpose::Protocol => outputs(&batch.programmes, output, "pdf")?,
        _ => vec![PathBuf::new(); batch.programmes.len()],
    };
    let each = batch.programmes.iter().zip(files).map(|(programme, file)| {
        let mut source = Source::open(programme, file, options, purpose, watched);
        if source.journal().is_some() {
            source.output = match output.filter(|_| batch.programmes.len() == 1) {
                Some(file) if is_document(file) && options.only.is_none() => {
                    return Err(msg!("output-not-folder").into());
                }
                Some(given) => given.to_owned(),
                None => source.output.with_extension(""),
            };
        }
        Ok(source)
    });
    each.collect()
}

/// The protocols of this shard.
pub fn of_shard(sources: &[Source], shard: Option<(usize, usize)>) -> Vec<Task> {
    let each = sources.iter().enumerate().flat_map(|(source, own)| {
        (0..own.journal().map_or(1, Journal::len)).map(move |instrument| Task { source, instrument })
    });
    let mut all: Vec<Task> = each.collect();
    let Some((shard, shards)) = shard.filter(|(_, shards)| *shards > 1) else { return all };
    // Every runner must cut the same list, in whatever order its shell gave it.
    all.sort_by_key(|task| &sources[task.source].programme);
    all.into_iter().skip(shard - 1).step_by(shards).collect()
}

/// The programme's file, also when its folder was given.
fn file_of(programme: &Path) -> PathBuf {
    if programme.is_dir() { programme.join("programme.yaml") } else { programme.to_owned() }
}

/// Where each document goes. In one folder, programmes of the same name are told apart by their own folders.
pub fn outputs(programmes: &[PathBuf], output: Option<&Path>, extension: &str) -> Result<Vec<PathBuf>> {
    let beside: Vec<PathBuf> =
        programmes.iter().map(|programme| file_of(programme).with_extension(extension)).collect();
    let names = |depth: usize| {
        let name = |path: &PathBuf| {
            let parts = path.components().filter(|part| matches!(part, Component::Normal(_))).rev().take(depth);
            let parts: Vec<_> = parts.map(|part| part.as_os_str().to_string_lossy()).collect();
            PathBuf::from(parts.into_iter().rev().collect::<Vec<_>>().join("-"))
        };
        beside.iter().map(name).collect::<Vec<PathBuf>>()
    };
    let repeated = |paths: &[PathBuf]| {
        let mut seen = std::collections::BTreeSet::new();
        paths.iter().find(|path| !seen.insert(*path)).cloned()
    };
    let outputs = match output {
        None => beside.clone(),
        Some(file) if programmes.len() == 1 && !file.is_dir() && !file.to_string_lossy().ends_with(['/', '\\']) => {
            vec![file.to_owned()]
        }
        Some(file) if is_document(file) => {
            return Err(msg!("output-not-folder").into());
        }
        Some(folder) => (1..16)
            .map(names)
            .find(|names| repeated(names).is_none())
            .unwrap_or(names(1))
            .iter()
            .map(|name| folder.join(name))
            .collect(),
    };
    repeated(&outputs).map_or(Ok(outputs), |path| Err(msg!("output-twice", path = path.display().to_string()).into()))
}
