//! The hills under a flat forest, and the sky and the level ground behind them.

use crate::Result;
use crate::forest::Hills;
use crate::gpu::{Buffer, Gpu, Inputs, LazyRaster, RasterPass, Texture};
use crate::render::{Backdrop, Light, Style};

pub struct LandRenderer {
    backdrop: Backdrop,
    /// Solid and as lines: the pipeline, and the indices of one row of cells.
    hills: Option<[(LazyRaster, Buffer<u32>); 2]>,
    /// A forest has no grid of sky light.
    pub no_skylight: Texture,
}

impl LandRenderer {
    pub fn new(gpu: &Gpu, hills: Option<&Hills>, samples: u32) -> Result<Self> {
        let hillside = |hills: &Hills| -> Result<_> {
            let module = gpu.library().builtin("hillside")?;
            let style = |style: Style, cell: &[u32]| -> Result<_> {
                let raster =
                    LazyRaster::new(gpu, &module, style.options("hillside", "grass", samples));
                Ok((
                    raster,
                    Buffer::for_drawing(
                        gpu,
                        "hill indices",
                        &crate::render::batched(cell, 2, 2 * hills.half as u32),
                        wgpu::BufferUsages::INDEX,
                    )?,
                ))
            };
            Ok([
                style(Style::Solid, &[0, 1, 3, 0, 3, 2])?,
                style(Style::Wire, &[0, 1, 0, 2, 0, 3])?,
            ])
        };
        Ok(Self {
            backdrop: Backdrop::new(gpu, samples)?,
            hills: hills
                .filter(|hills| hills.relief > 0.0)
                .map(hillside)
                .transpose()?,
            no_skylight: Texture::volume(gpu, "skylight", 2, wgpu::TextureFormat::Rgba8Unorm)?,
        })
    }

    pub fn draw(
        &self,
        pass: &mut RasterPass<'_>,
        style: Style,
        hills: &Hills,
        light: &Light,
        inputs: &Inputs<'_>,
    ) -> Result<()> {
        if let Some((raster, indices)) = self
            .hills
            .as_ref()
            .map(|styles| &styles[usize::from(style == Style::Wire)])
        {
            pass.use_pipeline(raster.get()?, &inputs.clone().uniform("hills", hills))?;
            pass.draw_rows("Hills", indices, 2 * hills.half as u32);
        }
        self.backdrop.draw(pass, light, inputs)
    }
}
