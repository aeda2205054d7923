//! One interface to files on disk, in a git revision, and in memory (a PDF's attachments, the examples).
//!
//! A file's name is its path from the programme's folder, with `/`, so it is the same wherever the project lies.

use super::{Revision, composed, limits};
use crate::diagnostic::{Message, msg, nearest};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};
use unicode_normalization::UnicodeNormalization;

/// The name under which a folder given by `--template` appears.
pub const MOUNT: &str = "_template";

/// A file that marks the top of a project which is not kept in git.
const ROOT_MARK: &str = "protokol.root";

#[derive(Clone, Debug)]
pub enum Store {
    Disk { folder: PathBuf, root: PathBuf, mounted: Option<PathBuf> },
    Git(Revision),
    Memory(BTreeMap<String, Vec<u8>>),
}

/// Whether another program holds the file: a sharing or a lock violation, or a mapped file, on Windows.
pub fn is_held(error: &io::Error) -> bool {
    cfg!(windows) && matches!(error.raw_os_error(), Some(32 | 33 | 1224)) || error.kind() == io::ErrorKind::ResourceBusy
}

/// A path as its user would write it. Windows resolves it to one that starts with `\\?\`.
pub fn spelt(path: &Path) -> String {
    path.display().to_string().replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "")
}

/// The cause of a failed read or write, in our own words.
fn cause(error: &io::Error) -> Message {
    match error.kind() {
        _ if is_held(error) => msg!("io-held"),
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => msg!("io-not-found"),
        io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => msg!("io-denied"),
        io::ErrorKind::IsADirectory => msg!("io-folder"),
        io::ErrorKind::StorageFull => msg!("io-full"),
        _ => msg!("io-other", code = error.raw_os_error().unwrap_or(0).to_string()),
    }
}

impl From<io::Error> for crate::diagnostic::Argument {
    fn from(error: io::Error) -> Self {
        cause(&error).into()
    }
}

/// What Windows, macOS and editors leave in a folder. It is no part of a template, and may hold what was meant to be gone.
fn is_stray(part: &str) -> bool {
    let part = part.to_lowercase();
    ["thumbs.db", "ehthumbs.db", "desktop.ini", "__macosx"].contains(&&*part)
        || [".", "~", "#"].iter().any(|start| part.starts_with(start))
        || ["~", ".bak", ".tmp", ".orig", ".swp", ".wbk", ".lnk"].iter().any(|end| part.ends_with(end))
}

/// Goes down to an entry of a folder, however the disk spells its «й» and «ё». As on Windows, letter case does not count,
/// unless two entries differ in nothing else.
fn enter(path: &mut PathBuf, part: &str) {
    let respelt = || {
        let names = fs::read_dir(&*path).ok()?.flatten().map(|entry| entry.file_name());
        let alike: Vec<_> =
            names.filter(|name| composed(&name.to_string_lossy()).to_lowercase() == part.to_lowercase()).collect();
        let same = alike.iter().filter(|name| composed(&name.to_string_lossy()) == part).min();
        same.or(alike.first().filter(|_| alike.len() == 1)).cloned()
    };
    let other = (!path.join(part).exists()).then(respelt).flatten();
    path.push(other.unwrap_or_else(|| part.into()));
}

impl Store {
    /// The project around `folder`: `root` if given, else the nearest git work tree or marked folder, else the folder itself.
    pub fn disk(folder: &Path, root: Option<&Path>, mounted: Option<&Path>) -> Result<Store, Message> {
        let real = |path: &Path| {
            let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
            path.canonicalize()
                .map_err(|error| msg!("file-unreadable", path = path.display().to_string(), cause = error))
        };
        let folder = real(folder)?;
        let is_top = |above: &&Path| [".git", ROOT_MARK].iter().any(|mark| above.join(mark).exists());
        let work_tree = folder.ancestors().find(is_top).unwrap_or(&folder);
        let root = root.map_or(Ok(work_tree.to_owned()), real)?;
        Ok(Store::Disk { folder, root, mounted: mounted.map(real).transpose()? })
    }

    /// Where a name lies on disk, and the folder that it must stay in.
    fn place(&self, name: &str) -> Option<(PathBuf, &Path)> {
        let Store::Disk { folder, root, mounted } = self else { return None };
        let (mut path, inside, root) = match (name.strip_prefix(MOUNT), mounted) {
            (Some(inside), Some(mounted)) if inside.is_empty() || inside.starts_with('/') => {
                (mounted.clone(), inside, mounted)
            }
            _ => (folder.clone(), name, root),
        };
        for part in inside.split('/').filter(|part| !part.is_empty()) {
            if part != ".." || !path.pop() {
                enter(&mut path, part);
            }
        }
        Some((path, root))
    }

    pub fn path(&self, name: &str) -> Option<PathBuf> {
        self.place(name).map(|(path, _)| path)
    }

    /// The path with its links followed, if that is still inside the project.
    fn confined(&self, name: &str) -> Result<Option<PathBuf>, Message> {
        let Some((path, root)) = self.place(name) else { return Ok(None) };
        let real = path.canonicalize().ok();
        match real.as_ref().unwrap_or(&path).starts_with(root) {
            true => Ok(real),
            false => Err(msg!("file-outside", path = name, root = spelt(root))),
        }
    }

    /// The file's bytes, or none if there is no such file.
    pub fn read(&self, name: &str) -> Result<Option<Vec<u8>>, Message> {
        match self {
            Store::Memory(files) => Ok(files.get(name).cloned()),
            Store::Git(revision) => match revision.read(name)? {
                None if !name.is_ascii() => revision.read(&name.nfd().collect::<String>()),
                found => Ok(found),
            },
            Store::Disk { .. } => {
                let Some(path) = self.confined(name)? else { return Ok(None) };
                let unreadable = |error: io::Error| msg!("file-unreadable", path = name, cause = error);
                match fs::metadata(&path).map_err(unreadable)? {
                    // A pipe or a device would never end.
                    kind if !kind.is_file() => Err(unreadable(io::ErrorKind::IsADirectory.into())),
                    kind if kind.len() > limits::FILE_BYTES as u64 => Err(limits::file_too_large(name)),
                    _ => fs::read(&path).map(Some).map_err(unreadable),
                }
            }
        }
    }

    /// The files under a folder, by their names inside it, sorted. Hidden and stray ones are left out.
    pub fn list(&self, folder: &str) -> Result<Vec<String>, Message> {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let mut names: Vec<String> = match self {
            Store::Memory(files) => {
                files.keys().filter_map(|name| name.strip_prefix(&prefix)).map(Into::into).collect()
            }
            Store::Git(revision) => revision.list(folder),
            Store::Disk { .. } => {
                let (mut names, mut pending, mut seen) = (Vec::new(), vec![String::new()], 0);
                while let Some(inside) = pending.pop() {
                    let Some(path) = self.confined(&format!("{prefix}{inside}"))? else { continue };
                    for entry in fs::read_dir(path).into_iter().flatten().flatten() {
                        let name = format!("{inside}{}", entry.file_name().to_string_lossy());
                        seen += 1;
                        match entry.path().is_dir() {
                            _ if seen > limits::TEMPLATE_FILES => {
                                return Err(msg!("template-too-many-files", limit = limits::TEMPLATE_FILES));
                            }
                            _ if is_stray(&entry.file_name().to_string_lossy()) => {}
                            true => pending.push(name + "/"),
                            false => names.push(name),
                        }
                    }
                }
                names
            }
        };
        names.retain(|name| !name.split('/').any(is_stray));
        names.iter_mut().for_each(|name| *name = composed(name));
        names.sort();
        Ok(names)
    }

    /// What the user should know of a file that was read: that its name is spelt otherwise, or that it is being edited.
    pub fn doubts(&self, name: &str) -> Vec<Message> {
        let Ok(Some(path)) = self.confined(name) else { return Vec::new() };
        let on_disk = || path.iter().rev().map(|part| composed(&part.to_string_lossy()));
        let differs =
            |(written, real): &(&str, String)| written != real && written.to_lowercase() == real.to_lowercase();
        let respelt = name.rsplit('/').zip(on_disk()).filter(differs);
        let mut doubts: Vec<Message> =
            respelt.map(|(written, real)| msg!("file-case", written = written, real = real)).collect();

        // Excel, Word and LibreOffice keep such a file beside one that is open. Word drops up to two letters of the name.
        let file = path.file_name().unwrap_or_default().to_string_lossy();
        let dropped = if file.to_lowercase().ends_with(".docx") { 2 } else { 0 };
        let owners = (0..=dropped).map(|skipped| format!("~${}", file.chars().skip(skipped).collect::<String>()));
        let is_open = owners.chain([format!(".~lock.{file}#")]).any(|owner| path.with_file_name(owner).exists());
        doubts.extend(is_open.then(|| msg!("file-being-edited", path = &*file)));
        doubts
    }

    /// A file beside the missing one whose name is nearly the same.
    pub fn near_match(&self, name: &str) -> Option<String> {
        let path = self.path(name)?;
        let entries = fs::read_dir(path.parent()?).ok()?.flatten().take(2000);
        let mut beside: Vec<String> = entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
        beside.sort();
        nearest(&path.file_name()?.to_string_lossy(), beside.iter().map(String::as_str)).map(str::to_owned)
    }
}
