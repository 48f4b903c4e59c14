//! A scene that shows a plant. [`frame`] has its passes in order.

mod frame;
mod programs;

use super::{Prepared, Settings, Stats};
use crate::gpu::{Gpu, Readback};
use crate::plant::{Bounds, DrawLists, PlantSettings, Stance, Survey, Tally};
use crate::render::{Orbit, Quality, Renderer, Subject};
use crate::{Error, Plant, Result};
use programs::Programs;

pub struct PlantScene {
    gpu: Gpu,
    name: String,
    pub(super) settings: Settings,
    programs: Programs,
    renderer: Renderer,
    plant: Plant,
    lists: DrawLists,
    /// The plant's bounds as last measured, and a newer measurement that is on its way.
    bounds: Option<Bounds>,
    survey: Option<Survey>,
    /// What the sky light and the shadow map were last computed for.
    baked: frame::Baked,
    /// The indirect draws of a recent frame, on their way back.
    draws: Option<Readback<Tally>>,
    pub(super) stats: Stats,
    pub(super) seconds: f64,
}

impl PlantScene {
    pub(crate) fn new(gpu: &Gpu, prepared: Prepared, quality: Quality) -> Result<Self> {
        let Prepared {
            name,
            mut settings,
            turtle,
            commands,
            ..
        } = prepared;
        settings.plant.choose_palette(&commands);
        let programs = Programs::new(gpu, &settings, &commands, quality)?;
        let renderer = Renderer::new(gpu, quality)?;
        let lists = DrawLists::new(gpu, &commands, &renderer.meshes.ranges)?;
        let mut plant = Plant::upload(gpu, commands, &turtle)?;
        plant.reshape(&settings.plant)?;
        Ok(Self {
            gpu: gpu.clone(),
            name,
            settings,
            programs,
            renderer,
            plant,
            lists,
            bounds: None,
            survey: None,
            baked: frame::Baked::default(),
            draws: None,
            stats: Stats::default(),
            seconds: 0.0,
        })
    }

    /// Takes another plant. If that cannot be drawn, nothing changes.
    ///
    /// The kernels in use stay, unless the new settings name their own.
    pub(crate) fn adopt(&mut self, mut prepared: Prepared) -> Result<()> {
        for (slot, choice) in self.settings.kernels.chosen() {
            if prepared.settings.kernels.get(slot).is_none() {
                prepared.settings.kernels.set(slot, choice);
            }
        }
        let mut next = Self::new(&self.gpu, prepared, self.renderer.quality)?;
        next.settled_stance()?;
        // Compiling the raster pipelines takes longer than all the rest.
        std::mem::swap(&mut next.programs.pipelines, &mut self.programs.pipelines);
        *self = Self {
            seconds: self.seconds,
            ..next
        };
        Ok(())
    }

    /// Takes new angles, step and colours for the same word.
    pub(crate) fn reshape(&mut self, mut plant: PlantSettings) -> Result<()> {
        plant.choose_palette(self.plant.commands());
        self.plant.reshape(&plant)?;
        self.settings.plant = plant;
        Ok(())
    }

    /// Evaluates and measures the plant if need be, and waits until its stance is known.
    pub(crate) fn settled_stance(&mut self) -> Result<Stance> {
        let gpu = self.gpu.clone();
        let mut recorder = crate::gpu::Recorder::new(&gpu, "settle");
        self.grow(&mut recorder)?;
        recorder.submit()?;
        if let Some(survey) = self.survey.take() {
            self.accept(survey.wait(&gpu)?)?;
        }
        self.stance().ok_or_else(no_size)
    }

    /// Takes in whatever has come back from the GPU. Never waits.
    pub(crate) fn collect(&mut self) -> Result<()> {
        if let Some(draws) = Readback::take_arrived(&mut self.draws)? {
            (self.stats.triangles, self.stats.vertices) =
                self.renderer.meshes.count(&draws[0].draws);
            self.stats.triangles += self.plant.facets.len() as u64;
            self.stats.vertices += 3 * self.plant.facets.len() as u64;
        }
        let Some(survey) = self.survey.take() else {
            return Ok(());
        };
        match survey.arrived()? {
            Some(bounds) => self.accept(bounds)?,
            None => self.survey = Some(survey),
        }
        Ok(())
    }

    fn accept(&mut self, bounds: Bounds) -> Result<()> {
        if !bounds.extent().is_normal() || bounds.extent() < 0.0 {
            return Err(no_size());
        }
        self.bounds = Some(bounds);
        Ok(())
    }

    /// Where the scene's camera is for a picture of this size.
    pub(crate) fn home(&self, size: [u32; 2]) -> Orbit {
        Orbit::framing(&self.subject(), &self.settings.camera, self.seconds, size)
    }

    /// `None` until the plant has been measured.
    pub(crate) fn stance(&self) -> Option<Stance> {
        Some(Stance::new(
            &self.plant,
            &self.bounds?,
            &self.settings.plant,
        ))
    }

    fn subject(&self) -> Subject {
        let measured = self.bounds.zip(self.stance());
        measured.map_or(Subject::UNKNOWN, |(bounds, stance)| {
            let leaf = self.plant.shape().longest_leaf as f32
                * stance.scale
                * (stance.leaf_width / 2.0).max(0.2);
            Subject::new(&bounds, &stance, stance.radius.max(leaf))
        })
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn plant(&self) -> &Plant {
        &self.plant
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }
}

fn no_size() -> Error {
    Error::Invalid("the drawing has no size: all of it is at one point. If the turtle is your own, try `linden kernel check`".to_owned())
}

#[cfg(test)]
mod tests;
