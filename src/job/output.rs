//! Writing files so that nothing is lost or left half written.

use crate::diagnostic::{Result, msg};
use crate::source::is_held;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Through a link, and not over it. A device such as /dev/stdout cannot be replaced at all.
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if fs::metadata(path).is_ok_and(|kind| !kind.is_file()) {
        return fs::write(path, bytes);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let create = |path: &Path| fs::File::create_new(path);
    let mut draft = tempfile::Builder::new().prefix(".protokol-").make_in(folder, create)?;
    draft.write_all(bytes)?;
    draft.as_file().sync_data()?;
    // A virus scanner holds a new file for a moment.
    for _ in 0..5 {
        match draft.persist(path) {
            Ok(_) => return Ok(()),
            Err(failure) if is_in_use(path, &failure.error) => draft = failure.file,
            Err(failure) => return Err(failure.error),
        }
        std::thread::sleep(Duration::from_millis(100));
    }
    Err(io::ErrorKind::ResourceBusy.into())
}

/// Windows will not replace a file that is open, and may say only that access is denied.
fn is_in_use(path: &Path, error: &io::Error) -> bool {
    let is_writable = || fs::metadata(path).is_ok_and(|file| !file.permissions().readonly());
    is_held(error) || cfg!(windows) && error.kind() == io::ErrorKind::PermissionDenied && is_writable()
}

/// Writes beside the file and renames, so an earlier file stays whole until the new one is.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, bytes).map_err(|error| match path.display().to_string() {
        path if is_held(&error) => msg!("file-held", path = path).into(),
        path => msg!("file-unwritable", path = path, cause = error).into(),
    })
}

/// Writes a set of files under `folder`, or none of them if that would change one that is there already.
pub fn write_new<T: AsRef<[u8]>>(folder: &Path, files: &[(String, T)]) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for (name, bytes) in files {
        let (path, plain) =
            (folder.join(name), |part: &str| !matches!(part, "" | "." | ".." | ".git") && !part.contains(['\\', ':']));
        let linked = path.ancestors().take_while(|above| *above != folder).any(Path::is_symlink);
        if !name.split('/').all(plain) || linked {
            return Err(msg!("file-outside", path = name, root = folder.display().to_string()).into());
        }
        if path.exists() && fs::read(&path).ok().as_deref() != Some(bytes.as_ref()) {
            return Err(msg!("file-exists", path = path.display().to_string()).into());
        }
        paths.push(path);
    }
    paths.iter().zip(files).try_for_each(|(path, (_, bytes))| write_atomically(path, bytes.as_ref()))?;
    Ok(paths)
}
