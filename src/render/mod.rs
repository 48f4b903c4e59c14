//! Drawing: cameras, light, the sky and the ground, and the raster passes.
//!
//! A frame has two of those. The shadow pass draws what the cull kernel picks for the sun, and only
//! when the plant or the sun has changed. The colour pass draws what it picks for the camera, and
//! then fills the rest with the backdrop.

mod backdrop;
mod camera;
pub(crate) mod forest;
mod image;
mod light;
mod meshes;
mod pipelines;
pub(crate) mod planet;
mod props;
mod sprites;
mod style;
mod target;

pub(crate) use backdrop::Backdrop;
pub(crate) use camera::{CameraSettings, Orbit, Subject};
pub use image::Image;
pub(crate) use light::{Light, LightSettings};
pub(crate) use meshes::{BLADE, Meshes, batched};
pub(crate) use pipelines::Pipelines;
pub(crate) use props::{Orb, OrbRenderer, PropRenderer};
pub(crate) use sprites::{SpriteRenderer, shader_module};
pub(crate) use style::Style;
pub(crate) use target::Target;

use crate::Result;
use crate::gpu::{Attachments, Gpu, Inputs, Raster, Texture, View};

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
    /// The cells along the side of the window in which a planet has trees.
    pub tree_cells: u32,
    /// Whether small leaves and twigs are one triangle that is lit at its corners, and a forest's shadows
    /// stand still in the wind.
    pub is_sparing: bool,
}

impl Quality {
    pub const FULL: Self = Self {
        name: "full",
        resolution: 1.0,
        samples: 4,
        shadow_side: 2048,
        detail: 1.0,
        planet_triangles: crate::planet::PlanetSettings::DEFAULT_TRIANGLES,
        tree_cells: 640,
        is_sparing: false,
    };

    /// Keeps the viewer usable where a CPU does the drawing.
    pub const FAST: Self = Self {
        name: "fast",
        resolution: 2.0 / 3.0,
        samples: 1,
        shadow_side: 1024,
        detail: 0.6,
        planet_triangles: 60_000,
        tree_cells: 280,
        is_sparing: true,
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
            meshes: Meshes::new(gpu, quality)?,
            shadow_map: Texture::target(gpu, "shadow map", shadow_size, Raster::DEPTH_FORMAT, 1)?,
            shadow_sampler: sampler("shadow", Some(wgpu::CompareFunction::GreaterEqual)),
            skylight_sampler: sampler("skylight", None),
        })
    }

    pub fn shadow_attachments(&self) -> Attachments<'_> {
        Attachments {
            colour: None,
            depth: &self.shadow_map,
            background: wgpu::Color::BLACK,
        }
    }

    pub fn bind_shadow<'a>(&'a self, inputs: Inputs<'a>) -> Inputs<'a> {
        inputs
            .texture("shadow_map", &self.shadow_map)
            .sampler("shadow_sampler", &self.shadow_sampler)
    }

    /// What `shaders/light.wgsl` needs.
    pub fn bind<'a>(
        &'a self,
        view: &'a View,
        light: &'a Light,
        skylight: &'a Texture,
    ) -> Inputs<'a> {
        self.bind_shadow(Inputs::new())
            .uniform("view", view)
            .uniform("light", light)
            .texture("skylight", skylight)
            .sampler("skylight_sampler", &self.skylight_sampler)
    }
}
