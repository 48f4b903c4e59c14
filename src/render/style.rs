//! The ways in which a thing is drawn.

use super::Target;
use crate::gpu::{Depth, RasterOptions};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Shadow,
    Solid,
    Wire,
}

impl Style {
    pub const ALL: [Self; 3] = [Self::Shadow, Self::Solid, Self::Wire];

    /// For opaque triangles. The shader's `wire` entry point colours their edges.
    pub fn options<'a>(self, vertex: &'a str, solid: &'a str, samples: u32) -> RasterOptions<'a> {
        RasterOptions {
            vertex,
            fragment: [None, Some(solid), Some("wire")][self as usize],
            topology: match self {
                Self::Wire => wgpu::PrimitiveTopology::LineList,
                _ => wgpu::PrimitiveTopology::TriangleList,
            },
            cull: None,
            colour: (self != Self::Shadow).then(|| Target::FORMAT.into()),
            depth: Depth::Write,
            samples: if self == Self::Shadow { 1 } else { samples },
            alpha_covers: false,
        }
    }
}
