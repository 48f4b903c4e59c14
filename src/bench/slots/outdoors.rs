//! A place under Earth's sky, for the slots `sky` and `clouds`.

use std::fmt;

use glam::{DVec3, Vec3, Vec4};
use half::f16;

use crate::bench::check::Mismatch;
use crate::gpu::{Inputs, Texture, View};
use crate::render::FrameTextures;
use crate::sky::{Air, Atmosphere, CloudLayer};
use crate::{Camera, Gpu, Result};

/// The bits of a NaN that no arithmetic produces, and bytes that no kernel writes.
const SPOILED_HALVES: [u16; 4] = [0x7dad; 4];
const SPOILED_BYTES: [u8; 4] = [1, 2, 3, 4];
/// The height of the clouds' floor, in scale heights.
const CLOUD_BASE: f32 = 0.2;
/// The texels along a side of the map of their shadows.
pub const SHADOW_SIDE: u32 = 128;

#[derive(Clone, Copy)]
pub struct Outdoors {
    /// The eye's, in metres. From above the clouds it looks down, and otherwise up.
    pub altitude: f64,
    /// The sun's, in degrees.
    pub elevation: f64,
    pub cover: f32,
}

impl fmt::Display for Outdoors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Earth's air from {} m up, with the sun at {}° and a cloud cover of {}",
            self.altitude, self.elevation, self.cover
        )
    }
}

impl Outdoors {
    pub const FAIR: Self = Self {
        altitude: 2.0,
        elevation: 40.0,
        cover: 0.5,
    };

    pub fn is_on_the_ground(self) -> bool {
        self.altitude < 100.0
    }

    pub fn uniforms(self, pixels: [u32; 2], cloud_steps: u32) -> (Atmosphere, View) {
        let (earth, (sine, cosine)) = (Air::of_earth(), self.elevation.to_radians().sin_cos());
        let eye = DVec3::Y * (f64::from(earth.radius) + self.altitude);
        let sun = DVec3::new(cosine, sine, 0.0);
        let air = earth.lit(eye, [sun, Air::towards_moon(sun, DVec3::Y)], Vec3::ONE, 1.0);
        let mut clouds = CloudLayer::new(&air, CLOUD_BASE, self.cover, eye, DVec3::ZERO);
        (clouds.steps, clouds.gap.w) = (cloud_steps as f32, 0.0);
        let mut atmosphere = Atmosphere::new(air, clouds, eye);
        atmosphere.aim_cloud_shadows(SHADOW_SIDE, DVec3::ZERO);
        let rise = if self.is_on_the_ground() { 1.0 } else { -3.0 };
        let camera = Camera::looking_at([0.0; 3], [0.0, rise, -1.0]);
        (atmosphere, camera.view(pixels, 1.0))
    }
}

pub fn inputs<'a>(
    textures: &'a FrameTextures,
    (atmosphere, view): &'a (Atmosphere, View),
) -> Inputs<'a> {
    textures
        .bind(Inputs::new())
        .uniform("atmosphere", atmosphere)
        .uniform("view", view)
}

fn holds_halves(texture: &Texture) -> bool {
    texture.raw().format() == wgpu::TextureFormat::Rgba16Float
}

/// Fills a texture with what [`Texels::read`] takes for never written.
pub fn spoil(gpu: &Gpu, texture: &Texture) {
    let count = (texture.size()[0] * texture.size()[1] * texture.layers()) as usize;
    match holds_halves(texture) {
        true => texture.write(gpu, 0, &vec![SPOILED_HALVES; count]),
        false => texture.write(gpu, 0, &vec![SPOILED_BYTES; count]),
    }
}

/// What a kernel has left in a texture.
pub struct Texels {
    name: &'static str,
    width: usize,
    texels: Vec<Option<Vec4>>,
}

impl Texels {
    pub fn read(gpu: &Gpu, name: &'static str, texture: &Texture) -> Result<Self> {
        let bytes = texture.read_later(gpu)?.wait()?;
        let of_halves = |bits: [u16; 4]| {
            (bits != SPOILED_HALVES).then(|| bits.map(|bits| f16::from_bits(bits).to_f32()).into())
        };
        let of_bytes = |&bytes: &[u8; 4]| {
            (bytes != SPOILED_BYTES).then(|| Vec4::from(bytes.map(f32::from)) / 255.0)
        };
        let texels = match holds_halves(texture) {
            true => bytemuck::pod_collect_to_vec(&bytes)
                .into_iter()
                .map(of_halves)
                .collect(),
            false => bytes.as_chunks().0.iter().map(of_bytes).collect(),
        };
        Ok(Self {
            name,
            width: texture.size()[0] as usize,
            texels,
        })
    }

    /// The first that was never written, or is not finite, or is outside 0 to `most`.
    pub fn fault(&self, most: Vec4) -> Option<Mismatch> {
        self.texels.iter().enumerate().find_map(|(index, texel)| {
            let found = match texel {
                None => "nothing: it was never written".to_owned(),
                Some(own)
                    if own.is_finite() && own.cmpge(Vec4::ZERO).all() && own.cmple(most).all() =>
                {
                    return None;
                }
                Some(own) => own.to_string(),
            };
            let element = format!(
                "the texel ({}, {}) of {}",
                index % self.width,
                index / self.width,
                self.name
            );
            Some(Mismatch::new(
                element,
                format_args!("finite values from 0 up to {most}"),
                found,
            ))
        })
    }

    /// The mean of the rows between two shares of the way through it.
    pub fn mean(&self, [from, to]: [f32; 2]) -> Vec4 {
        let start =
            |share: f32| (share * (self.texels.len() / self.width) as f32) as usize * self.width;
        let part = &self.texels[start(from)..start(to)];
        part.iter().flatten().sum::<Vec4>() / part.len() as f32
    }
}
