//! A scene: its settings, and the systems that it puts together.
//!
//! A [`SceneDescription`] is read and prepared on the CPU. A [`Scene`] holds the result on the GPU
//! and records frames. It shows a [`plant`], a [`forest`] or a [`planet`], and each of those has its passes in order.

#[cfg(feature = "viewer")]
mod activity;
mod advice;
mod description;
mod editing;
mod effects;
mod embedding;
mod emitters;
mod forest;
pub(crate) mod layer;
mod planet;
mod plant;
#[cfg(test)]
mod portable_tests;
mod seasons;
mod settings;
mod species;
mod stats;
mod viewpoint;
mod woods;

use std::path::Path;

pub(crate) use description::Prepared;
pub use description::SceneDescription;
pub(crate) use forest::ForestScene;
pub(crate) use planet::PlanetScene;
pub(crate) use plant::PlantScene;
pub(crate) use seasons::Year;
pub(crate) use settings::{Choices, SLOTS, Settings, slot_named};
pub(crate) use stats::Stats;

use crate::forest::Bed;
use crate::gpu::{Gpu, RenderDoc, Slot, Timer};
use crate::planet::Pose;
use crate::render::{Orbit, Quality, Style, Target};
use crate::{Emitter, EmitterHandle, Result};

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
    quality: Quality,
    canvas: embedding::Canvas,
    pub(crate) content: Content,
}

pub(crate) enum Content {
    Plant(Box<PlantScene>),
    Forest(Box<ForestScene>),
    Planet(Box<PlanetScene>),
}

/// A description whose CPU work is done.
pub(crate) enum Ready {
    Plant(Box<Prepared>),
    Forest(Box<Settings>, Vec<Bed>),
    Planet(Box<Settings>, Option<Vec<Bed>>),
}

impl Ready {
    fn settings(&mut self) -> &mut Settings {
        match self {
            Self::Plant(prepared) => &mut prepared.settings,
            Self::Forest(settings, _) | Self::Planet(settings, _) => settings,
        }
    }
}

/// Where a frame is seen from. A scene that is given a kind of camera that it has no use for uses its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Camera {
    Orbit(Orbit),
    Pose(Pose),
}

#[derive(Clone, Copy)]
pub(crate) struct Framing {
    pub camera: Camera,
    pub style: Style,
}

/// Calls a method that all kinds of content have.
macro_rules! each {
    ($content:expr, $scene:ident => $call:expr) => {
        match $content {
            Content::Plant($scene) => $call,
            Content::Forest($scene) => $call,
            Content::Planet($scene) => $call,
        }
    };
}

impl Scene {
    /// Does the scene's CPU work, uploads the result and compiles the kernels.
    pub fn new(gpu: &Gpu, description: &SceneDescription) -> Result<Self> {
        Self::from_ready(gpu, description.ready(&mut |_| {})?, Quality::FULL)
    }

    pub(crate) fn from_ready(gpu: &Gpu, ready: Ready, quality: Quality) -> Result<Self> {
        let content = match ready {
            Ready::Plant(prepared) => {
                Content::Plant(PlantScene::new(gpu, *prepared, quality)?.into())
            }
            Ready::Forest(settings, beds) => {
                Content::Forest(ForestScene::new(gpu, *settings, beds.into(), quality)?.into())
            }
            Ready::Planet(settings, beds) => Content::Planet(
                PlanetScene::new(gpu, *settings, beds.map(Into::into), quality)?.into(),
            ),
        };
        let scene = Self {
            gpu: gpu.clone(),
            quality,
            content,
            canvas: Default::default(),
        };
        // A mistyped kernel is an error even in a slot that this scene leaves idle.
        for (slot, choice) in scene.settings().kernels.chosen() {
            if scene.variant(slot).is_none() {
                slot.validate(gpu.library(), choice)?;
            }
        }
        Ok(scene)
    }

    /// Moves the scene's clock to `seconds` from its start.
    pub fn set_time(&mut self, seconds: f64) {
        each!(&mut self.content, scene => scene.seconds = if seconds.is_finite() { seconds } else { 0.0 });
    }

    /// Adds an emitter to those of the scene's settings. Its `start` is on the scene's clock.
    ///
    /// ```
    /// # use linden::{Emitter, Gpu, GpuOptions, Scene, SceneDescription};
    /// # let gpu = Gpu::new(&GpuOptions::default())?;
    /// let mut scene = Scene::new(&gpu, &SceneDescription::open("plant-c")?)?;
    /// scene.set_time(1.0);
    /// let plain = scene.render([96, 96])?;
    /// let sparks = scene.add_emitter(Emitter::default().set("shape", "branches")?.set("colours", "#f80")?)?;
    /// assert_ne!(scene.render([96, 96])?, plain);
    /// scene.remove_emitter(sparks)?;
    /// assert_eq!(scene.render([96, 96])?, plain);
    /// # Ok::<(), linden::Error>(())
    /// ```
    pub fn add_emitter(&mut self, emitter: &Emitter) -> Result<EmitterHandle> {
        each!(&mut self.content, scene => scene.effects.add(emitter))
    }

    /// Removes an emitter and its particles. Every other handle stays valid.
    pub fn remove_emitter(&mut self, handle: EmitterHandle) -> Result<()> {
        each!(&mut self.content, scene => scene.effects.remove(handle))
    }

    /// Fills a slot with a built-in variant or a WGSL file. If that fails, nothing changes.
    pub fn set_kernel(&mut self, slot: &str, variant_or_file: &str) -> Result<()> {
        let mut kernels = self.settings().kernels.clone();
        kernels.set(slot_named(slot)?, variant_or_file);
        self.use_kernels(kernels)
    }

    /// Reads every kernel and shader again. If that fails, nothing changes.
    pub fn reload_kernels(&mut self) -> Result<()> {
        self.use_kernels(self.settings().kernels.clone())
    }

    pub(crate) fn use_kernels(&mut self, kernels: Choices) -> Result<()> {
        kernels.validate(self.gpu.library())?;
        each!(&mut self.content, scene => scene.use_kernels(kernels))
    }

    /// Becomes another scene. If that fails, nothing changes.
    pub(crate) fn replace(&mut self, ready: Ready) -> Result<()> {
        Self::from_ready(&self.gpu, ready, self.quality).map(|next| *self = next)
    }

    /// The same for a new version of this one, whose kernels stay unless it names its own.
    pub(crate) fn adopt(&mut self, mut ready: Ready) -> Result<()> {
        ready
            .settings()
            .kernels
            .fall_back_on(&self.settings().kernels);
        match (&mut self.content, ready) {
            (Content::Plant(scene), Ready::Plant(prepared)) => scene.adopt(*prepared),
            (_, ready) => self.replace(ready),
        }
    }

    /// Takes new settings, unless they need CPU work. Returns whether it has.
    pub(crate) fn retune(&mut self, settings: Settings) -> Result<bool> {
        each!(&mut self.content, scene => scene.retune(settings))
    }

    pub(crate) fn emitter_names(&self) -> Vec<String> {
        each!(&self.content, scene => scene.effects.names())
    }

    /// The tables of a scene file that bear on this kind of scene.
    pub(crate) fn tables(&self) -> Vec<&'static str> {
        const ON_A_MEADOW: &str = "colliders props polycylinders sky ground studio";
        let (own, ground) = match self.content {
            Content::Plant(_) => ("plant year vessel", ON_A_MEADOW),
            Content::Forest(_) => ("forest species plant", ON_A_MEADOW),
            Content::Planet(_) if self.beds().is_empty() => ("planet species", ""),
            Content::Planet(_) => ("planet forest species", ""),
        };
        let all = [own, "growth wind sun weather emitters camera", ground];
        all.into_iter().flat_map(str::split_whitespace).collect()
    }

    /// Its forest's species.
    pub(crate) fn beds(&self) -> &[Bed] {
        match &self.content {
            Content::Plant(_) => &[],
            Content::Forest(scene) => &scene.woods.beds,
            Content::Planet(scene) => scene.beds(),
        }
    }

    /// What fills a slot, if the scene uses it.
    pub(crate) fn variant(&self, slot: &Slot) -> Option<&str> {
        each!(&self.content, scene => scene.variant(slot))
    }

    /// Waits until all is as it should be for the scene's own camera, and returns that camera.
    pub(crate) fn settle(&mut self, size: [u32; 2]) -> Result<Camera> {
        match &mut self.content {
            Content::Plant(scene) => scene.settle().map(|()| Camera::Orbit(scene.home(size))),
            Content::Forest(scene) => scene.settle(size),
            Content::Planet(scene) => scene.settle(size).map(Camera::Pose),
        }
    }

    /// Draws a settled frame from the scene's own camera, and waits for it.
    pub(crate) fn render_into(
        &mut self,
        target: &Target,
        style: Style,
        timer: Option<&mut Timer>,
    ) -> Result<()> {
        let camera = self.settle(target.size())?;
        self.frame(target, Framing { camera, style }, timer)?;
        self.gpu.wait()?;
        self.collect()
    }

    /// Records and submits a frame. It waits for nothing.
    pub(crate) fn frame(
        &mut self,
        target: &Target,
        framing: Framing,
        timer: Option<&mut Timer>,
    ) -> Result<()> {
        let Framing { camera, style } = framing;
        match (&mut self.content, camera) {
            (Content::Plant(scene), Camera::Orbit(orbit)) => {
                scene.frame(target, orbit, style, timer)
            }
            (Content::Plant(scene), _) => {
                scene.frame(target, scene.home(target.size()), style, timer)
            }
            (Content::Forest(scene), camera) => scene.frame(target, camera, style, timer),
            (Content::Planet(scene), Camera::Pose(pose)) => scene.frame(target, pose, style, timer),
            (Content::Planet(scene), _) => {
                scene.frame(target, scene.home(target.size()), style, timer)
            }
        }
    }

    /// The scene's own camera.
    pub(crate) fn home(&self, size: [u32; 2]) -> Camera {
        match &self.content {
            Content::Plant(scene) => Camera::Orbit(scene.home(size)),
            Content::Forest(scene) => scene.home(size),
            Content::Planet(scene) => Camera::Pose(scene.home(size)),
        }
    }

    /// The camera at a share of the way along the benchmark's path.
    pub(crate) fn tour(&self, size: [u32; 2], along: f32) -> Camera {
        match &self.content {
            Content::Plant(scene) => Camera::Orbit(scene.home(size).on_tour(along)),
            Content::Forest(scene) => scene.tour(size, along),
            Content::Planet(scene) => Camera::Pose(scene.tour(size, along.into())),
        }
    }

    /// Captures a frame in which every kernel runs.
    pub(crate) fn capture(
        &mut self,
        renderdoc: &mut RenderDoc,
        path: &Path,
        target: &Target,
        framing: Framing,
    ) -> Result<()> {
        self.prepare_style(Style::Shadow)?;
        self.prepare_style(framing.style)?;
        self.gpu.wait()?;
        self.collect()?;
        self.regenerate();
        renderdoc.capture(path, || {
            self.frame(target, framing, None)?;
            self.gpu.wait()
        })
    }

    /// Takes in whatever has come back from the GPU. Never waits.
    pub(crate) fn collect(&mut self) -> Result<()> {
        each!(&mut self.content, scene => scene.collect())
    }

    /// What has gone wrong in its frames since the last call.
    pub(crate) fn take_warnings(&mut self) -> Vec<crate::Diagnostic> {
        each!(&mut self.content, scene => std::mem::take(&mut scene.effects.warnings))
    }

    /// Makes the next frame run every kernel, whether or not its results would change.
    pub(crate) fn regenerate(&mut self) {
        each!(&mut self.content, scene => scene.regenerate());
    }

    /// Compiles a style's pipelines ahead of its first frame.
    pub(crate) fn prepare_style(&mut self, style: Style) -> Result<()> {
        each!(&mut self.content, scene => scene.prepare_style(style))
    }

    pub(crate) fn target(&self, size: [u32; 2]) -> Result<Target> {
        Target::new(&self.gpu, size, self.quality.samples)
    }

    pub(crate) fn settings(&self) -> &Settings {
        each!(&self.content, scene => &scene.settings)
    }

    pub(crate) fn stats(&self) -> &Stats {
        each!(&self.content, scene => &scene.stats)
    }
}

impl std::fmt::Debug for Scene {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scene")
            .field("stats", self.stats())
            .finish_non_exhaustive()
    }
}
