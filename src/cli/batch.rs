//! `build` and `check`: many programmes across the cores, where one bad programme stops no other.

use super::arguments::{Batch, Build};
use super::console::{Console, Format};
use super::outcome::{self, Outcome};
use super::register::Register;
use super::seen::Seen;
use super::tasks::{self, Source, Task};
use super::{STACK_BYTES, Status, desktop, report, stale};
use crate::diagnostic::{Diagnostic, Faults, Result, Severity, Span, msg};
use crate::evaluation::Purpose;
use crate::job::{self, Evaluated, Job, Options, write_atomically};
use crate::render;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

/// What is done with an evaluated programme, given the file that it may write. It says which it wrote.
type Finish<'a> = dyn Fn(PathBuf, &Job, &mut Evaluated) -> Result<Option<PathBuf>> + Sync + 'a;

struct Run<'a> {
    sources: &'a [Source],
    options: &'a Options,
    purpose: Purpose,
    /// What the jobs read, if it is watched.
    seen: Option<Mutex<Seen>>,
    finish: &'a Finish<'a>,
}

impl Run<'_> {
    fn one(&self, task: Task) -> Outcome {
        let source = &self.sources[task.source];
        let serial = source.journal().map(|journal| journal.serial(task.instrument).to_owned());
        let mut outcome = Outcome {
            source: task.source,
            instrument: task.instrument,
            programme: source.programme.clone(),
            serial,
            ..Outcome::default()
        };
        let work = |outcome: &mut Outcome| {
            let (job, output) = (source.job(task.instrument, self.options)?, source.output_of(task.instrument));
            let done = job
                .evaluate(self.purpose)
                .and_then(|mut evaluated| Ok(((self.finish)(output, &job, &mut evaluated)?, evaluated)));
            if let Some(Ok(mut seen)) = self.seen.as_ref().map(Mutex::lock) {
                seen.add(&job.files);
            }
            let (output, evaluated) = done?;
            outcome.take(&evaluated);
            (outcome.output, outcome.diagnostics) = (output, job.remarks(&evaluated));
            Ok(())
        };
        let done: Result<()> = catch_unwind(AssertUnwindSafe(|| work(&mut outcome)))
            .unwrap_or_else(|_| Err(msg!("internal-fault").into()));
        if let Err(Faults(faults)) = done {
            outcome.diagnostics = faults;
        }
        outcome
    }

    fn all(&self, batch: &Batch, console: &Console) -> Vec<Outcome> {
        let mine = tasks::of_shard(self.sources, batch.shard);
        let threads = batch.jobs.or(std::thread::available_parallelism().ok()).map_or(1, |jobs| jobs.get().min(256));
        // The pool exists already on the second round of `--watch`.
        _ = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES / 4).build_global();
        let shown = mine.len() > 1 && console.format == Format::Human;
        let bar = if shown { indicatif::ProgressBar::new(mine.len() as u64) } else { indicatif::ProgressBar::hidden() };
        let (next, done) = (AtomicUsize::new(0), Mutex::new(BTreeMap::new()));
        let work = || {
            while let Some(task) = mine.get(next.fetch_add(1, Ordering::Relaxed)) {
                let outcome = self.one(*task);
                _ = done.lock().map(|mut done| done.insert(*task, outcome));
                bar.inc(1);
                if self.seen.is_some() || mine.len() > 1 && bar.position().is_multiple_of(threads as u64) {
                    // What the last few documents shared stays; the rest of Typst's cache goes.
                    comemo::evict(2);
                }
            }
        };
        // One more than the cores, since each file is waited for until it is on the disk.
        let workers = threads + usize::from(batch.jobs.is_none());
        std::thread::scope(|scope| {
            for _ in 1..workers.min(mine.len()) {
                _ = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
            }
            work();
        });
        bar.finish_and_clear();
        let mut outcomes: Vec<Outcome> = done.into_inner().unwrap_or_default().into_values().collect();
        outcome::doubt_shared_numbers(&mut outcomes);
        outcomes
    }
}

pub fn check(batch: &Batch, console: &Console) -> Result<Status> {
    let finish = |_, job: &Job, evaluated: &mut Evaluated| {
        let missing = job::missing_contents(&evaluated.evaluation.record);
        let note = Diagnostic::new(
            Severity::Note,
            Span { file: 1, line: 0, column: 0 },
            msg!("note-contents", keys = missing.clone()),
        );
        evaluated.evaluation.notes.extend((!missing.is_empty()).then_some(note));
        job.rehearse(evaluated).map(|()| None)
    };
    let (options, purpose) = (&batch.input.options()?, Purpose::Check);
    let sources = &tasks::sources(batch, None, options, purpose, false)?;
    let outcomes = Run { sources, options, purpose, seen: None, finish: &finish }.all(batch, console);
    report::conclude(batch, sources, &outcomes, console)
}

/// Writes a document, never over one of its own sources.
pub fn save(job: &Job, document: &[u8], path: &Path) -> Result<()> {
    let real = path.canonicalize().ok();
    if real.is_some() && job.files.watched().iter().any(|source| source.canonicalize().ok() == real) {
        return Err(msg!("output-is-source", path = path.display().to_string()).into());
    }
    write_atomically(path, document)
}

/// Each programme's document, or the folder of a journal's.
fn written<'a>(sources: &'a [Source], outcomes: &'a [Outcome]) -> Vec<&'a Path> {
    let each = outcomes.chunk_by(|a, b| a.source == b.source).filter_map(|own| match own {
        [only] => only.output.as_deref(),
        _ => own.iter().any(|outcome| outcome.output.is_some()).then(|| sources[own[0].source].output.as_path()),
    });
    each.collect()
}

/// Also gives the files that the build depended on, if they are watched.
pub fn build(build: &Build, opens: bool, console: &Console) -> Result<(Status, Seen)> {
    _ = std::thread::Builder::new().spawn(render::preload);
    let (batch, purpose) = (&build.batch, Purpose::Protocol);
    let options = &Options { no_attachments: build.no_attachments, ..batch.input.options()? };
    let mut sources = tasks::sources(batch, build.output.as_deref(), options, purpose, build.watch)?;
    let asked = tasks::format(build.document_format, build.output.as_deref())?;
    let finish = |mut output: PathBuf, job: &Job, evaluated: &mut Evaluated| {
        // Only the programme can say that it has a Word form.
        let format = asked.unwrap_or(evaluated.usual_format());
        if build.output.as_ref() != Some(&output) {
            output.set_extension(format.extension());
        }
        evaluated.keep_source = build.keep_source.then(|| output.with_extension("source"));
        save(job, &job.protocol_as(evaluated, format)?, &output).map(|()| Some(output))
    };
    let seen = Seen(sources.iter().flat_map(|source| source.seen.0.clone()).collect());
    let run = Run { sources: &sources, options, purpose, seen: build.watch.then(|| Mutex::new(seen)), finish: &finish };
    let outcomes = run.all(batch, console);
    let seen = run.seen.and_then(|seen| seen.into_inner().ok()).unwrap_or_default();

    let status = conclude_build(batch, &mut sources, &outcomes, options.only.is_none(), console)?;
    if opens {
        desktop::open(&written(&sources, &outcomes), console);
    }
    Ok((status, seen))
}

/// Reports the run, and writes each journal's register. `is_whole` says that no single instrument was asked for.
fn conclude_build(
    batch: &Batch,
    sources: &mut [Source],
    outcomes: &[Outcome],
    is_whole: bool,
    console: &Console,
) -> Result<Status> {
    let of_source = |index: usize| outcomes.iter().filter(|outcome| outcome.source == index).collect::<Vec<_>>();
    for (index, source) in sources.iter_mut().enumerate().filter(|(_, source)| source.journal().is_some()) {
        let warning = stale::warning(source, &Register::of(source, batch.shard), &of_source(index), is_whole);
        source.remarks.extend(warning);
    }
    let mut status = report::conclude(batch, sources, outcomes, console)?;
    for (index, source) in sources.iter().enumerate().filter(|(_, source)| source.journal().is_some()) {
        let (register, own) = (Register::of(source, batch.shard), of_source(index));
        let written = match is_whole {
            true => register.write(&own, console),
            false => own.iter().try_for_each(|outcome| register.amend(outcome, console)),
        };
        // A register that is open in Excel must not end `--watch`, nor keep the others from being written.
        if let Err(faults) = written {
            console.report(&faults.0);
            status = Status::BadInput;
        }
    }
    Ok(status)
}
