//! Text that users wrote, and messages that point into it.
//!
//! Grammars, scene files and kernels are all read here, so a byte-order mark, UTF-16 or a DOS line
//! ending is dealt with once.

mod assets;
mod decode;
mod diagnostic;
mod panics;

use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use assets::{EMITTERS, GRAMMARS, SCENES, hides_builtin};
pub use diagnostic::Diagnostic;
pub(crate) use diagnostic::{Grouped, suggestion};
pub(crate) use panics::catch_panic;

use crate::{Error, Result};

/// The largest text file that is read, other than a mesh.
const MAX_FILE_BYTES: u64 = 16 << 20;

/// A range of bytes in a [`Source`].
pub(crate) type Span = Range<usize>;

/// A file's text, with `\n` line endings, unless it is not text.
pub(crate) fn decoded(bytes: &[u8]) -> Option<String> {
    decode::decode(bytes).map(|text| decode::tidy(&text).to_string())
}

/// A file's content, unless it is longer than `most_bytes`, which is a whole number of MiB.
pub(crate) fn read_bytes(path: &Path, most_bytes: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(most_bytes + 1).read_to_end(&mut bytes));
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

/// A named text with `\n` line endings. Cloning shares the text.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    name: Arc<str>,
    text: Arc<str>,
    path: Option<PathBuf>,
}

impl Source {
    /// A text that has no file behind it.
    pub fn new(name: &str, text: &str) -> Self {
        Self {
            name: name.into(),
            text: decode::tidy(text).into(),
            path: None,
        }
    }

    pub fn read(path: &Path) -> Result<Self> {
        Self::read_at_most(path, MAX_FILE_BYTES)
    }

    pub fn read_at_most(path: &Path, most_bytes: u64) -> Result<Self> {
        let bytes = read_bytes(path, most_bytes)?;
        let text = decode::decode(&bytes).ok_or_else(|| Error::Read {
            path: path.to_owned(),
            cause: std::io::Error::other("it is not a text file"),
        })?;
        Ok(Self {
            path: Some(path.to_owned()),
            ..Self::new(&path.display().to_string(), &text)
        })
    }

    /// The same file with other content.
    pub fn with_text(&self, text: &str) -> Self {
        Self {
            text: decode::tidy(text).into(),
            ..self.clone()
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Each line without its ending, and the offset where it starts.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        self.text.split('\n').scan(0, |next, line| {
            let start = std::mem::replace(next, *next + line.len() + 1);
            Some((start, line))
        })
    }

    /// Where `part`, which is a slice of [`text`](Self::text), lies in it.
    pub fn span_of(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + part.len()
    }

    /// An error that points at `span`.
    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.clone(), Some(span), message.into())
    }

    /// An error about the text as a whole.
    pub fn whole_error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.clone(), None, message.into())
    }
}
