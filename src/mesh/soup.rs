//! What the readers of mesh files give, and their limits.

use glam::Vec3;

use crate::Diagnostic;

/// In a prop each takes three vertices of its own, and all must fit one binding.
pub const MOST_TRIANGLES: usize = 900_000;

pub(super) const MOST_BYTES: u64 = 128 << 20;

/// A vertex as a file gives it. The colour is in sRGB, from 0 to 1.
#[derive(Clone, Copy, Default)]
pub struct Corner {
    pub position: Vec3,
    pub normal: Option<Vec3>,
    pub colour: Option<Vec3>,
}

/// A file's faces. Each has indices into `corners`, which are all in range, and perhaps a colour.
pub struct Soup<Face = [u32; 3]> {
    pub corners: Vec<Corner>,
    pub faces: Vec<(Face, Option<Vec3>)>,
    /// What the file has and the soup lacks.
    pub warnings: Vec<Diagnostic>,
}

/// Whether the caller uses the colours of an OBJ file's materials.
#[derive(Clone, Copy, PartialEq)]
pub enum Materials {
    Read,
    Skip,
}
