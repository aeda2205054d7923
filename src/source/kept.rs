//! Steps of reading that the jobs of a journal have in common, done once for them all.

use super::files::{Additions, Files, Progress};
use crate::diagnostic::Result;
use std::sync::{Mutex, PoisonError};

/// A programme may choose its layout by a column of the journal. Memory must not grow with the choices.
const MOST_KEPT: usize = 8;

struct Step<K, T> {
    key: K,
    /// The spans in `value` hold only for a job that has read the same files in the same order.
    before: Progress,
    additions: Additions,
    value: T,
}

/// What one step has given, by what it was asked for.
pub struct Kept<K, T>(Mutex<Vec<Step<K, T>>>);

impl<K, T> Default for Kept<K, T> {
    fn default() -> Self {
        Kept(Mutex::default())
    }
}

impl<K: PartialEq, T: Clone> Kept<K, T> {
    /// What `read` gives. Either way `files` then lists what it reads, to be hashed, attached and watched.
    /// A failure is not kept, since each job tells of its own.
    pub fn get_or_read(&self, files: &Files, key: K, read: impl FnOnce() -> Result<T>) -> Result<T> {
        let (mut steps, before) = (self.0.lock().unwrap_or_else(PoisonError::into_inner), files.progress());
        let known = steps.iter().find(|step| step.key == key && step.before == before);
        if let Some(step) = known.filter(|step| files.has_room_for(&step.additions)) {
            files.add(&step.additions);
            return Ok(step.value.clone());
        }
        let value = read()?;
        if steps.len() == MOST_KEPT {
            steps.remove(0);
        }
        steps.push(Step { key, additions: files.since(&before), before, value: value.clone() });
        Ok(value)
    }
}
