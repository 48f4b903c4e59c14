//! A planet's forests.

use std::sync::Arc;

use glam::{DQuat, DVec3, Vec3, Vec4};

use crate::forest::{Bed, Cells, Woodland};
use crate::gpu::{Gpu, Recorder};
use crate::planet::SPHERE;
use crate::render::Quality;
use crate::scene::Settings;
use crate::scene::woods::{Setting, Woods};
use crate::{Planet, Result};

/// The share of the light that a canopy sends back, beside level ground of its leaves' colour.
const CANOPY_BRIGHTNESS: f32 = 0.95;
/// A leaf to fly to is looked for among this many cells a side, whatever the quality.
const PERCH_CELLS: u32 = 96;

pub struct PlanetForest {
    pub woods: Woods,
    pub cells: Cells,
    pub woodland: Woodland,
    /// The colour of the canopy from cold to warm: that of the impostors of the species that grow there.
    pub crowns: [Vec4; 8],
}

impl PlanetForest {
    /// It has no cells until it is reset.
    pub fn new(
        gpu: &Gpu,
        beds: Arc<Vec<Bed>>,
        settings: &Settings,
        quality: Quality,
    ) -> Result<Self> {
        let woods = Woods::new(gpu, beds, settings, quality)?;
        let stock = &woods.forest.stock;
        let colours = woods.trees.atlas.crown_colours(gpu, stock.variants.len())?;
        let crowns = std::array::from_fn(|stop| {
            let warmth = stop as f32 / 7.0;
            let weighted = stock.kinds.iter().flat_map(|kind| {
                let weight = kind.share
                    * ((warmth - kind.warmth.x).min(kind.warmth.y - warmth) * 14.0 + 0.5)
                        .clamp(1e-4, 1.0);
                let [first, count] = kind.variants.map(|number| number as usize);
                let own = colours.iter().zip(&stock.variants).skip(first).take(count);
                own.map(move |(colour, variant)| {
                    // The tiles of a larger tree stand for more ground.
                    let side = variant.size * variant.height.max(2.0 * variant.radius);
                    *colour * weight * side * side / count as f32
                })
            });
            let sum: Vec4 = weighted.sum();
            sum / sum.w.max(1e-12) * CANOPY_BRIGHTNESS
        });
        Ok(Self {
            cells: Cells::new(gpu, settings.kernels.for_planet())?,
            woodland: bytemuck::Zeroable::zeroed(),
            woods,
            crowns,
        })
    }

    /// Forgets all trees and takes new settings. Waits to learn where a leaf near `home` is that can be
    /// approached from a direction, and how long it is.
    pub fn reset(
        &mut self,
        gpu: &Gpu,
        planet: &Planet,
        settings: &Settings,
        home: DVec3,
        approach: Vec3,
    ) -> Result<Option<(DVec3, f64)>> {
        self.woodland = Woodland::new(&settings.planet, &planet.terrain.shape, &settings.forest);
        self.woods.forget_shadow();
        let forest = &mut self.woods.forest;
        self.cells.reset(
            gpu,
            forest,
            self.woodland,
            &settings.forest,
            planet.radius(),
            PERCH_CELLS,
        )?;
        let mut recorder = Recorder::new(gpu, "perch");
        self.cells
            .record(&mut recorder, forest, &planet.terrain, home, 0.0)?;
        recorder.submit()?;
        let mut grove = self.woods.grove(
            settings,
            &self.setting(planet, home, DQuat::IDENTITY),
            0.0,
            Vec3::ZERO,
        );
        grove.growth_mode = 0;
        let perch = self.woods.forest.perch(gpu, &grove, approach)?;
        self.cells.reset(
            gpu,
            &mut self.woods.forest,
            self.woodland,
            &settings.forest,
            planet.radius(),
            self.woods.renderer.quality.tree_cells,
        )?;
        Ok(perch.map(|(leaf, length)| (home + leaf.as_dvec3(), length.into())))
    }

    pub fn setting(&self, planet: &Planet, origin: DVec3, upright: DQuat) -> Setting {
        Setting {
            origin,
            unit: planet.radius() / SPHERE,
            upright: Some(upright),
            range: self.cells.range,
            is_solid: true,
        }
    }
}
