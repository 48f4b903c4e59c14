//! The kernels and shaders that a scene runs, and swapping them while it does.

use super::{Scene, Settings};
use crate::commands::Commands;
use crate::gpu::{Gpu, Kernel, Slot};
use crate::plant::{CULL, Canopy, Surveyor, TURTLE};
use crate::render::{Pipelines, Quality, Style};
use crate::{Result, TurtleKernel};

pub struct Programs {
    pub turtle: TurtleKernel,
    pub surveyor: Surveyor,
    pub canopy: Canopy,
    pub cull: Kernel,
    pub pipelines: Pipelines,
}

impl Programs {
    pub fn new(
        gpu: &Gpu,
        settings: &Settings,
        commands: &Commands,
        quality: Quality,
    ) -> Result<Self> {
        let turtle = TurtleKernel::load(gpu, variant(settings, commands, &TURTLE))?;
        turtle.accepts(commands)?;
        Ok(Self {
            turtle,
            surveyor: Surveyor::new(gpu)?,
            canopy: Canopy::new(gpu)?,
            cull: CULL.load(gpu, variant(settings, commands, &CULL))?,
            pipelines: Pipelines::new(gpu, quality.samples)?,
        })
    }
}

/// What fills a slot: the user's choice, or else what suits the plant.
fn variant<'a>(settings: &'a Settings, commands: &Commands, slot: &Slot) -> &'a str {
    settings
        .kernels
        .get(slot)
        .unwrap_or(match slot.name == TURTLE.name {
            true => TurtleKernel::variant_for(commands),
            false => slot.default,
        })
}

impl Scene {
    /// Fills a slot with a built-in variant or a WGSL file. If that fails, nothing changes.
    pub fn set_kernel(&mut self, slot: &str, variant_or_file: &str) -> Result<()> {
        let mut kernels = self.settings.kernels.clone();
        kernels.set(super::slot_named(slot)?, variant_or_file);
        self.use_kernels(kernels)
    }

    /// Reads every kernel and shader again. If that fails, nothing changes.
    pub fn reload_kernels(&mut self) -> Result<()> {
        self.use_kernels(self.settings.kernels.clone())
    }

    pub(crate) fn variant(&self, slot: &Slot) -> &str {
        variant(&self.settings, self.plant.commands(), slot)
    }

    pub(crate) fn use_kernels(&mut self, kernels: super::Choices) -> Result<()> {
        let settings = Settings {
            kernels,
            ..self.settings.clone()
        };
        let programs = Programs::new(
            &self.gpu,
            &settings,
            self.plant.commands(),
            self.renderer.quality,
        )?;
        let (previous, bounds) = (std::mem::replace(&mut self.programs, programs), self.bounds);
        let tried = self.try_out();
        match tried {
            Ok(()) => self.settings = settings,
            Err(_) => {
                (self.programs, self.bounds, self.survey, self.draws) =
                    (previous, bounds, None, None);
                self.regenerate();
            }
        }
        tried
    }

    /// Runs everything once. Some faults, such as a scratch buffer that is too large or positions
    /// that are NaN, show only then.
    pub(crate) fn try_out(&mut self) -> Result<()> {
        self.regenerate();
        self.prepare_style(Style::Wire)?;
        self.render_into(&self.target([16, 16])?, Style::Solid, None)
    }
}
