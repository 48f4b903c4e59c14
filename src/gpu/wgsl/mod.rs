//! WGSL files: finding them, joining them with their imports, and reading what they declare.
//!
//! What WGSL cannot say goes in comments that start with `//@`, so a file stays plain WGSL for
//! editors and for RenderDoc:
//!
//! ```text
//! //@ import turtle/contract
//! //@ scratch links[commands / 64]
//! //@ pass jump over commands / 64 repeat log2(commands)
//! ```
//!
//! An import appends the other file's text, once. The file's own lines keep their numbers and its
//! variables their names, which naga's errors, binding by name and RenderDoc all rely on. wesl
//! regenerates the text, and naga_oil renames what is imported.

mod compile;
mod contract;
mod directive;
mod extent;
mod feature;
mod files;
mod hazard;
mod library;
mod module;
mod overlay;
mod parameter;
mod plan;
mod record;
mod reflect;
mod scope;
mod tokens;
mod workgroup;

pub use extent::Extent;
pub use feature::{FEATURES, Feature};
pub use library::Library;
pub use module::Module;
pub use parameter::{Parameter, Values, constants};
pub use plan::{Pass, Plan, Scratch};
pub use record::{Column, RecordLayout};
pub use reflect::{Binding, LOG_BUFFER};
