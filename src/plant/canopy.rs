//! How much of the sky each place in and under a plant sees.

use super::{ModelTransform, Plant};
use crate::Result;
use crate::gpu::{Buffer, Gpu, Inputs, Kernel, Recorder, Slot, Texture};

pub const SKYLIGHT: Slot = Slot {
    name: "skylight",
    key: "kernels.skylight",
    summary: "traces how much of the sky each place around a plant sees",
    default: "rays",
    sizes: &["cells", "lanes"],
    ..Slot::PLAIN
};

/// `CANOPY_CELLS` of `shared/canopy.wgsl`.
pub const CELLS: u32 = 40;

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
        plant: Option<(&Plant, &ModelTransform)>,
    ) -> Result<()> {
        recorder.clear(&self.grid);
        plant.map_or(Ok(()), |(plant, model_transform)| {
            plant.run_on_pages(
                recorder,
                &self.gather,
                model_transform,
                &Inputs::new().buffer("foliage", &self.grid),
            )
        })
    }
}

/// One texture with a tile for each of a scene's plants.
pub struct Canopies {
    pub foliage: Foliage,
    trace: Kernel,
    pub texture: Texture,
    /// The tiles along x and along z.
    pub side: u32,
}

impl Canopies {
    pub fn new(gpu: &Gpu, plants: usize, variant: &str) -> Result<Self> {
        let side = (plants as f64).sqrt().ceil().max(1.0) as u32;
        let size = [side * CELLS, CELLS, side * CELLS];
        Ok(Self {
            foliage: Foliage::new(gpu)?,
            trace: SKYLIGHT.load(gpu, variant)?,
            texture: Texture::storage(gpu, "canopies", size, wgpu::TextureFormat::Rgba8Unorm)?,
            side,
        })
    }

    /// Where the tile of the plant of this number is along x and z, in tiles.
    pub fn tile(&self, number: usize) -> glam::UVec2 {
        glam::uvec2(number as u32 % self.side, number as u32 / self.side)
    }

    /// Fills a tile from the foliage as it stands.
    pub fn trace(&self, recorder: &mut Recorder<'_>, number: usize) -> Result<()> {
        let (grid, tile) = (&self.foliage.grid, self.tile(number) * CELLS);
        let corner = [tile.x, 0, tile.y, 0];
        let inputs = Inputs::new()
            .buffer("ln_foliage", grid)
            .texture("ln_skylight", &self.texture)
            .uniform("ln_corner", &corner)
            .size("lanes", recorder.gpu().lanes());
        recorder.run(&self.trace, &inputs.size("cells", grid.len()))
    }
}
