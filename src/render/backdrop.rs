//! The sky and the level ground behind everything else.

use super::{Light, Style};
use crate::Result;
use crate::gpu::wgsl::Module;
use crate::gpu::{Depth, Gpu, Inputs, LazyRaster, RasterOptions, RasterPass};

/// Each side of the horizon has a shader of its own, as a software adapter runs both arms of an `if`.
pub struct Backdrop {
    sky: LazyRaster,
    starry_sky: LazyRaster,
    ground: LazyRaster,
}

impl Backdrop {
    pub fn new(gpu: &Gpu, samples: u32) -> Result<Self> {
        let module: Module = gpu.library().builtin("backdrop")?;
        let side = |vertex, fragment| {
            LazyRaster::new(
                gpu,
                &module,
                RasterOptions {
                    depth: Depth::Test,
                    ..Style::Solid.options(vertex, fragment, samples)
                },
            )
        };
        Ok(Self {
            sky: side("above", "sky"),
            starry_sky: side("above", "starry_sky"),
            ground: side("below", "ground"),
        })
    }

    pub fn draw(
        &self,
        pass: &mut RasterPass<'_>,
        light: &Light,
        inputs: &Inputs<'_>,
    ) -> Result<()> {
        for (side, label) in [
            (
                if light.stars > 0.0 {
                    &self.starry_sky
                } else {
                    &self.sky
                },
                "sky",
            ),
            (&self.ground, "ground"),
        ] {
            pass.use_pipeline(side.get()?, inputs)?;
            pass.fill(label);
        }
        Ok(())
    }
}
