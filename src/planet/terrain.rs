//! The slot `terrain`: the elevation at any place.

use glam::{DVec3, IVec4};

use super::{NOISE, TERRAIN, TerrainParameters, Variants, permutations};
use crate::gpu::{Buffer, Gpu, Inputs, Kernel, Readback, Recorder};
use crate::grammar::Random;
use crate::{Error, Result};

/// `SPHERE` of `shared/planet.wgsl`: three quarters of what an `i32` holds, leaving room for mountains.
pub const SPHERE: f64 = 1_610_612_736.0;

pub mod uniform {
    crate::gpu::shared_struct! {
        pub struct Planet {
            pub radius: f32,
            pub amplitude: f32,
            pub ocean: f32,
            pub continent_frequency: f32,
            pub mountain_frequency: f32,
            pub craters: f32,
            pub seed: u32,
        }
    }
}

/// The place in a direction from the centre.
pub fn place_of(direction: DVec3) -> IVec4 {
    (direction.normalize_or(DVec3::Y) * SPHERE)
        .round()
        .as_ivec3()
        .extend(0)
}

/// A planet's parameters and tables on the GPU, and a kernel that samples it.
pub struct Terrain {
    gpu: Gpu,
    pub shape: TerrainParameters,
    uniform: uniform::Planet,
    permutations: Buffer<u32>,
    sampler: Kernel,
}

impl Terrain {
    pub fn new(gpu: &Gpu, shape: &TerrainParameters, variants: Variants<'_>) -> Result<Self> {
        let uniform = uniform_for(shape);
        Ok(Self {
            gpu: gpu.clone(),
            shape: *shape,
            uniform,
            permutations: Buffer::from_slice(gpu, "permutations", &permutations(uniform.seed))?,
            sampler: Self::host(gpu, "planet/heights", variants)?,
        })
    }

    /// Compiles one of the engine's kernels around the chosen terrain and noise.
    pub fn host(gpu: &Gpu, name: &str, variants: Variants<'_>) -> Result<Kernel> {
        Kernel::hosting(
            gpu,
            name,
            &[(&NOISE, variants.noise), (&TERRAIN, variants.terrain)],
        )
    }

    pub(super) fn reshape(&mut self, shape: &TerrainParameters) {
        let uniform = uniform_for(shape);
        if uniform.seed != self.uniform.seed {
            self.permutations
                .write(&self.gpu, 0, &permutations(uniform.seed));
        }
        (self.shape, self.uniform) = (*shape, uniform);
    }

    pub fn bind<'a>(&'a self, inputs: Inputs<'a>) -> Inputs<'a> {
        inputs
            .uniform("planet", &self.uniform)
            .buffer("ln_permutations", &self.permutations)
    }

    pub fn record(
        &self,
        recorder: &mut Recorder<'_>,
        places: &Buffer<IVec4>,
        elevations: &Buffer<f32>,
    ) -> Result<()> {
        let inputs = self
            .bind(Inputs::new())
            .buffer("places", places)
            .buffer("elevations", elevations);
        recorder.run(&self.sampler, &inputs.size("samples", places.len()))
    }

    /// What the kernel returns, unclamped. Waits for the device.
    pub fn raw_elevations(&self, places: &[IVec4]) -> Result<Vec<f32>> {
        let elevations = Buffer::new(&self.gpu, "elevations", places.len())?;
        let mut recorder = Recorder::new(&self.gpu, "sample");
        self.record(
            &mut recorder,
            &Buffer::from_slice(&self.gpu, "places", places)?,
            &elevations,
        )?;
        recorder.submit()?;
        elevations.read(&self.gpu)
    }

    pub fn elevations(&self, places: &[IVec4]) -> Result<Vec<f32>> {
        clamped(self.raw_elevations(places)?)
    }
}

pub fn not_finite() -> Error {
    Error::Invalid(
        "the terrain is not finite everywhere; `linden kernel check` says where".to_owned(),
    )
}

fn clamped(elevations: Vec<f32>) -> Result<Vec<f32>> {
    let checked = elevations
        .into_iter()
        .map(|elevation| elevation.is_finite().then(|| elevation.clamp(-1.0, 1.0)));
    checked.collect::<Option<_>>().ok_or_else(not_finite)
}

fn uniform_for(shape: &TerrainParameters) -> uniform::Planet {
    uniform::Planet {
        radius: shape.radius as f32,
        amplitude: shape.amplitude as f32,
        ocean: shape.ocean as f32,
        continent_frequency: shape.continent_frequency as f32,
        mountain_frequency: shape.mountain_frequency as f32,
        craters: shape.craters as f32,
        // Octave i uses this plus i, so neighbouring seeds would otherwise share their octaves.
        seed: (Random::new(shape.seed, 0).unit() * 4e9) as u32,
    }
}

/// Follows the height of the ground under a moving camera, without waiting for it.
pub struct Ground {
    places: Buffer<IVec4>,
    elevations: Buffer<f32>,
    reading: Option<Readback<f32>>,
    previous: Option<DVec3>,
    /// From the planet's centre: the surface under the camera, and the highest on its way ahead.
    pub below: f64,
    pub ahead: f64,
}

impl Ground {
    /// Samples along the way that the camera would go in the next few frames, by when the answer is back.
    const PROBES: usize = 8;

    pub fn new(gpu: &Gpu, surface_radius: f64) -> Result<Self> {
        Ok(Self {
            places: Buffer::new(gpu, "ground probes", Self::PROBES)?,
            elevations: Buffer::new(gpu, "ground elevations", Self::PROBES)?,
            reading: None,
            previous: None,
            below: surface_radius,
            ahead: surface_radius,
        })
    }

    pub fn record(
        &mut self,
        recorder: &mut Recorder<'_>,
        terrain: &Terrain,
        position: DVec3,
    ) -> Result<()> {
        let motion = position - self.previous.replace(position).unwrap_or(position);
        if self.reading.is_none() {
            let places: [IVec4; Self::PROBES] =
                std::array::from_fn(|probe| place_of(position + motion * probe as f64 / 2.0));
            self.places.write(recorder.gpu(), 0, &places);
            terrain.record(recorder, &self.places, &self.elevations)?;
            self.reading = Some(recorder.read_later(&self.elevations)?);
        }
        Ok(())
    }

    pub fn collect(&mut self, shape: &TerrainParameters) -> Result<()> {
        if let Some(elevations) = Readback::take_arrived(&mut self.reading)? {
            let elevations = clamped(elevations)?;
            self.below = shape.surface_radius(elevations[0]);
            self.ahead = shape.surface_radius(elevations.into_iter().fold(-1.0, f32::max));
        }
        Ok(())
    }
}
