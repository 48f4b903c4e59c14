//! The file system.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

use super::tasks::lock;

/// Tells one version of a file from the next.
pub type Stamp = std::time::SystemTime;

pub fn open(path: &Path) -> io::Result<impl Read> {
    File::open(path)
}

/// Fails with the reason if there is nothing at `path`.
pub fn find(path: &Path) -> io::Result<()> {
    path.metadata().map(drop)
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

/// Whether it is a device or a pipe.
pub fn is_device(path: &Path) -> bool {
    (path.metadata()).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

pub fn stamp(path: &Path) -> Option<Stamp> {
    path.metadata().ok()?.modified().ok()
}

/// What a folder holds, in no order.
pub fn list(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    entries.map(|entry| entry.path()).collect()
}

pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(Path::new(".").join(path)).unwrap_or(path.to_owned())
}

/// One spelling for each file that exists.
pub fn identity(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok()
}

/// Whether it may be compiled as WGSL. Only a link brings files that may not.
pub fn may_run(_: &Path) -> bool {
    true
}

/// The files that have been read since [`forget_reads`], for a link to hold. There are links only in a browser.
pub fn reads() -> Vec<PathBuf> {
    Vec::new()
}

pub fn forget_reads() {}

/// The temporary files that are being filled.
fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    lock(&UNFINISHED)
}

/// For a process that is ending at once: removes them, and calls `end` before any more can be made.
pub fn abandon(end: impl FnOnce()) {
    let unfinished = unfinished();
    unfinished
        .iter()
        .for_each(|path| drop(std::fs::remove_file(path)));
    end();
}

/// Lets `fill` write a temporary file beside `path`, and renames it once it is complete.
pub fn replace<E: From<io::Error>>(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), E>,
) -> Result<(), E> {
    let write = |file: &File| {
        let mut writer = BufWriter::with_capacity(1 << 18, file);
        fill(&mut writer)?;
        Ok(writer.flush()?)
    };
    let existing = std::fs::metadata(path).ok();
    // Renaming over a device or a pipe would replace it.
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        return write(&File::options().write(true).open(path)?);
    }
    // A link stays a link: the file that it names is replaced.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let create = |name: &Path| File::options().write(true).create_new(true).open(name);
    let mut listed = unfinished();
    let temporary = tempfile::Builder::new()
        .prefix(".linden-")
        .make_in(folder.unwrap_or(Path::new(".")), create)?;
    let name = listed.push_mut(temporary.path().to_owned()).clone();
    drop(listed);
    let permitted = existing.map_or(Ok(()), |existing| {
        temporary.as_file().set_permissions(existing.permissions())
    });
    let written = permitted
        .map_err(E::from)
        .and_then(|()| write(temporary.as_file()))
        .and_then(|()| Ok(temporary.as_file().sync_all()?));
    let mut listed = unfinished();
    listed.retain(|other| *other != name);
    written?;
    temporary.persist(&path).map_err(|failure| failure.error)?;
    Ok(())
}
