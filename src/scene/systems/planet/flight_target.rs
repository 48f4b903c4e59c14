//! Finding a leaf for the flight to end at.

use super::PlanetGround;
use super::descent::{self, Descent};
use crate::Result;
use crate::forest::Cells;
use crate::gpu::Recorder;
use crate::render::planet::Station;
use crate::scene::settings::Settings;
use crate::scene::systems::forest::Trees;
use crate::scene::systems::ground::Ground;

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
            &trees.still_uniform(&settings.forest, place),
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
