//! The textures that a frame is drawn into.

use super::Image;
use crate::Result;
use crate::gpu::{Attachments, Gpu, Raster, Texture};

pub struct Target {
    pub picture: Texture,
    /// With anti-aliasing, the samples that are resolved into the picture.
    samples: Option<Texture>,
    depth: Texture,
}

impl Target {
    /// Shaders write linear light, and the format encodes it.
    pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8UnormSrgb;

    /// For a shader whose colour is already multiplied by its alpha.
    pub fn blended() -> wgpu::ColorTargetState {
        wgpu::ColorTargetState {
            blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
            ..Self::FORMAT.into()
        }
    }

    pub fn new(gpu: &Gpu, size: [u32; 2], samples: u32) -> Result<Self> {
        let multisampled = || Texture::target(gpu, "colour samples", size, Self::FORMAT, samples);
        Ok(Self {
            picture: Texture::target(gpu, "picture", size, Self::FORMAT, 1)?,
            samples: (samples > 1).then(multisampled).transpose()?,
            depth: Texture::target(gpu, "depth", size, Raster::DEPTH_FORMAT, samples)?,
        })
    }

    pub fn size(&self) -> [u32; 2] {
        self.picture.size()
    }

    pub fn attachments(&self) -> Attachments<'_> {
        Attachments {
            colour: Some(match &self.samples {
                Some(samples) => (samples.view(), Some(self.picture.view())),
                None => (self.picture.view(), None),
            }),
            depth: &self.depth,
            background: wgpu::Color::BLACK,
        }
    }

    /// Waits for the device.
    pub fn read(&self, gpu: &Gpu) -> Result<Image> {
        Ok(Image::new(self.size(), self.picture.read(gpu)?))
    }
}
