//! How much of the sky each place in and under a plant sees.

use super::{Plant, Stance};
use crate::Result;
use crate::gpu::{Buffer, Gpu, Inputs, Kernel, Recorder, Texture};

/// `CANOPY_CELLS` of `shared/canopy.wgsl`.
const CELLS: u32 = 40;

/// How much each cell of the grid blocks.
pub struct Foliage {
    gather: Kernel,
    pub grid: Buffer<u32>,
}

impl Foliage {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            gather: Kernel::builtin(gpu, "plant/foliage")?,
            grid: Buffer::new(gpu, "foliage", CELLS.pow(3) as usize)?,
        })
    }

    pub fn record(
        &self,
        recorder: &mut Recorder<'_>,
        plant: Option<(&Plant, &Stance)>,
    ) -> Result<()> {
        recorder.clear(&self.grid);
        plant.map_or(Ok(()), |(plant, stance)| {
            plant.run_on_pages(
                recorder,
                &self.gather,
                stance,
                &Inputs::new().buffer("foliage", &self.grid),
            )
        })
    }
}

pub struct Canopy {
    foliage: Foliage,
    trace: Kernel,
    pub skylight: Texture,
}

impl Canopy {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            foliage: Foliage::new(gpu)?,
            trace: Kernel::builtin(gpu, "plant/skylight")?,
            skylight: Texture::volume(gpu, "skylight", CELLS, wgpu::TextureFormat::Rgba8Unorm)?,
        })
    }

    pub fn record(
        &self,
        recorder: &mut Recorder<'_>,
        plant: Option<(&Plant, &Stance)>,
    ) -> Result<()> {
        self.foliage.record(recorder, plant)?;
        let grid = &self.foliage.grid;
        recorder.run(
            &self.trace,
            &Inputs::new()
                .buffer("foliage", grid)
                .texture("skylight", &self.skylight)
                .size("cells", grid.len()),
        )
    }
}
