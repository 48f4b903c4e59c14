//! One reader a dialect, and the choice between them.

mod book;
mod draft;
mod wpi;

use super::Grammar;
use crate::Result;
use crate::source::Source;

pub const BOOK: &str = "book notation";
pub const WPI: &str = "WPI";

/// Reads a grammar in the dialect that its content shows.
pub fn read(source: Source) -> Result<Grammar> {
    Ok(match wpi::recognises(&source) {
        true => wpi::read(&source)?,
        false => book::read(&source)?,
    })
}
