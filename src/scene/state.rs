//! What a scene holds, and making one.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::description::SceneDescription;
use super::prepare::Prepared;
use super::renderer::Renderer;
use super::settings::Settings;
use super::stats::Stats;
use super::systems::Systems;
use crate::gpu::Gpu;
use crate::planet::Pose;
use crate::{Camera, Diagnostic, Quality, Result};

/// A scene on the GPU, ready to draw.
///
/// [`render`](Self::render) waits for a still picture that is the same every time. [`record`](Self::record) and
/// [`submit`](Self::submit) draw in real time, and wait for nothing.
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
    pub(crate) gpu: Gpu,
    pub(super) quality: Quality,
    pub(super) description: SceneDescription,
    pub(super) settings: Arc<Settings>,
    pub(crate) systems: Systems,
    pub(super) renderer: Renderer,
    /// An upright frame on the ground under the start of the scene's own camera.
    pub(super) home: Pose,
    /// The x and the z of that in the site's frame.
    pub(super) start: DVec2,
    pub(super) seconds: f64,
    /// The clock at the last frame.
    pub(super) last_seconds: f64,
    /// What a program has set in place of the scene's own, in the site's frame.
    pub(super) camera: Option<Camera>,
    pub(super) towards_sun: Option<DVec3>,
    pub(super) stats: Stats,
    pub(super) warnings: Vec<Diagnostic>,
}

impl Scene {
    /// Does the scene's CPU work, uploads the result and compiles the kernels, for [`Quality::Full`].
    pub fn new(gpu: &Gpu, description: &SceneDescription) -> Result<Self> {
        Self::with_quality(gpu, description, Quality::Full)
    }

    /// The same for any quality.
    pub fn with_quality(
        gpu: &Gpu,
        description: &SceneDescription,
        quality: Quality,
    ) -> Result<Self> {
        Self::from_prepared(gpu, description.prepare(&mut |_| {})?, quality)
    }

    pub(crate) fn from_prepared(gpu: &Gpu, prepared: Prepared, quality: Quality) -> Result<Self> {
        Self::on(gpu.with_parameters(&Default::default()), prepared, quality)
    }

    /// The same on a handle whose parameters and probes become the scene's.
    pub(super) fn on(gpu: Gpu, prepared: Prepared, quality: Quality) -> Result<Self> {
        let Prepared {
            description,
            mut settings,
            plants,
            species,
        } = prepared;
        // A mistyped kernel is an error even in a slot that this scene leaves idle.
        settings.kernels.validate(gpu.library())?;
        gpu.parameters().set(&settings.params.0);
        settings.take_budget(quality.budget());
        let own = plants.iter().map(|plant| plant.settings.clone()).collect();
        let mut scene = Self {
            quality,
            description,
            systems: Systems::new(&gpu, &settings, plants, species, quality.budget())?,
            renderer: Renderer::new(&gpu, &settings.kernels)?,
            settings: settings.into(),
            gpu,
            home: Pose::IDENTITY,
            start: DVec2::ZERO,
            seconds: 0.0,
            last_seconds: 0.0,
            camera: None,
            towards_sun: None,
            stats: Stats::default(),
            warnings: Vec::new(),
        };
        scene.follow(None, own)?;
        scene.warnings = scene.settings.params.unused(&scene.parameters());
        Ok(scene)
    }

    /// Makes the systems follow the settings, which were `former` before, and each living plant its `own`.
    pub(super) fn follow(&mut self, former: Option<&Settings>, own: Vec<Settings>) -> Result<()> {
        self.renderer.shadows.forget();
        let has_moved = self.systems.follow(
            &self.gpu,
            former,
            &self.settings,
            own,
            self.quality.budget(),
        )?;
        let start = self.free_start().xz();
        if has_moved || start != self.start {
            (self.start, self.home) = (start, self.systems.ground.place(start)?);
            self.systems.ground.find_surface(self.home.position)?;
        }
        Ok(())
    }

    /// Moves the scene's clock to `seconds` from its start.
    pub fn set_time(&mut self, seconds: f64) {
        self.seconds = if seconds.is_finite() { seconds } else { 0.0 };
        let plants = self
            .systems
            .plants
            .iter_mut()
            .flat_map(|plants| &mut plants.all);
        plants.for_each(|plant| plant.seconds = self.seconds);
    }

    /// The scene's clock, in seconds.
    pub fn time(&self) -> f64 {
        self.seconds
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }
}

impl std::fmt::Debug for Scene {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scene")
            .field("stats", &self.stats)
            .finish_non_exhaustive()
    }
}
