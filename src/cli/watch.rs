//! `build --watch`. It watches folders and compares contents, because editors save by replacing the file.

use super::Status;
use super::arguments::Build;
use super::batch;
use super::console::Console;
use super::seen::Seen;
use crate::diagnostic::{Diagnostic, Result, Severity, Span, msg};
use notify::{RecursiveMode, Watcher};
use std::path::PathBuf;
use std::time::Duration;

/// An editor's save is several events in a row.
const SETTLING: Duration = Duration::from_millis(120);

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
