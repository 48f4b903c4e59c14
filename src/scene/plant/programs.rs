//! The kernels and shaders that a scene runs, and swapping them while it does.

use super::{PlantScene, Rung};
use crate::gpu::{Gpu, Kernel, Slot};
use crate::particles::PARTICLES;
use crate::plant::{CULL, Canopy, Surveyor, TURTLE};
use crate::render::{Backdrop, OrbRenderer, Pipelines, PropRenderer, Quality, Style, Target};
use crate::scene::{Choices, Settings};
use crate::{Result, TurtleKernel};

pub struct Programs {
    pub turtle: TurtleKernel,
    pub surveyor: Surveyor,
    pub canopy: Canopy,
    pub cull: Kernel,
    pub pipelines: Pipelines,
    pub backdrop: Backdrop,
    /// Each only if the scene has one.
    pub props: Option<PropRenderer>,
    pub glass: Option<OrbRenderer>,
    pub sun: Option<OrbRenderer>,
    /// How far from the origin the props reach.
    pub reach: f32,
}

impl Programs {
    pub fn new(gpu: &Gpu, settings: &Settings, rungs: &[Rung], quality: Quality) -> Result<Self> {
        let mut programs = Self {
            turtle: turtle(gpu, settings, rungs)?,
            surveyor: Surveyor::new(gpu)?,
            canopy: Canopy::new(gpu)?,
            cull: CULL.load(gpu, settings.kernels.or_default(&CULL))?,
            pipelines: Pipelines::new(gpu, quality)?,
            backdrop: Backdrop::new(gpu, quality.samples)?,
            props: None,
            reach: 0.0,
            glass: None,
            sun: None,
        };
        programs.furnish(gpu, settings, quality).map(|()| programs)
    }

    /// Makes what a change from the first settings to the second calls for.
    pub fn follow(
        &mut self,
        gpu: &Gpu,
        [former, settings]: [&Settings; 2],
        rungs: &[Rung],
        quality: Quality,
    ) -> Result<()> {
        if former.has_forces() != settings.has_forces() {
            self.turtle = turtle(gpu, settings, rungs)?;
        }
        let furniture = |of: &Settings| {
            (
                of.vessel.clone(),
                of.props.clone(),
                of.polycylinders.clone(),
                of.light.ground,
                of.light.distance.is_some(),
            )
        };
        if furniture(former) == furniture(settings) {
            Ok(())
        } else {
            self.furnish(gpu, settings, quality)
        }
    }

    fn furnish(&mut self, gpu: &Gpu, settings: &Settings, quality: Quality) -> Result<()> {
        let orb = |fragment, is_there: bool| {
            is_there
                .then(|| OrbRenderer::new(gpu, fragment, quality.samples))
                .transpose()
        };
        let mut model = settings.furniture(|_| Ok(settings.vessel.floor()))?;
        self.reach = model
            .vertices
            .iter()
            .fold(0.0, |most, vertex| vertex.position.length().max(most));
        model.append(
            &settings.vessel.model(settings.light.ground),
            glam::Affine3A::IDENTITY,
        );
        self.props = PropRenderer::new(gpu, &model, quality.samples)?;
        self.glass = orb("glass", settings.vessel.glass().is_some())?;
        self.sun = orb("sun", settings.light.distance.is_some())?;
        Ok(())
    }
}

/// The user's choice, or else what suits the plant.
fn turtle_variant<'a>(settings: &'a Settings, rungs: &[Rung]) -> &'a str {
    let needs_walk = settings.has_forces()
        || rungs
            .iter()
            .any(|rung| rung.plant.commands().needs_absolute_frames());
    settings
        .kernels
        .get(&TURTLE)
        .unwrap_or(TurtleKernel::variant_for(needs_walk))
}

fn turtle(gpu: &Gpu, settings: &Settings, rungs: &[Rung]) -> Result<TurtleKernel> {
    let turtle = TurtleKernel::load(gpu, turtle_variant(settings, rungs))?;
    rungs
        .iter()
        .try_for_each(|rung| turtle.accepts(rung.plant.commands()))?;
    if settings.has_forces() {
        turtle.accepts_forces()?;
    }
    Ok(turtle)
}

impl PlantScene {
    pub(crate) fn variant(&self, slot: &Slot) -> Option<&str> {
        match slot.name {
            name if name == TURTLE.name => Some(turtle_variant(&self.settings, &self.rungs)),
            name if name == CULL.name => Some(self.settings.kernels.or_default(slot)),
            name => self.effects.variant().filter(|_| name == PARTICLES.name),
        }
    }

    pub(crate) fn use_kernels(&mut self, kernels: Choices) -> Result<()> {
        let settings = Settings {
            kernels,
            ..self.settings.clone()
        };
        let programs = Programs::new(&self.gpu, &settings, &self.rungs, self.renderer.quality)?;
        let (shown, previous) = (
            self.shown().0,
            std::mem::replace(&mut self.programs, programs),
        );
        let bounds = (self.rungs[shown].bounds, self.framed);
        let tried = self
            .try_out()
            .and_then(|()| self.effects.reload(settings.kernels.or_default(&PARTICLES)));
        match tried {
            Ok(()) => self.settings = settings,
            Err(_) => {
                (
                    self.programs,
                    (self.rungs[shown].bounds, self.framed),
                    self.draws,
                ) = (previous, bounds, None);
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
        self.measure_now(self.shown().0, self.moment())?;
        let target = Target::new(&self.gpu, [16, 16], self.renderer.quality.samples)?;
        self.frame(&target, self.home(target.size()), Style::Solid, None)?;
        self.gpu.wait()
    }
}
