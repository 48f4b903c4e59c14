//! Eight octaves of fractal noise at two million neighbouring points.

use linden::{Gpu, NoiseField};
use noise::{Fbm, MultiFractal, NoiseFn, Perlin};

use crate::Result;
use crate::duel::{Outcome, duel, ensure};

const SIDE: usize = 128;
const SAMPLES: usize = SIDE * SIDE * SIDE;
const SPACING: f32 = 0.02;

fn field(gpu: &Gpu, variant: &str) -> Result<NoiseField> {
    let field = NoiseField::new(gpu, variant, 0, [SIDE as u32; 3], SPACING)?;
    evaluate(gpu, &field)?;
    Ok(field)
}

fn evaluate(gpu: &Gpu, field: &NoiseField) -> Result<()> {
    field.evaluate()?;
    Ok(gpu.wait()?)
}

pub fn perlin(gpu: &Gpu) -> Result<Outcome> {
    let field = field(gpu, "perlin")?;
    let fbm = Fbm::<Perlin>::new(0).set_octaves(8).set_lacunarity(2.0);
    let point = |index: usize| {
        [index, index / SIDE, index / SIDE / SIDE].map(|at| f64::from((at % SIDE) as f32 * SPACING))
    };
    let peer = || {
        Ok((0..SAMPLES)
            .map(|index| fbm.get(point(index)) as f32)
            .collect::<Vec<_>>())
    };
    let mut pairs = field.values()?.into_iter().zip(peer()?);
    ensure(
        pairs.all(|(ours, theirs)| (ours - theirs).abs() <= 1e-4),
        "a value",
    )?;
    duel(7, || evaluate(gpu, &field), peer)
}

/// simdnoise has simplex noise, so the two can agree only on the amount of work.
#[cfg(target_arch = "x86_64")]
pub fn hash(gpu: &Gpu) -> Result<Outcome> {
    let field = field(gpu, "hash")?;
    let peer = || {
        let mut settings = simdnoise::NoiseBuilder::fbm_3d(SIDE, SIDE, SIDE);
        settings
            .with_freq(SPACING)
            .with_octaves(8)
            .with_lacunarity(2.0)
            .with_gain(0.5);
        Ok(settings.generate().0)
    };
    let is_noise = |values: Vec<f32>| {
        values.len() == SAMPLES
            && values.iter().all(|value| value.is_finite())
            && values[1] != values[2]
    };
    ensure(
        is_noise(field.values()?) && is_noise(peer()?),
        "the number of samples",
    )?;
    duel(21, || evaluate(gpu, &field), peer)
}
