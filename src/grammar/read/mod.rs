//! One reader a dialect, and the choice between them.

mod book;
mod draft;
mod fractint;
mod wpi;

use std::path::Path;

use super::{Grammar, lint};
use crate::Result;
use crate::source::Source;

impl Grammar {
    /// Reads a grammar in any dialect. `name` stands for the file in messages.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        Self::from_source(Source::new(name, text), None)
    }

    /// Reads a grammar file in any dialect and any common encoding.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_source(Source::read(path.as_ref())?, None)
    }

    /// Reads one entry of a Fractint file. The name may be in any letter case.
    pub fn load_entry(path: impl AsRef<Path>, entry: &str) -> Result<Self> {
        Self::from_source(Source::read(path.as_ref())?, Some(entry))
    }

    /// The names of a Fractint file's entries. Any other file has none.
    pub(crate) fn entries(source: &Source) -> Vec<String> {
        let entries = fractint::recognises(source).then(|| fractint::entries(source));
        entries
            .into_iter()
            .flatten()
            .map(|entry| entry.name)
            .collect()
    }

    pub(crate) fn from_source(source: Source, entry: Option<&str>) -> Result<Self> {
        let mut grammar = read(&source, entry)?;
        lint::check(&mut grammar)?;
        Ok(grammar)
    }
}

/// Reads a grammar in the dialect that its content shows.
fn read(source: &Source, entry: Option<&str>) -> Result<Grammar> {
    if fractint::recognises(source) {
        return Ok(fractint::read(source, entry)?);
    }
    if let Some(entry) = entry {
        let message = format!("there is no entry `{entry}`: only Fractint files have entries");
        return Err(source.whole_error(message).into());
    }
    if wpi::recognises(source) {
        Ok(wpi::read(source)?)
    } else {
        book::read(source)
    }
}
