//! A plant's colours, as the shaders take them.

use glam::Vec3;

use super::{PlantSettings, Stance};
use crate::commands::Girth;
use crate::gpu::shared_struct;
use crate::settings::Colour;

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
        soil: f32,
        _padding: [f32; 3],
        palette: [[u8; 4]; 256],
    }
}

impl Look {
    /// `autumn` is how far the leaves have turned, from 0 to 1.
    pub fn new(
        settings: &PlantSettings,
        stance: Option<Stance>,
        girth: &Girth,
        soil: f32,
        autumn: f32,
    ) -> Self {
        let turned = |colour: Colour, end: f32| {
            colour
                .mix(Colour::along(&settings.leaf_autumn, end), autumn)
                .linear()
        };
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
            leaf: turned(settings.leaf_colour, 0.0),
            furrows: settings.furrows as f32,
            leaf_tint: turned(settings.leaf_tint, 1.0),
            flare: settings.flare as f32,
            origin: stance.map_or(Vec3::ZERO, |stance| stance.origin),
            scale: stance.map_or(0.0, |stance| stance.scale),
            soil,
            _padding: [0.0; 3],
            palette: std::array::from_fn(entry),
        }
    }
}
