//! `build --watch`. It watches folders and compares contents, because editors save by replacing the file.

use super::Status;
use super::arguments::Build;
use super::batch;
use super::console::Console;
use super::seen::Seen;
use crate::diagnostic::{Diagnostic, Result, Severity, Span, msg};
use notify::{RecursiveMode, Watcher};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// An editor's save is several events in a row.
const SETTLING: Duration = Duration::from_millis(120);
/// A network drive sends no events, and a watch dies with its folder, so the files are also looked at this often.
const POLLING: Duration = Duration::from_secs(2);

pub fn run(build: &Build, console: &Console) -> Result<Status> {
    let home = std::env::current_dir().map_err(|_| msg!("watch-failed"))?;
    // A mistyped name is not worth waiting for.
    let is_found = build.batch.programmes.iter().any(|programme| programme.exists());
    let mut opens = build.open;
    loop {
        let (status, seen) = batch::build(build, opens, console)?;
        opens &= status == Status::BadInput;
        if crate::render::has_runaway() || !is_found {
            return Ok(Status::BadInput);
        }
        console.report(&[Diagnostic::new(Severity::Note, Span::NOWHERE, msg!("note-watching"))]);
        wait(&seen, &home);
    }
}

fn wait(seen: &Seen, home: &Path) {
    let (sender, events) = std::sync::mpsc::channel();
    let alarm = sender.clone();
    // Our own reading of the files must not wake us.
    let changes = move |event: notify::Result<notify::Event>| {
        _ = event.is_ok_and(|event| !event.kind.is_access()).then(|| alarm.send(()))
    };
    let mut watcher = notify::recommended_watcher(changes).ok();
    loop {
        // The working folder itself may have been replaced, as git does on a checkout.
        _ = std::env::set_current_dir(home);
        // The nearest folder that exists; one that a missing file will be in may appear later.
        let targets = seen.0.keys().flat_map(|path| [Some(home.join(path)), path.canonicalize().ok()]).flatten();
        let folders: std::collections::BTreeSet<PathBuf> =
            targets.filter_map(|path| Some(path.ancestors().find(|above| above.is_dir())?.to_owned())).collect();
        for folder in &folders {
            _ = watcher.as_mut().map(|watcher| watcher.watch(folder, RecursiveMode::NonRecursive));
        }
        if seen.is_stale() {
            return;
        }
        _ = events.recv_timeout(POLLING);
        std::thread::sleep(SETTLING);
        events.try_iter().for_each(drop);
    }
}
