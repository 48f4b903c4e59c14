//! Reading files of a bounded size.

use std::io::Read;
use std::path::Path;

use super::{Source, decode};
use crate::platform::{files, tasks};
use crate::{Error, Result};

/// The largest text file that is read, other than a mesh.
pub(crate) const MAX_FILE_BYTES: u64 = 16 << 20;

/// A file's text, with `\n` line endings, unless it is not text.
pub(crate) fn decoded(bytes: &[u8]) -> Option<String> {
    decode::decode(bytes).map(|text| decode::tidy(&text).to_string())
}

/// A file's content, unless it is longer than `most_bytes`, which is a whole number of MiB.
pub(crate) fn read_bytes(path: &Path, most_bytes: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = files::open(path).and_then(|file| file.take(most_bytes + 1).read_to_end(&mut bytes));
    let cause = match read {
        Ok(length) if length as u64 <= most_bytes => return Ok(bytes),
        Ok(_) => std::io::Error::other(format!(
            "it is larger than the limit of {} MiB",
            most_bytes >> 20
        )),
        Err(cause) => cause,
    };
    Err(Error::Read {
        path: path.to_owned(),
        cause,
    })
}

/// Runs `decode`, which hands a file's content to a dependency, and reports a panic as an error.
pub(crate) fn catch_panic<T>(format: &str, decode: impl FnOnce() -> T) -> std::io::Result<T> {
    tasks::catch_panic(decode).ok_or_else(|| {
        std::io::Error::other(format!(
            "it is damaged, or uses a part of {format} that Linden cannot decode"
        ))
    })
}

impl Source {
    pub fn read(path: &Path) -> Result<Self> {
        Self::read_at_most(path, MAX_FILE_BYTES)
    }

    pub fn read_at_most(path: &Path, most_bytes: u64) -> Result<Self> {
        let bytes = read_bytes(path, most_bytes)?;
        let text = decode::decode(&bytes).ok_or_else(|| Error::Read {
            path: path.to_owned(),
            cause: std::io::Error::other("it is not a text file"),
        })?;
        let mut source = Self::new(&path.display().to_string(), &text);
        source.path = Some(path.to_owned());
        Ok(source)
    }
}
