//! The living plants: each has a turtle of its own, and so its own growth, wind and fire.

mod generation;
mod kernels;
mod living;
mod moment;
mod passes;
mod state;
#[cfg(test)]
mod tests;

pub use kernels::PlantKernels;
pub use living::LivingPlant;
pub use moment::Moment;

use crate::Result;
use crate::gpu::{Gpu, Recorder, Slot, View};
use crate::particles::Season;
use crate::plant::{CULL, EXPAND, SKYLIGHT, SWAY, TURTLE};
use crate::render::{Casters, DrawPass, DrawPhase};
use crate::scene::settings::Settings;
use crate::scene::stats::Stats;
use crate::scene::system::{FrameState, System};

pub struct Plants {
    pub kernels: PlantKernels,
    /// In the order of [`Settings::plant_names`], which also numbers their canopies.
    pub all: Vec<LivingPlant>,
}

impl Plants {
    /// Measures each as it now stands, and waits for that.
    pub fn measure_now(&mut self, gpu: &Gpu) -> Result<()> {
        (self.all.iter_mut()).try_for_each(|plant| {
            plant.measure_now(gpu, &self.kernels, plant.shown(), plant.moment())
        })
    }

    /// Each with its number, the nearest to the camera first.
    fn by_distance(&self, frame: &FrameState<'_>) -> Vec<(usize, &LivingPlant)> {
        let distance =
            |plant: &LivingPlant| plant.pose.position.distance(frame.camera.pose.position);
        let mut all: Vec<_> = self.all.iter().enumerate().collect();
        all.sort_by(|(_, a), (_, b)| distance(a).total_cmp(&distance(b)));
        all
    }
}

impl System for Plants {
    fn illuminate(&self, frame: &mut FrameState<'_>) {
        let (canopies, room) = (&self.kernels.canopies, frame.environment.plants.len());
        for (place, (number, plant)) in self.by_distance(frame).into_iter().take(room).enumerate() {
            frame.environment.plants[place] = plant.light(frame, canopies.tile(number).as_vec2());
            frame.environment.plant_count += 1;
        }
        frame.environment.canopy_scale = (canopies.side as f32).recip();
        frame.textures.share("canopies", &canopies.texture);
        for plant in &self.all {
            frame.features.bark_pictures |= !plant.settings.plant.bark_texture.is_empty();
            frame.features.fire |= plant.settings.year.has(Season::Fire);
            frame.environment.sun_disc *= f32::from(plant.settings.light.distance.is_none());
            // The snow in a globe lies on its soil, though not on the floor outside.
            if plant.settings.vessel.glass().is_some() && self.all.len() == 1 {
                frame.environment.snow = plant.moment().snow(&plant.settings);
            }
        }
        (frame.features.plants, frame.features.shadows) = (true, true);
        frame.features.several_plants = self.all.len() > 1;
    }

    fn cast(&self, frame: &FrameState<'_>, casters: &mut Casters) {
        for plant in &self.all {
            let Some(state) = plant.state_in(frame) else {
                continue;
            };
            let to_ground =
                |corner: glam::Vec3| plant.pose.transform(corner.as_dvec3() * plant.size);
            plant.reach(&state).into_iter().for_each(|reach| {
                casters.add(reach.corners().map(to_ground), frame.camera.pose.position)
            });
            casters.depend_on((
                state.generation,
                bytemuck::bytes_of(&state.model_transform),
                bytemuck::bytes_of(&state.forces),
            ));
        }
    }

    fn settle(&mut self, frame: &FrameState<'_>) -> Result<()> {
        self.all
            .iter_mut()
            .enumerate()
            .try_for_each(|(number, plant)| plant.settle(&self.kernels, number, frame))
    }

    fn simulate(&mut self, recorder: &mut Recorder<'_>, frame: &FrameState<'_>) -> Result<()> {
        self.all
            .iter_mut()
            .enumerate()
            .try_for_each(|(number, plant)| plant.simulate(recorder, &self.kernels, number, frame))
    }

    fn cull(
        &mut self,
        recorder: &mut Recorder<'_>,
        frame: &FrameState<'_>,
        view: &View,
    ) -> Result<()> {
        self.all
            .iter_mut()
            .try_for_each(|plant| plant.cull(recorder, &self.kernels, frame, view))
    }

    fn draw(&self, pass: &mut DrawPass<'_, '_>, frame: &FrameState<'_>) -> Result<()> {
        let mut all = self.by_distance(frame);
        if pass.phase == DrawPhase::Transparent {
            all.reverse();
        }
        all.into_iter()
            .try_for_each(|(number, plant)| plant.draw(pass, &self.kernels, number, frame))
    }

    fn opaque_name(&self) -> Option<&'static str> {
        Some("plants")
    }

    fn forget(&mut self, slot: &Slot) {
        for plant in &mut self.all {
            plant.emitters.forget(slot);
            if [TURTLE.name, SWAY.name].contains(&slot.name) {
                plant
                    .cache
                    .iter_mut()
                    .for_each(generation::Generation::forget);
                plant.sites = None;
            }
            plant
                .skylight
                .take_if(|_| [TURTLE.name, SKYLIGHT.name].contains(&slot.name));
        }
    }

    fn collect(&mut self, stats: &mut Stats) -> Result<()> {
        self.all
            .iter_mut()
            .try_for_each(|plant| plant.collect(&self.kernels, stats))
    }

    fn invalidate(&mut self) {
        for plant in &mut self.all {
            let shown = plant.shown();
            plant.cache[shown].forget();
            (plant.skylight, plant.sites) = (None, None);
        }
    }

    fn is_settled(&self) -> bool {
        self.all.iter().all(|plant| plant.framed.is_some())
    }

    fn variant<'a>(&'a self, slot: &Slot, settings: &'a Settings) -> Option<&'a str> {
        let mut flat = self.all.iter().filter(|plant| plant.plant().is_some());
        let choice = settings.kernels.or_default(slot);
        match slot.name {
            name if name == TURTLE.name => flat.next().map(LivingPlant::turtle),
            name if name == CULL.name => flat.next().map(|_| choice),
            name if name == SWAY.name => flat
                .any(|plant| plant.sways(&self.kernels))
                .then_some(choice),
            name if name == EXPAND.name => (flat.count() < self.all.len()).then_some(choice),
            name if name == SKYLIGHT.name => Some(choice),
            _ => self
                .all
                .iter()
                .find_map(|plant| plant.emitters.variant(slot, settings)),
        }
    }
}
