//! The slot `sky`, and what it writes.

use wgpu::TextureFormat::{Rgba8Unorm, Rgba16Float};

use crate::Result;
use crate::gpu::{Gpu, Inputs, Kernel, Recorder, Slot, Texture};

pub const SKY: Slot = Slot {
    name: "sky",
    key: "kernels.sky",
    summary: "scatters light in the air, for the sky and the haze",
    default: "scattering",
    sizes: &["directions", "columns"],
    ..Slot::PLAIN
};

/// `SHADE_SLICES` of `sky/contract.wgsl`.
const SHADE_SLICES: u32 = 16;

pub struct SkyTables {
    kernel: Kernel,
    pub sky: Texture,
    pub haze: Texture,
    pub shade: Texture,
}

impl SkyTables {
    /// `columns` is the table's around the sun. It has twice as many rows, and the grid in the view as many across.
    pub fn new(gpu: &Gpu, variant: &str, columns: u32) -> Result<Self> {
        let table = |label| Texture::storage(gpu, label, [columns, 2 * columns, 1], Rgba16Float);
        Ok(Self {
            kernel: SKY.load(gpu, variant)?,
            sky: table("sky table")?,
            haze: table("haze table")?,
            shade: Texture::storage(
                gpu,
                "haze shade",
                [columns, columns * 9 / 16, SHADE_SLICES],
                Rgba8Unorm,
            )?,
        })
    }

    /// Fills the tables, the grid of shade, or both. `inputs` has the frame's atmosphere, view and shadows.
    pub fn record(
        &self,
        recorder: &mut Recorder<'_>,
        inputs: Inputs<'_>,
        [fills_tables, fills_shade]: [bool; 2],
    ) -> Result<()> {
        let texels = |texture: &Texture, is_filled: bool| {
            (texture.size()[0] * texture.size()[1]) as usize * usize::from(is_filled)
        };
        let inputs = inputs
            .texture("ln_sky_output", &self.sky)
            .texture("ln_haze_output", &self.haze)
            .texture("ln_shade_output", &self.shade)
            .size("directions", texels(&self.sky, fills_tables))
            .size("columns", texels(&self.shade, fills_shade));
        recorder.run(&self.kernel, &inputs)
    }
}
