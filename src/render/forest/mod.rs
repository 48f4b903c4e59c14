//! Drawing a forest: batches of the near trees' pieces, and then the impostors.

mod atlas;
mod draw;

pub use atlas::Atlas;
pub use draw::{draw_impostors, draw_meshes, meshes};
