//! A text and its name.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::decode;

/// A range of bytes in a [`Source`].
pub(crate) type Span = Range<usize>;

/// A named text with `\n` line endings. Cloning shares the text.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    name: Arc<str>,
    text: Arc<str>,
    pub(super) path: Option<PathBuf>,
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
}
