//! Writing files whole or not at all.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::platform::files;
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

/// Lets `fill` write a file, which takes the place of any at `path` once it is complete.
pub fn write_whole(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<()> {
    files::replace(path, fill).map_err(|failure| match failure {
        Failure::Content(error) => error,
        Failure::File(cause) => Error::Write {
            path: path.to_owned(),
            cause,
        },
    })
}

/// Fails as [`write_whole`] would for a missing or closed folder, before any long work is done.
pub fn check_writable(path: &Path) -> Result<()> {
    // Opening a pipe and closing it again would end its reader.
    match (!files::is_device(path)).then(|| write_whole(path, |_| Err(Error::Cancelled.into()))) {
        None | Some(Err(Error::Cancelled)) => Ok(()),
        Some(other) => other,
    }
}

/// The first of `linden-1.png`, `linden-2.png`… that is not yet in the working folder.
pub fn unused_name(extension: &str) -> PathBuf {
    let [name] = unused_names(Path::new(""), [extension]);
    name
}

/// The same in any folder, for files that go together.
pub fn unused_names<const N: usize>(folder: &Path, extensions: [&str; N]) -> [PathBuf; N] {
    let names = |number: u64| extensions.map(|end| folder.join(format!("linden-{number}.{end}")));
    let unused = (1..).find(|&number| names(number).iter().all(|path| !files::exists(path)));
    names(unused.unwrap_or_default())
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
