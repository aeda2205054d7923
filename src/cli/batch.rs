//! `build` and `check`: many programmes across the cores, where one bad programme stops no other.

use super::arguments::{Batch, Build};
use super::console::{Console, Format, columns};
use super::outcome::{Outcome, Row};
use super::seen::Seen;
use super::{STACK_BYTES, Status, junit};
use crate::diagnostic::{Diagnostic, Faults, Result, Severity, Span, msg};
use crate::evaluation::Purpose;
use crate::job::{self, Evaluated, Job, Options, write_atomically};
use crate::render;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

type Finish<'a> = dyn Fn(usize, &Job, &mut Evaluated) -> Result<Option<PathBuf>> + Sync + 'a;

struct Run<'a> {
    options: Options,
    purpose: Purpose,
    watched: bool,
    finish: &'a Finish<'a>,
}

impl Run<'_> {
    fn one(&self, index: usize, programme: &Path) -> Outcome {
        let mut outcome = Outcome { programme: programme.to_owned(), ..Outcome::default() };
        let work = |outcome: &mut Outcome| {
            let job = Job::open(programme, &self.options).inspect_err(|_| {
                // Its folder, or the template's, may come back.
                let folders = [programme.to_owned()].into_iter().chain(self.options.template.clone());
                outcome.seen = if self.watched { Seen::of(folders) } else { Seen::default() };
            })?;
            let done = job
                .evaluate(self.purpose)
                .and_then(|mut evaluated| Ok(((self.finish)(index, &job, &mut evaluated)?, evaluated)));
            if self.watched {
                outcome.seen = Seen::by(&job.files);
            }
            let (output, evaluated) = done?;
            let record = &evaluated.evaluation.record;
            (outcome.output, outcome.verdict, outcome.rows) = (output, Some(record.verdict), Row::all(record));
            outcome.diagnostics = job.remarks(&evaluated);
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
        let (shard, shards) = batch.shard.unwrap_or((1, 1));
        let mut mine: Vec<(usize, &PathBuf)> = batch.programmes.iter().enumerate().collect();
        if shards > 1 {
            // Every runner must cut the same list, in whatever order its shell gave it.
            mine.sort_by_key(|(_, path)| *path);
            mine = mine.into_iter().skip(shard - 1).step_by(shards).collect();
        }
        let threads = batch.jobs.or(std::thread::available_parallelism().ok()).map_or(1, |jobs| jobs.get().min(256));
        // The pool exists already on the second round of `--watch`.
        _ = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES / 4).build_global();
        let shown = mine.len() > 1 && console.format == Format::Human;
        let bar = if shown { indicatif::ProgressBar::new(mine.len() as u64) } else { indicatif::ProgressBar::hidden() };
        let (next, done) = (AtomicUsize::new(0), Mutex::new(BTreeMap::new()));
        let work = || {
            while let Some((index, programme)) = mine.get(next.fetch_add(1, Ordering::Relaxed)) {
                let outcome = self.one(*index, programme);
                _ = done.lock().map(|mut done| done.insert(*index, outcome));
                bar.inc(1);
                if mine.len() > 1 || self.watched {
                    // What the last few documents shared stays; the rest of Typst's cache goes.
                    comemo::evict(2 * threads);
                }
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..threads.min(mine.len()) {
                _ = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
            }
            work();
        });
        bar.finish_and_clear();
        done.into_inner().unwrap_or_default().into_values().collect()
    }
}

fn conclude(batch: &Batch, outcomes: &[Outcome], console: &Console) -> Result<Status> {
    for outcome in outcomes {
        console.report(&outcome.diagnostics);
        let (name, Some(verdict)) = (outcome.programme.display().to_string(), outcome.verdict) else { continue };
        let Some(output) = &outcome.output else {
            console.say(msg!("check-passed", path = name))?;
            continue;
        };
        let rows = outcome
            .rows
            .iter()
            .map(|row| vec![row.name.clone(), console.text(&row.verdict.message()), row.title.clone()]);
        let head = format!("{name} → {}: {}\n", output.display(), console.text(&verdict.message()));
        console.print(&(head + &columns(&rows.collect::<Vec<_>>(), "  ")))?;
    }
    let bad = outcomes
        .iter()
        .filter(|outcome| outcome.verdict.is_none())
        .map(|outcome| outcome.programme.display().to_string());
    let bad: Vec<String> = bad.collect();
    if outcomes.len() > 1 && !bad.is_empty() {
        console
            .report(&msg!("batch-failed", count = bad.len(), total = outcomes.len(), paths = bad).at(Span::NOWHERE).0);
    }
    if let Some(path) = &batch.junit {
        write_atomically(path, junit::report(outcomes, &console.words).as_bytes())?;
    }
    Ok(outcomes.iter().map(|outcome| outcome.status(&batch.fail_on)).max().unwrap_or(Status::Done))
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
    let run = Run { options: batch.input.options()?, purpose: Purpose::Check, watched: false, finish: &finish };
    conclude(batch, &run.all(batch, console), console)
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
        Some(file) if file.extension().is_some_and(|ending| ending == "pdf") && !file.is_dir() => {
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

/// Writes a document, never over one of its own sources.
pub fn save(job: &Job, pdf: &[u8], path: &Path) -> Result<()> {
    let real = path.canonicalize().ok();
    if real.is_some() && job.files.watched().iter().any(|source| source.canonicalize().ok() == real) {
        return Err(msg!("output-is-source", path = path.display().to_string()).into());
    }
    write_atomically(path, pdf)
}

pub fn build(build: &Build, console: &Console) -> Result<(Status, Vec<Outcome>)> {
    let (batch, outputs) = (&build.batch, outputs(&build.batch.programmes, build.output.as_deref(), "pdf")?);
    _ = std::thread::Builder::new().spawn(render::preload);
    let finish = |index: usize, job: &Job, evaluated: &mut Evaluated| {
        evaluated.keep_source = build.keep_source.then(|| outputs[index].with_extension("source"));
        save(job, &job.protocol(evaluated)?.pdf, &outputs[index]).map(|()| Some(outputs[index].clone()))
    };
    let options = Options { no_attachments: build.no_attachments, ..batch.input.options()? };
    let outcomes =
        Run { options, purpose: Purpose::Protocol, watched: build.watch, finish: &finish }.all(batch, console);
    Ok((conclude(batch, &outcomes, console)?, outcomes))
}
