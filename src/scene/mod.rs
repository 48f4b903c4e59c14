//! A scene: its settings, and the systems that it puts together.
//!
//! A [`SceneDescription`] is read and prepared on the CPU. A [`Scene`] holds the result on the GPU
//! and records frames; [`frame`] shows the passes in order.

pub(crate) mod builtin;
mod description;
mod frame;
pub(crate) mod layer;
mod programs;
mod settings;
mod stats;

pub(crate) use description::Prepared;
pub use description::SceneDescription;
pub(crate) use frame::Framing;
pub(crate) use settings::{Choices, SLOTS, Settings, slot_named};
pub(crate) use stats::Stats;

use crate::gpu::{Gpu, Readback, Timer};
use crate::plant::{Bounds, DrawLists, PlantSettings, Stance, Survey, Tally};
use crate::render::{Orbit, Quality, Renderer, Style, Subject, Target};
use crate::{Error, Image, Plant, Result};
use programs::Programs;

/// A scene on the GPU, ready to draw.
///
/// ```
/// use linden::{Gpu, GpuOptions, Scene, SceneDescription};
///
/// let gpu = Gpu::new(&GpuOptions::default())?;
/// let mut description = SceneDescription::open("koch-island")?;
/// description.set("plant.generations", "1")?;
/// let image = Scene::new(&gpu, &description)?.render([320, 180])?;
/// assert_eq!(image.rgba().len(), 320 * 180 * 4);
/// # Ok::<(), linden::Error>(())
/// ```
pub struct Scene {
    gpu: Gpu,
    name: String,
    settings: Settings,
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
    stats: Stats,
    seconds: f64,
}

impl Scene {
    /// Rewrites the grammar, uploads the commands and compiles the kernels.
    pub fn new(gpu: &Gpu, description: &SceneDescription) -> Result<Self> {
        Self::from_prepared(gpu, description.prepare()?, Quality::FULL)
    }

    pub(crate) fn from_prepared(gpu: &Gpu, prepared: Prepared, quality: Quality) -> Result<Self> {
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
        let mut next = Self::from_prepared(&self.gpu, prepared, self.renderer.quality)?;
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

    /// Draws the scene at full quality, and waits for the picture. `size` is the width and the
    /// height in pixels.
    pub fn render(&mut self, size: [u32; 2]) -> Result<Image> {
        let target = self.target(size)?;
        self.render_into(&target, Style::Solid, None)?;
        target.read(&self.gpu)
    }

    /// Moves the scene's clock to `seconds` from its start.
    pub fn set_time(&mut self, seconds: f64) {
        self.seconds = if seconds.is_finite() { seconds } else { 0.0 };
    }

    /// Draws a settled frame from the scene's own camera, and waits for it.
    pub(crate) fn render_into(
        &mut self,
        target: &Target,
        style: Style,
        timer: Option<&mut Timer>,
    ) -> Result<()> {
        self.settled_stance()?;
        let framing = Framing {
            orbit: self.home(target.size()),
            style,
        };
        self.frame(target, framing, timer)?;
        self.gpu.wait()?;
        self.collect()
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
        if let Some(draws) = self
            .draws
            .as_ref()
            .map(Readback::arrived)
            .transpose()?
            .flatten()
        {
            (self.stats.triangles, self.stats.vertices) =
                self.renderer.meshes.count(&draws[0].draws);
            self.stats.triangles += self.plant.facets.len() as u64;
            self.stats.vertices += 3 * self.plant.facets.len() as u64;
            self.draws = None;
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

    pub(crate) fn target(&self, size: [u32; 2]) -> Result<Target> {
        Target::new(&self.gpu, size, self.renderer.quality.samples)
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

    pub(crate) fn stats(&self) -> &Stats {
        &self.stats
    }
}

fn no_size() -> Error {
    Error::Invalid("the drawing has no size: all of it is at one point. If the turtle is your own, try `linden kernel check`".to_owned())
}

impl std::fmt::Debug for Scene {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scene")
            .field("plant", &self.plant)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests;
