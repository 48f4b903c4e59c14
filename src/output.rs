//! Writing files whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::{Error, Result};

/// Why filling a file stopped: the file itself, or the making of its content.
pub enum Failure {
    File(io::Error),
    Content(Error),
}

impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        Self::File(cause)
    }
}

impl From<png::EncodingError> for Failure {
    fn from(error: png::EncodingError) -> Self {
        Self::File(match error {
            png::EncodingError::IoError(cause) => cause,
            other => io::Error::other(other),
        })
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Content(error)
    }
}

/// The temporary files that are being filled.
fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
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
pub fn write_whole(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<()> {
    replace(path, fill).map_err(|failure| match failure {
        Failure::Content(error) => error,
        Failure::File(cause) => Error::Write {
            path: path.to_owned(),
            cause,
        },
    })
}

/// Fails as [`write_whole`] would for a missing or closed folder, before any long work is done.
pub fn check_writable(path: &Path) -> Result<()> {
    let is_device = std::fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir());
    // Opening a pipe and closing it again would end its reader.
    match (!is_device).then(|| write_whole(path, |_| Err(Error::Cancelled.into()))) {
        None | Some(Err(Error::Cancelled)) => Ok(()),
        Some(other) => other,
    }
}

fn replace(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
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
        .map_err(Failure::File)
        .and_then(|()| write(temporary.as_file()))
        .and_then(|()| Ok(temporary.as_file().sync_all()?));
    let mut listed = unfinished();
    listed.retain(|other| *other != name);
    written?;
    temporary.persist(&path).map_err(|failure| failure.error)?;
    Ok(())
}

/// The first of `linden-1.png`, `linden-2.png`… that is not yet in the working folder.
pub fn unused_name(extension: &str) -> PathBuf {
    let mut names = (1u64..).map(|number| PathBuf::from(format!("linden-{number}.{extension}")));
    names.find(|path| !path.exists()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.csv");
        std::fs::write(&path, "old").unwrap();
        let result = write_whole(&path, |file| {
            file.write_all(&[b'x'; 1 << 20])?;
            Err(Error::Cancelled.into())
        });
        assert!(matches!(result, Err(Error::Cancelled)));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
