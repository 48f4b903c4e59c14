//! The slot `noise`, and its tables.

use ::noise::permutationtable::{NoiseHasher, PermutationTable};

use crate::gpu::{Buffer, Gpu, Inputs, Kernel, Pending, Recorder, Slot, shared_struct};
use crate::{Error, Result};

pub const NOISE: Slot = Slot {
    name: "noise",
    key: "kernels.noise",
    summary: "gives the smooth noise that terrain is made of",
    default: "perlin",
    function: Some("noise"),
    ..Slot::PLAIN
};

const STREAMS: u32 = 32;

/// `ln_permutations` of `noise/contract.wgsl`.
pub fn permutations(seed: u32) -> Vec<u32> {
    let mut words = vec![seed];
    for stream in 0..STREAMS {
        let table = PermutationTable::new(seed.wrapping_add(stream));
        let permuted: [u32; 256] =
            std::array::from_fn(|index| table.hash(&[index as isize]) as u32);
        let pair = |h: usize, k: usize| permuted[h ^ k] | permuted[h ^ ((k + 1) % 256)] << 8;
        words.extend(
            (0..1 << 15)
                .map(|word| (word >> 7, word % 128 * 2))
                .map(|(h, k)| pair(h, k) | pair(h, k + 1) << 16),
        );
    }
    words
}

shared_struct! {
    pub(super) struct Grid {
        shifts: [u32; 2],
        spacing: f32,
        _padding: u32,
    }
}

/// Eight octaves of fractal noise over a grid, computed by a variant of the `noise` kernel.
///
/// With `perlin`, it equals the noise crate's `Fbm<Perlin>` of that seed at a lacunarity of 2.
pub struct NoiseField {
    gpu: Gpu,
    kernel: Kernel,
    grid: Grid,
    permutations: Buffer<u32>,
    values: Buffer<f32>,
}

impl NoiseField {
    /// `size` is the samples along x, y and z, of which the first two must be powers of two.
    /// `spacing` is the distance between samples, in cells of the first octave.
    pub fn new(
        gpu: &Gpu,
        variant_or_file: &str,
        seed: u32,
        size: [u32; 3],
        spacing: f32,
    ) -> Result<Self> {
        if !size[0].is_power_of_two() || !size[1].is_power_of_two() {
            return Err(Error::Invalid(
                "a noise field's width and height must be powers of two".to_owned(),
            ));
        }
        let samples = size.iter().fold(1usize, |product, &side| {
            product.saturating_mul(side as usize)
        });
        Ok(Self {
            gpu: gpu.clone(),
            kernel: Kernel::hosting(gpu, "planet/noise_field", &[(&NOISE, variant_or_file)])?,
            grid: Grid {
                shifts: [size[0].ilog2(), size[1].ilog2()],
                spacing,
                _padding: 0,
            },
            permutations: Buffer::from_slice(gpu, "permutations", &permutations(seed))?,
            values: Buffer::new(gpu, "noise values", samples)?,
        })
    }

    /// Submits the work, and returns without waiting for it.
    pub fn evaluate(&self) -> Result<()> {
        let mut recorder = Recorder::new(&self.gpu, "noise");
        self.record(&mut recorder)?;
        recorder.submit().map(drop)
    }

    /// Waits for the last evaluation, and reads it back with x changing fastest.
    pub fn values(&self) -> Result<Vec<f32>> {
        self.values.read(&self.gpu)
    }

    /// The same without waiting.
    pub fn values_later(&self) -> Result<Pending<Vec<f32>>> {
        self.values.read_later(&self.gpu)
    }

    pub(crate) fn record(&self, recorder: &mut Recorder<'_>) -> Result<()> {
        let inputs = Inputs::new()
            .uniform("grid", &self.grid)
            .buffer("ln_permutations", &self.permutations)
            .buffer("values", &self.values)
            .size("samples", self.values.len());
        recorder.run(&self.kernel, &inputs)
    }
}

impl std::fmt::Debug for NoiseField {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("NoiseField")
            .field("samples", &self.values.len())
            .finish_non_exhaustive()
    }
}
