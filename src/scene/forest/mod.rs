//! A scene that shows a forest on a meadow, in metres.

mod camera;
mod frame;

use std::sync::Arc;

use glam::{DVec3, Vec3Swizzles};

use super::effects::Effects;
use super::woods::Woods;
use super::{Camera, Choices, Settings, Stats};
use crate::Result;
use crate::forest::{Bed, Field};
use crate::gpu::{Gpu, Slot};
use crate::particles::{Anchor, PARTICLES};
use crate::plant::TURTLE;
use crate::render::forest::LandRenderer;
use crate::render::{PropRenderer, Quality, Style, Target};

pub struct ForestScene {
    gpu: Gpu,
    quality: Quality,
    pub(super) settings: Settings,
    pub(super) woods: Woods,
    pub field: Field,
    land: LandRenderer,
    props: Option<PropRenderer>,
    /// The height of the ground under the scene's own camera.
    pub home_ground: f32,
    replants: bool,
    pub(super) effects: Effects,
    pub(super) stats: Stats,
    pub(super) seconds: f64,
}

impl ForestScene {
    pub fn new(
        gpu: &Gpu,
        settings: Settings,
        beds: Arc<Vec<Bed>>,
        quality: Quality,
    ) -> Result<Self> {
        let mut woods = Woods::new(gpu, beds, &settings, quality)?;
        let field = Field::new(gpu, &mut woods.forest, &settings.forest)?;
        let mut scene = Self {
            gpu: gpu.clone(),
            quality,
            land: LandRenderer::new(gpu, Some(field.hills()), quality.samples)?,
            effects: Effects::new(gpu, quality.samples, &settings),
            settings,
            woods,
            field,
            props: None,
            home_ground: 0.0,
            replants: false,
            stats: Stats::default(),
            seconds: 0.0,
        };
        scene.furnish()?;
        scene.find_ground()?;
        scene.follow_light_settings().map(|()| scene)
    }

    fn furnish(&mut self) -> Result<()> {
        let model = match self.settings.forest.alone.is_empty() {
            true => self
                .settings
                .furniture(|at| self.field.height_at(&self.gpu, at))?,
            false => Default::default(),
        };
        self.props = PropRenderer::new(&self.gpu, &model, self.quality.samples)?;
        Ok(())
    }

    /// Waits for the device.
    fn find_ground(&mut self) -> Result<()> {
        let at = DVec3::from(self.settings.camera.shift).as_vec3().xz();
        self.home_ground = self.field.height_at(&self.gpu, at)?;
        self.field.below = self.home_ground;
        Ok(())
    }

    /// Those that cost next to nothing.
    fn follow_light_settings(&mut self) -> Result<()> {
        self.woods.forget_shadow();
        let mut emitters = self.settings.emitters_in_use(true);
        // What belongs to a place goes when the props do.
        emitters.retain(|(_, emitter)| {
            self.settings.forest.alone.is_empty() || emitter.at == Anchor::Camera
        });
        self.effects.retune(&emitters, self.settings.surroundings())
    }

    /// Takes new settings, unless they change the variants. Returns whether it has. On an error it keeps
    /// the ones that it had.
    pub fn retune(&mut self, settings: Settings) -> Result<bool> {
        if settings.stock_recipe() != self.settings.stock_recipe() {
            return Ok(false);
        }
        let settings = Settings {
            kernels: self.settings.kernels.clone(),
            ..settings
        };
        let former = std::mem::replace(&mut self.settings, settings);
        self.follow(&former).map(|()| true).or_else(|error| {
            let refused = std::mem::replace(&mut self.settings, former);
            self.follow(&refused).and(Err(error))
        })
    }

    fn follow(&mut self, former: &Settings) -> Result<()> {
        let (now, then) = (&self.settings.forest, &former.forest);
        if now != then {
            self.field.plant(&self.gpu, &mut self.woods.forest, now)?;
        }
        if (now.relief > 0.0) != (then.relief > 0.0) {
            self.land =
                LandRenderer::new(&self.gpu, Some(self.field.hills()), self.quality.samples)?;
        }
        let is_replanted = now != then;
        if is_replanted || self.settings.camera.shift != former.camera.shift {
            self.find_ground()?;
        }
        if is_replanted
            || (&self.settings.props, &self.settings.polycylinders)
                != (&former.props, &former.polycylinders)
        {
            self.furnish()?;
        }
        self.follow_light_settings()
    }

    pub fn settle(&mut self, size: [u32; 2]) -> Result<Camera> {
        self.field.collect()?;
        self.field.below = self.home_ground;
        self.effects.settle(self.seconds)?;
        self.effects.settle_on_plant(self.seconds, None, false)?;
        Ok(self.home(size))
    }

    pub fn collect(&mut self) -> Result<()> {
        self.effects.collect()?;
        (self.stats.triangles, self.stats.vertices) = self.woods.collect(&mut self.stats)?;
        self.stats.triangles += self.props.as_ref().map_or(0, |props| props.triangles);
        self.stats.particles = self.effects.live;
        self.field.collect()
    }

    pub fn regenerate(&mut self) {
        self.replants = true;
        self.woods.forget_shadow();
    }

    pub fn prepare_style(&self, style: Style) -> Result<()> {
        self.woods.trees.prepare(style)
    }

    pub fn variant(&self, slot: &Slot) -> Option<&str> {
        let turtle =
            (slot.name == TURTLE.name).then(|| Woods::turtle(&self.woods.beds, &self.settings));
        turtle.or(self
            .effects
            .variant()
            .filter(|_| slot.name == PARTICLES.name))
    }

    pub fn species(&self) -> &[String] {
        &self.woods.forest.stock.names
    }

    /// Builds the scene anew and draws it once, before it takes this one's place.
    pub fn use_kernels(&mut self, kernels: Choices) -> Result<()> {
        let mut next = Self::new(
            &self.gpu,
            Settings {
                kernels,
                ..self.settings.clone()
            },
            self.woods.beds.clone(),
            self.quality,
        )?;
        let target = Target::new(&self.gpu, [16, 16], self.quality.samples)?;
        next.frame(&target, next.home(target.size()), Style::Solid, None)?;
        self.gpu.wait()?;
        self.effects
            .reload(next.settings.kernels.or_default(&PARTICLES))?;
        std::mem::swap(&mut next.effects, &mut self.effects);
        *self = Self {
            seconds: self.seconds,
            ..next
        };
        Ok(())
    }
}

#[cfg(test)]
mod tests;
