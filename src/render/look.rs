//! A plant's colours, as the shaders take them.

use glam::Vec3;

use crate::commands::Girth;
use crate::gpu::shared_struct;
use crate::plant::{PlantSettings, Stance};

shared_struct! {
    pub struct Look {
        bark: Vec3,
        twig_radius: f32,
        twig: Vec3,
        bands: f32,
        leaf: Vec3,
        furrows: f32,
        leaf_tint: Vec3,
        flare: f32,
        origin: Vec3,
        scale: f32,
        palette: [[u8; 4]; 256],
    }
}

impl Look {
    pub fn new(settings: &PlantSettings, stance: Option<Stance>, girth: &Girth) -> Self {
        let entry = |index: usize| {
            let colour = settings
                .paint(index as u8)
                .map_or(Vec3::ZERO, |colour| colour.linear());
            colour
                .extend(1.0)
                .to_array()
                .map(|value| (value.sqrt() * 255.0).round() as u8)
        };
        Self {
            bark: settings.bark.linear(),
            twig_radius: stance.map_or(1.0, |stance| stance.twig_radius(girth).max(1e-12)),
            twig: settings.twig.linear(),
            bands: settings.bands as f32,
            leaf: settings.leaf_colour.linear(),
            furrows: settings.furrows as f32,
            leaf_tint: settings.leaf_tint.linear(),
            flare: settings.flare as f32,
            origin: stance.map_or(Vec3::ZERO, |stance| stance.origin),
            scale: stance.map_or(0.0, |stance| stance.scale),
            palette: std::array::from_fn(entry),
        }
    }
}
