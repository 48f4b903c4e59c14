//! What stands in a scene besides its plants. These are plain meshes, made once.

mod model;
mod vessel;

pub use model::{Finish, Model, Vertex};
pub use vessel::Vessel;
