//! Drawing a scene for a program of someone else's, and the systems that such a program can use alone.

use super::{Scene, SceneDescription};
use crate::gpu::{Gpu, Recorder};
use crate::render::{Style, Target};
use crate::{Error, Image, Planet, Result};

/// What is kept from one picture to the next.
#[derive(Default)]
pub struct Canvas {
    target: Option<Target>,
    blitter: Option<(wgpu::TextureFormat, wgpu::util::TextureBlitter)>,
}

impl Scene {
    /// Draws the scene at full quality, and waits for the picture. `size` is the width and the
    /// height in pixels.
    pub fn render(&mut self, size: [u32; 2]) -> Result<Image> {
        let gpu = self.gpu.clone();
        self.paint(size)?.read(&gpu)
    }

    /// The same, into a texture of yours on the device of [`Gpu::from_device`]. It needs the usage
    /// `RENDER_ATTACHMENT`, one sample and a colour format. A format that is not sRGB gets the same
    /// bytes as one that is.
    ///
    /// ```
    /// use linden::{Gpu, Scene, SceneDescription, wgpu};
    ///
    /// let adapter = pollster::block_on(wgpu::Instance::default().request_adapter(&Default::default()))?;
    /// let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    /// let texture = device.create_texture(&wgpu::TextureDescriptor {
    ///     label: None,
    ///     size: wgpu::Extent3d { width: 64, height: 64, depth_or_array_layers: 1 },
    ///     mip_level_count: 1,
    ///     sample_count: 1,
    ///     dimension: wgpu::TextureDimension::D2,
    ///     format: wgpu::TextureFormat::Bgra8UnormSrgb,
    ///     usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
    ///     view_formats: &[],
    /// });
    /// let gpu = Gpu::from_device(device, queue);
    /// Scene::new(&gpu, &SceneDescription::open("plant-c")?)?.render_to(&texture)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn render_to(&mut self, texture: &wgpu::Texture) -> Result<()> {
        if !texture
            .usage()
            .contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
            || texture.sample_count() != 1
        {
            return Err(Error::Invalid(
                "the texture needs the usage RENDER_ATTACHMENT, and one sample".to_owned(),
            ));
        }
        let (gpu, format) = (self.gpu.clone(), texture.format());
        let picture = self
            .paint([texture.width(), texture.height()])?
            .picture
            .view_for(format);
        let blitter = match self
            .canvas
            .blitter
            .take()
            .filter(|(known, _)| *known == format)
        {
            Some((_, blitter)) => blitter,
            None => gpu.attempt(|device| wgpu::util::TextureBlitter::new(device, format))?,
        };
        let (_, blitter) = self.canvas.blitter.insert((format, blitter));
        let first = wgpu::TextureViewDescriptor {
            dimension: Some(wgpu::TextureViewDimension::D2),
            mip_level_count: Some(1),
            array_layer_count: Some(1),
            ..Default::default()
        };
        let mut recorder = Recorder::new(&gpu, "copy");
        gpu.attempt(|device| {
            blitter.copy(
                device,
                recorder.encoder(),
                &picture,
                &texture.create_view(&first),
            )
        })?;
        recorder.submit().map(drop)
    }

    fn paint(&mut self, size: [u32; 2]) -> Result<&Target> {
        let target = self
            .canvas
            .target
            .take()
            .filter(|target| target.size() == size)
            .map_or_else(|| self.target(size), Ok)?;
        self.render_into(&target, Style::Solid, None)?;
        Ok(self.canvas.target.insert(target))
    }
}

impl Planet {
    /// Makes the planet of a scene's `planet` and `kernels` keys.
    pub fn new(gpu: &Gpu, description: &SceneDescription) -> Result<Self> {
        let settings = description.own_settings();
        Self::with(
            gpu,
            &settings.planet.shape()?,
            settings.kernels.for_planet(),
        )
    }
}
