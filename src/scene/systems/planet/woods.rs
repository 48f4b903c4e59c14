//! What a planet learns from its trees: a leaf to fly to, and the canopy's colour.

use super::PlanetGround;
use super::descent::{self, Descent};
use crate::Result;
use crate::forest::Cells;
use crate::gpu::{Gpu, Recorder};
use crate::render::planet::Station;
use crate::scene::settings::Settings;
use crate::scene::systems::forest::Trees;
use crate::scene::systems::ground::Ground;
use glam::Vec4;

/// The share of the light that a canopy sends back, beside level ground of its leaves' colour.
const CANOPY_BRIGHTNESS: f32 = 0.95;

/// A leaf to fly to is looked for among this many cells a side, whatever the quality.
const SEARCH_CELLS: u32 = 96;

impl PlanetGround {
    /// Waits to learn of a leaf to fly to, near a station whose ground is this far from the centre.
    pub(super) fn descent_to(
        &self,
        cells: &mut Cells,
        trees: &mut Trees,
        settings: &Settings,
        (station, ground): (Station, f64),
    ) -> Result<Option<Descent>> {
        let (gpu, place, site) = (
            &self.gpu,
            station.up() * ground,
            (self.site().position, self.planet.radius()),
        );
        cells.reset(
            gpu,
            &mut trees.forest,
            self.woodland,
            &settings.forest,
            site,
            SEARCH_CELLS,
        )?;
        let mut recorder = Recorder::new(gpu, "flight target");
        cells.record(
            &mut recorder,
            &mut trees.forest,
            &self.planet.terrain,
            place,
            0.0,
        )?;
        recorder.submit()?;
        let leaf = trees.forest.flight_target(
            gpu,
            &trees.still_uniform(settings, place),
            Descent::approach(station).as_vec3(),
        )?;
        leaf.map(|(leaf, length)| {
            Descent::new(
                &self.planet.terrain,
                station,
                place + leaf.as_dvec3(),
                length.into(),
            )
        })
        .transpose()
    }

    /// To a leaf at the site, or else on the nearest land.
    pub(super) fn find_descent(
        &self,
        cells: &mut Cells,
        trees: &mut Trees,
        settings: &Settings,
    ) -> Result<Option<Descent>> {
        let (site, heading) = (self.site(), settings.camera.heading);
        let home = Station::facing(site.rotation, heading);
        let here = self.descent_to(cells, trees, settings, (home, site.position.length()))?;
        if here.is_some() || settings.camera.altitude.is_some() {
            return Ok(here);
        }
        let sun = site.rotation * settings.light.direction(-heading.to_radians(), -90.0);
        for landing in descent::landings(&self.planet.terrain, &self.woodland, home, sun)? {
            if let Some(descent) = self.descent_to(cells, trees, settings, landing)? {
                return Ok(Some(descent.starting_over(home)));
            }
        }
        Ok(None)
    }
}

/// The colour of the canopy from cold to warm: that of the impostors of the species that grow there. Waits for the device.
pub fn crown_colours(gpu: &Gpu, trees: &Trees) -> Result<[Vec4; 8]> {
    let prototypes = &trees.forest.prototypes;
    let colours = trees.atlas.crown_colours(gpu, prototypes.variants.len())?;
    Ok(std::array::from_fn(|stop| {
        let warmth = stop as f32 / 7.0;
        let weighted = prototypes.kinds.iter().flat_map(|kind| {
            let weight = kind.share
                * ((warmth - kind.warmth.x).min(kind.warmth.y - warmth) * 14.0 + 0.5)
                    .clamp(1e-4, 1.0);
            let [first, count] = kind.variants.map(|number| number as usize);
            let own = colours
                .iter()
                .zip(&prototypes.variants)
                .skip(first)
                .take(count);
            own.map(move |(colour, variant)| {
                // The tiles of a larger tree stand for more ground.
                let side = variant.size * variant.height.max(2.0 * variant.radius);
                *colour * weight * side * side / count as f32
            })
        });
        let sum: Vec4 = weighted.sum();
        sum / sum.w.max(1e-12) * CANOPY_BRIGHTNESS
    }))
}
