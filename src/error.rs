//! Everything that can go wrong, as one type.

use std::path::PathBuf;

use crate::Diagnostic;

/// The result of a call into Linden.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed. The message names the cause and, where there is one, the way out.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A mistake in a grammar, a scene file or a kernel.
    #[error(transparent)]
    Source(#[from] Diagnostic),

    /// A name, setting or size that cannot be used.
    #[error("{0}")]
    Invalid(String),

    /// A file could not be read.
    #[error("cannot read {}: {cause}", path.display())]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },

    /// A file could not be written. An earlier file of that name is untouched.
    #[error("cannot write {}: {cause}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },

    /// There is no graphics adapter, or none of the name asked for.
    #[error("{0}")]
    NoAdapter(String),

    /// The device refused some work or ran out of memory.
    #[error("the GPU reported an error: {0}")]
    Gpu(String),

    /// The device is gone, and everything made on it with it.
    #[error("the GPU device was lost: {0}")]
    DeviceLost(String),

    /// The caller asked for the work to stop.
    #[error("cancelled")]
    Cancelled,
}
