//! One reader a dialect, and the choice between them.

mod book;
mod draft;
mod fractint;
mod wpi;

use super::Grammar;
use crate::Result;
use crate::source::Source;

pub const BOOK: &str = "book notation";
pub const CPFG: &str = "cpfg";
pub const FRACTINT: &str = "Fractint";
pub const WPI: &str = "WPI";

/// Reads a grammar in the dialect that its content shows.
pub fn read(source: &Source, entry: Option<&str>) -> Result<Grammar> {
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

pub fn entries(source: &Source) -> Vec<String> {
    let entries = fractint::recognises(source).then(|| fractint::entries(source));
    entries
        .into_iter()
        .flatten()
        .map(|entry| entry.name)
        .collect()
}
