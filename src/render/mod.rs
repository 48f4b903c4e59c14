//! Drawing: cameras, light, the sky and the ground, and the raster passes.
//!
//! A frame has two of those. The shadow pass draws what the cull kernel picks for the sun, and only
//! when the plant or the sun has changed. The colour pass draws what it picks for the camera, and
//! then fills the rest with the backdrop.

mod camera;
mod image;
mod light;
mod look;
mod meshes;
mod pipelines;
pub(crate) mod planet;
mod target;

pub(crate) use camera::{CameraSettings, Orbit, Subject};
pub use image::Image;
pub(crate) use light::{Light, LightSettings};
pub(crate) use look::Look;
pub(crate) use meshes::{BLADE, Meshes};
pub(crate) use pipelines::{Pipelines, Style};
pub(crate) use target::Target;

use crate::Result;
use crate::gpu::{Attachments, Buffer, Gpu, Inputs, Raster, Recorder, Texture, View};
use crate::plant::{DrawLists, Facet};

/// What is traded for speed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quality {
    pub name: &'static str,
    /// The share of the window's width and height that the viewer draws.
    pub resolution: f32,
    pub samples: u32,
    pub shadow_side: u32,
    /// Scales the sizes on screen by which detail is chosen.
    pub detail: f32,
    /// A planet's budget, unless the scene gives one.
    pub planet_triangles: u32,
}

impl Quality {
    pub const FULL: Self = Self {
        name: "full",
        resolution: 1.0,
        samples: 4,
        shadow_side: 2048,
        detail: 1.0,
        planet_triangles: crate::planet::PlanetSettings::DEFAULT_TRIANGLES,
    };

    /// Keeps the viewer usable where a CPU does the drawing.
    pub const FAST: Self = Self {
        name: "fast",
        resolution: 2.0 / 3.0,
        samples: 1,
        shadow_side: 1024,
        detail: 0.6,
        planet_triangles: 60_000,
    };

    pub fn suited_to(gpu: &Gpu) -> Self {
        if gpu.is_software() {
            Self::FAST
        } else {
            Self::FULL
        }
    }
}

/// The resources that every frame draws with.
pub struct Renderer {
    pub quality: Quality,
    pub meshes: Meshes,
    shadow_map: Texture,
    shadow_sampler: wgpu::Sampler,
    skylight_sampler: wgpu::Sampler,
}

/// What a raster pass shows.
#[derive(Clone, Copy)]
pub struct Shot<'a> {
    pub view: &'a View,
    pub light: &'a Light,
    pub look: &'a Look,
    pub skylight: &'a Texture,
    pub lists: &'a DrawLists,
    pub facets: &'a Buffer<Facet>,
    pub pipelines: &'a Pipelines,
}

impl Renderer {
    pub fn new(gpu: &Gpu, quality: Quality) -> Result<Self> {
        let sampler = |label, compare| {
            gpu.device().create_sampler(&wgpu::SamplerDescriptor {
                label: Some(label),
                mag_filter: wgpu::FilterMode::Linear,
                min_filter: wgpu::FilterMode::Linear,
                compare,
                ..Default::default()
            })
        };
        let shadow_size = [quality.shadow_side; 2];
        Ok(Self {
            quality,
            meshes: Meshes::new(gpu)?,
            shadow_map: Texture::target(gpu, "shadow map", shadow_size, Raster::DEPTH_FORMAT, 1)?,
            shadow_sampler: sampler("shadow", Some(wgpu::CompareFunction::GreaterEqual)),
            skylight_sampler: sampler("skylight", None),
        })
    }

    pub fn draw_shadow(&self, recorder: &mut Recorder<'_>, shot: Shot<'_>) -> Result<()> {
        let attachments = Attachments {
            colour: None,
            depth: &self.shadow_map,
        };
        let inputs = self.bind(shot);
        recorder.raster("draw", &attachments, |pass| {
            shot.pipelines
                .draw(pass, Style::Shadow, &self.meshes, shot, &inputs)
        })
    }

    pub fn draw(
        &self,
        recorder: &mut Recorder<'_>,
        shot: Shot<'_>,
        style: Style,
        target: &Target,
    ) -> Result<()> {
        let inputs = self.bind(shot);
        recorder.raster("draw", &target.attachments(), |pass| {
            shot.pipelines
                .draw(pass, style, &self.meshes, shot, &inputs)
        })
    }

    fn bind<'a>(&'a self, shot: Shot<'a>) -> Inputs<'a> {
        Inputs::new()
            .buffer("ln_specks", &shot.lists.specks)
            .uniform("view", shot.view)
            .uniform("light", shot.light)
            .uniform("look", shot.look)
            .texture("shadow_map", &self.shadow_map)
            .sampler("shadow_sampler", &self.shadow_sampler)
            .texture("skylight", shot.skylight)
            .sampler("skylight_sampler", &self.skylight_sampler)
    }
}
