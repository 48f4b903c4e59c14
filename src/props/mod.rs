//! What stands in a scene besides its plants. These are plain meshes, made once.

mod builtin;
mod files;
mod model;
mod settings;
mod vessel;

pub use model::{Finish, Model, Vertex};
pub use settings::{Polycylinder, Prop};
pub use vessel::Vessel;

#[cfg(test)]
mod tests;
