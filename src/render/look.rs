//! A plant's colours, as the shaders take them.

use glam::Vec3;

use crate::gpu::shared_struct;
use crate::plant::PlantSettings;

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
        palette: [[u8; 4]; 256],
    }
}

impl Look {
    pub fn new(settings: &PlantSettings, twig_radius: f32) -> Self {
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
            twig_radius: twig_radius.max(1e-12),
            twig: settings.twig.linear(),
            bands: settings.bands as f32,
            leaf: settings.leaf_colour.linear(),
            furrows: settings.furrows as f32,
            leaf_tint: settings.leaf_tint.linear(),
            flare: settings.flare as f32,
            palette: std::array::from_fn(entry),
        }
    }
}
