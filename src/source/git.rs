//! Files as a git revision has them, read through the user's own `git`.

use super::limits;
use crate::diagnostic::{Message, msg};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// A folder at a revision.
#[derive(Clone, Debug)]
pub struct Revision {
    name: String,
    /// From the working folder; it need not exist in today's tree.
    folder: PathBuf,
}

fn run(arguments: &[&str]) -> std::io::Result<Output> {
    Command::new("git").args(arguments).env("LC_ALL", "C").output()
}

fn output(arguments: &[&str]) -> Option<Vec<u8>> {
    run(arguments).ok().filter(|output| output.status.success()).map(|output| output.stdout)
}

impl Revision {
    /// The error says why git cannot give this revision.
    pub fn open(name: &str, folder: &Path) -> Result<Revision, Message> {
        let found = run(&["rev-parse", "--git-dir"]).map_err(|_| msg!("git-missing"))?;
        if !found.status.success() {
            let is_distrusted = String::from_utf8_lossy(&found.stderr).contains("safe.directory");
            return Err(if is_distrusted { msg!("git-unsafe") } else { msg!("git-no-repository") });
        }
        output(&["rev-parse", "--verify", "--end-of-options", &format!("{name}^{{tree}}")])
            .map(|_| Revision { name: name.to_owned(), folder: folder.to_owned() })
            .ok_or_else(|| msg!("git-no-revision", name = name))
    }

    fn object(&self, name: &str) -> String {
        format!("{}:./{}", self.name, self.folder.join(name).to_string_lossy().replace('\\', "/"))
    }

    pub fn is_folder(&self, name: &str) -> bool {
        output(&["cat-file", "-t", "--end-of-options", &self.object(name)])
            .is_some_and(|kind| kind.starts_with(b"tree"))
    }

    pub fn read(&self, name: &str) -> Result<Option<Vec<u8>>, Message> {
        let object = self.object(name);
        let size = output(&["cat-file", "-s", "--end-of-options", &object]);
        match size.and_then(|size| String::from_utf8_lossy(&size).trim().parse::<usize>().ok()) {
            Some(size) if size > limits::FILE_BYTES => Err(limits::file_too_large(name)),
            _ => Ok(output(&["cat-file", "--end-of-options", "blob", &object])),
        }
    }

    /// The files under a folder, by their names inside it.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let listed =
            output(&["ls-tree", "-rz", "--full-tree", "--name-only", "--end-of-options", &self.object(folder)]);
        String::from_utf8_lossy(&listed.unwrap_or_default()).split_terminator('\0').map(Into::into).collect()
    }
}
