//! `build --watch`. It watches folders and compares contents, because editors save by replacing the file.

use super::Status;
use super::arguments::Build;
use super::batch;
use super::console::Console;
use crate::diagnostic::{Diagnostic, Result, Severity, Span, msg};
use crate::job::verify::read_file;
use crate::source::{Files, Store, sha256};
use notify::{RecursiveMode, Watcher};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// An editor's save is several events in a row.
const SETTLING: Duration = Duration::from_millis(120);

/// Each path that a build asked for, and what it found there.
#[derive(Default)]
pub struct Seen(BTreeMap<PathBuf, Option<String>>);

/// The hash of a file, or the names in a template folder.
fn state(path: &Path) -> Option<String> {
    if !path.is_dir() {
        return read_file(path).ok().map(|bytes| sha256(&bytes));
    }
    let mut names = Store::disk(path, Some(path), None).and_then(|store| store.list("")).ok()?;
    names.retain(|name| !name.ends_with(".pdf") && !name.contains(".source/"));
    Some(names.join("\n"))
}

impl Seen {
    pub fn by(files: &Files) -> Seen {
        let mut seen: BTreeMap<_, _> = files.watched().into_iter().map(|path| (path.clone(), state(&path))).collect();
        // As they were read: a change made during the build must count as one.
        seen.extend(
            files.all().into_iter().filter_map(|file| Some((files.store.path(&file.name)?, Some(sha256(&file.bytes))))),
        );
        Seen(seen)
    }

    fn is_stale(&self) -> bool {
        self.0.iter().any(|(path, was)| state(path) != *was)
    }
}

pub fn run(build: &Build, console: &Console) -> Result<Status> {
    loop {
        let (_, outcomes) = batch::build(build, console)?;
        let seen = Seen(outcomes.into_iter().flat_map(|outcome| outcome.seen.0).collect());
        if crate::render::has_runaway() || seen.0.is_empty() {
            return Ok(Status::BadInput);
        }
        console.report(&[Diagnostic::new(Severity::Note, Span::NOWHERE, msg!("note-watching"))]);
        wait(&seen)?;
    }
}

fn wait(seen: &Seen) -> Result<()> {
    let (sender, events) = std::sync::mpsc::channel();
    // Our own reading of the files must not wake us.
    let changes = move |event: notify::Result<notify::Event>| {
        _ = event.is_ok_and(|event| !event.kind.is_access()).then(|| sender.send(()))
    };
    let mut watcher = notify::recommended_watcher(changes).map_err(|_| msg!("watch-failed"))?;
    loop {
        // The nearest folder that exists; one that a missing file will be in may appear later.
        let targets = seen.0.keys().flat_map(|path| [Some(path.clone()), path.canonicalize().ok()]).flatten();
        let folders: std::collections::BTreeSet<PathBuf> =
            targets.filter_map(|path| Some(path.ancestors().find(|above| above.is_dir())?.to_owned())).collect();
        for folder in folders {
            watcher.watch(&folder, RecursiveMode::NonRecursive).map_err(|_| msg!("watch-failed"))?;
        }
        if seen.is_stale() {
            return Ok(());
        }
        events.recv().map_err(|_| msg!("watch-failed"))?;
        std::thread::sleep(SETTLING);
        events.try_iter().for_each(drop);
    }
}
