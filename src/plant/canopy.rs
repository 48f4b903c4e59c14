//! How much of the sky each place in and under a plant sees.

use super::{Plant, Stance};
use crate::Result;
use crate::gpu::{Buffer, Gpu, Inputs, Kernel, Recorder, Texture};

/// `CANOPY_CELLS` of `shared/canopy.wgsl`.
const CELLS: u32 = 40;

pub struct Canopy {
    gather: Kernel,
    trace: Kernel,
    foliage: Buffer<u32>,
    pub skylight: Texture,
}

impl Canopy {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            gather: Kernel::builtin(gpu, "plant/foliage")?,
            trace: Kernel::builtin(gpu, "plant/skylight")?,
            foliage: Buffer::new(gpu, "foliage", CELLS.pow(3) as usize)?,
            skylight: Texture::volume(gpu, "skylight", CELLS, wgpu::TextureFormat::Rgba8Unorm)?,
        })
    }

    pub fn record(
        &self,
        recorder: &mut Recorder<'_>,
        plant: Option<(&Plant, &Stance)>,
    ) -> Result<()> {
        let inputs = Inputs::new()
            .buffer("foliage", &self.foliage)
            .texture("skylight", &self.skylight)
            .size("cells", self.foliage.len());
        recorder.clear(&self.foliage);
        if let Some((plant, stance)) = plant {
            plant.run_on_pages(recorder, &self.gather, stance, &inputs)?;
        }
        recorder.run(&self.trace, &inputs)
    }
}
