//! The files that a build depended on, so that `--watch` can tell when it is stale.

use crate::job::read_file;
use crate::source::{Files, Store, sha256};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// Each path that a build asked for, and what it found there.
#[derive(Default)]
pub struct Seen(pub BTreeMap<PathBuf, Option<String>>);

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
    /// The paths as they are now.
    pub fn of(paths: impl IntoIterator<Item = PathBuf>) -> Seen {
        Seen(paths.into_iter().map(|path| (path.clone(), state(&path))).collect())
    }

    pub fn by(files: &Files) -> Seen {
        let mut seen = Seen::default();
        seen.add(files);
        seen
    }

    /// What was seen first stays, and a file is taken as it was read: a change made during the build must count as one.
    pub fn add(&mut self, files: &Files) {
        for file in files.all().into_iter().filter(|file| !files.is_made(&file.name)) {
            if let Some(path) = files.store.path(&file.name) {
                self.0.entry(path).or_insert_with(|| Some(sha256(&file.bytes)));
            }
        }
        for path in files.watched() {
            self.0.entry(path).or_insert_with_key(|path| state(path));
        }
    }

    pub fn is_stale(&self) -> bool {
        self.0.iter().any(|(path, was)| state(path) != *was)
    }
}
