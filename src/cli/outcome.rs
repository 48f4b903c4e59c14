//! How a command ends, and what it says on standard error.

use std::io::{self, Write};

use crate::scene::Prepared;
use crate::{Error, SceneDescription};

/// Why a command stopped.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Engine(#[from] Error),
    #[error("cannot write to standard output: {0}")]
    Stdout(#[from] io::Error),
    #[error("a process that we started has said why")]
    Reported,
    /// The device is still busy, so the process must end without waiting for it.
    #[error("{0}")]
    GaveUp(String),
}

pub type Outcome = Result<(), Failure>;

/// Does a scene's CPU work, and passes on the grammar's warnings.
pub fn prepare(description: &SceneDescription) -> crate::Result<Prepared> {
    description.prepare(&mut |warning| tell(warning))
}

/// Writes a line to standard error. If that is closed, there is nowhere left to say so.
pub fn tell(message: impl std::fmt::Display) {
    writeln!(io::stderr(), "{message}").ok();
}
