//! The kernels and shaders that a scene runs, and swapping them while it does.

use super::PlantScene;
use crate::commands::Commands;
use crate::gpu::{Gpu, Kernel, Slot};
use crate::plant::{CULL, Canopy, Surveyor, TURTLE};
use crate::render::{Pipelines, Quality, Style, Target};
use crate::scene::{Choices, Settings};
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

impl PlantScene {
    pub(crate) fn variant(&self, slot: &Slot) -> Option<&str> {
        let is_used = [TURTLE.name, CULL.name].contains(&slot.name);
        is_used.then(|| variant(&self.settings, self.plant.commands(), slot))
    }

    pub(crate) fn use_kernels(&mut self, kernels: Choices) -> Result<()> {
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
    fn try_out(&mut self) -> Result<()> {
        self.regenerate();
        self.prepare_style(Style::Wire)?;
        self.settled_stance()?;
        let target = Target::new(&self.gpu, [16, 16], self.renderer.quality.samples)?;
        self.frame(&target, self.home(target.size()), Style::Solid, None)?;
        self.gpu.wait()
    }
}
