//! A planet's slots, and what fills them.

use super::NOISE;
use crate::gpu::Slot;

pub const TERRAIN: Slot = Slot {
    name: "terrain",
    key: "kernels.terrain",
    summary: "gives a planet's elevation at a place",
    default: "continents",
    function: Some("terrain"),
    sizes: &[],
    abilities: &[],
};

pub(crate) const LOD: Slot = Slot {
    name: "lod",
    key: "kernels.lod",
    summary: "splits and merges a planet's triangles for the camera",
    default: "roam",
    function: None,
    sizes: &["lanes", "slots"],
    abilities: &[],
};

/// The variant or file in each of a planet's slots.
#[derive(Clone, Copy)]
pub(crate) struct Variants<'a> {
    pub noise: &'a str,
    pub terrain: &'a str,
    pub lod: &'a str,
}

impl Default for Variants<'_> {
    fn default() -> Self {
        Self {
            noise: NOISE.default,
            terrain: TERRAIN.default,
            lod: LOD.default,
        }
    }
}
