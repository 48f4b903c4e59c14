//! Text that users wrote, and messages that point into it.
//!
//! Grammars, scene files and kernels are all read here, so a byte-order mark, UTF-16 or a DOS line
//! ending is dealt with once.

mod assets;
mod decode;
mod diagnostic;
mod file;
mod text;

pub(crate) use assets::{EMITTERS, EmbeddedAssets, GRAMMARS, SCENES, hides_builtin};
pub use diagnostic::Diagnostic;
pub(crate) use diagnostic::{Grouped, Rough, suggestion};
pub(crate) use file::{MAX_FILE_BYTES, catch_panic, decoded, read_bytes};
pub(crate) use text::{Source, Span};
