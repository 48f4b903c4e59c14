//! A planet's slots, and what fills them.

use super::NOISE;
use crate::gpu::Slot;

pub const TERRAIN: Slot = Slot {
    name: "terrain",
    key: "kernels.terrain",
    summary: "gives a planet's elevation at a place",
    default: "continents",
    function: Some("terrain"),
    ..Slot::PLAIN
};

pub(crate) const LOD: Slot = Slot {
    name: "lod",
    key: "kernels.lod",
    summary: "splits and merges a planet's triangles for the camera",
    default: "roam",
    sizes: &["lanes", "slots"],
    ..Slot::PLAIN
};

pub const NORMALS: Slot = Slot {
    name: "normals",
    key: "kernels.normals",
    summary: "renews a planet's normals where its mesh has changed",
    default: "mean",
    sizes: &["lanes", "slots"],
    ..Slot::PLAIN
};

pub const PRESENT: Slot = Slot {
    name: "present",
    key: "kernels.present",
    summary: "eases a planet's vertices, and lists the triangles in view",
    default: "horizon",
    sizes: &["lanes", "slots"],
    ..Slot::PLAIN
};

/// The variant or file in each of a planet's slots.
#[derive(Clone, Copy)]
pub(crate) struct Variants<'a> {
    pub noise: &'a str,
    pub terrain: &'a str,
    pub lod: &'a str,
    pub normals: &'a str,
    pub present: &'a str,
}

impl Default for Variants<'_> {
    fn default() -> Self {
        Self {
            noise: NOISE.default,
            terrain: TERRAIN.default,
            lod: LOD.default,
            normals: NORMALS.default,
            present: PRESENT.default,
        }
    }
}
