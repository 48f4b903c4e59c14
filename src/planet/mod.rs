//! Planets: a mesh that kernels refine for the camera, from orbit to the ground.
//!
//! The mesh lives in a fixed pool, and changes a little in each frame:
//!
//! | how often | kernel | does |
//! |---|---|---|
//! | a frame | `planet/project` | finds every vertex relative to the camera |
//! | an iteration | the slot `lod` | splits and merges diamonds |
//! | an iteration | `planet/displace`, with the slots `terrain` and `noise` | raises the new vertices |
//! | an iteration | the slot `normals` | renews the normals around them |
//! | a frame | the slot `present` | eases vertices in and out, culls, and writes the indirect draw |

mod camera;
mod mesh;
mod noise;
mod pool;
mod scheme;
mod settings;
mod shadows;
mod slots;
mod terrain;
mod window;

pub use camera::PlanetCamera;
pub(crate) use camera::Pose;
pub use mesh::PlanetMesh;
pub use noise::NoiseField;
pub(crate) use noise::{NOISE, permutations};
pub(crate) use pool::{NONE, Pool, Shown, Status};
pub(crate) use scheme::{SCHEMES, Scheme};
pub(crate) use settings::{EARTH_RADIUS, PlanetSettings, TerrainParameters};
pub(crate) use shadows::{Relief, ReliefShadows};
pub(crate) use slots::{LOD, NORMALS, PRESENT, TERRAIN, Variants};
pub(crate) use terrain::{Ground, SPHERE, Terrain, place_of};
pub(crate) use window::{FaceWindow, WindowHeights};

use crate::gpu::{Gpu, Inputs, Kernel, Readback, Recorder};
use crate::{Error, Result};

/// How long a new vertex takes to reach its height.
const EASING_SECONDS: f64 = 0.35;

/// After a jump, a frame runs up to this many iterations.
const MOST_ITERATIONS: u32 = 6;

/// And this many while the mesh is behind a fast camera. More would only wait for vertices to ease.
const CATCH_UP_ITERATIONS: u32 = 2;

/// Settling gives up after this many. From nothing to the ground of Earth takes about 150.
const MOST_TO_SETTLE: u32 = 600;

/// A planet on a device: yours, if you wrap it with [`Gpu::from_device`].
///
/// Call [`update`](Self::update) in each frame, and draw its [`buffers`](Self::buffers).
/// `examples/own_engine.rs` does so with a pipeline of its own.
pub struct Planet {
    gpu: Gpu,
    pub(crate) terrain: Terrain,
    pub(crate) pool: Pool,
    kernels: Kernels,
    /// Whether to draw also what the camera cannot see.
    pub(crate) shows_whole: bool,
    needs_reset: bool,
    /// The last camera, and how many frames it has been still for.
    still: Option<(PlanetCamera, u32)>,
    /// The pool as it was a frame or two ago; and a newer reading, with how still the camera was.
    pub(crate) status: Status,
    reading: Option<(Readback<Status>, u32)>,
    pub(crate) is_settled: bool,
}

struct Kernels {
    project: Kernel,
    lod: Kernel,
    displace: Kernel,
    normals: Kernel,
    present: Kernel,
    /// In place of that, for a mesh that is looked at from elsewhere. It is compiled when it is first needed.
    whole: Option<Kernel>,
}

/// What to draw: triangles that are counter-clockwise from outside.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PlanetBuffers<'a> {
    /// Eight `f32` a vertex: the position in metres from the last update's camera, the elevation from
    /// -1 to 1, the normal, and the roughness of the ground in metres.
    pub vertices: &'a wgpu::Buffer,
    /// The `u32` indices of the triangles in view.
    pub indices: &'a wgpu::Buffer,
    /// For `draw_indexed_indirect`, at offset 0.
    pub arguments: &'a wgpu::Buffer,
}

impl Planet {
    pub(crate) fn with(
        gpu: &Gpu,
        shape: &TerrainParameters,
        variants: Variants<'_>,
    ) -> Result<Self> {
        let terrain = Terrain::new(gpu, shape, variants)?;
        Ok(Self {
            gpu: gpu.clone(),
            kernels: Kernels {
                project: Kernel::builtin(gpu, "planet/project")?,
                lod: LOD.load(gpu, variants.lod)?,
                displace: Terrain::host(gpu, "planet/displace", variants)?,
                normals: NORMALS.load(gpu, variants.normals)?,
                present: PRESENT.load(gpu, variants.present)?,
                whole: None,
            },
            terrain,
            pool: Pool::new(gpu, shape.triangles)?,
            shows_whole: false,
            needs_reset: true,
            still: None,
            status: Status::default(),
            reading: None,
            is_settled: false,
        })
    }

    /// Its radius in metres, at an elevation of 0.
    pub fn radius(&self) -> f64 {
        self.terrain.shape.radius
    }

    /// Submits one frame's refinement for this camera, and returns without waiting for it.
    /// `seconds` is the time since the last frame.
    pub fn update(&mut self, camera: &PlanetCamera, seconds: f64) -> Result<()> {
        camera.validate()?;
        let gpu = self.gpu.clone();
        gpu.poll()?;
        let mut recorder = Recorder::new(&gpu, "planet");
        self.record(&mut recorder, camera, seconds)?;
        recorder.submit()?;
        self.check_terrain()
    }

    /// Fails if the last reading showed a vertex whose elevation was not finite.
    pub(crate) fn check_terrain(&self) -> Result<()> {
        if self.status.faulty == 0 {
            Ok(())
        } else {
            Err(terrain::not_finite())
        }
    }

    /// Refines from scratch until nothing more changes, and waits for that. The mesh then depends
    /// only on the planet and the camera.
    pub fn settle(&mut self, camera: &PlanetCamera) -> Result<()> {
        const BATCH: u32 = 6;
        camera.validate()?;
        let gpu = self.gpu.clone();
        self.reset();
        for _ in 0..MOST_TO_SETTLE / BATCH {
            let mut recorder = Recorder::new(&gpu, "settle");
            self.refine(&mut recorder, camera, BATCH, 1.0)?;
            let reading = recorder.read_later(&self.pool.status)?;
            recorder.submit()?;
            self.status = reading.wait(&gpu)?[0];
            if self.status.unrest == 0 {
                break;
            }
        }
        (self.still, self.is_settled) = (Some((*camera, 0)), true);
        self.update(camera, f64::INFINITY)
    }

    /// The buffers that the last update filled.
    pub fn buffers(&self) -> PlanetBuffers<'_> {
        PlanetBuffers {
            vertices: self.pool.shown.raw(),
            indices: self.pool.indices.raw(),
            arguments: self.pool.arguments.raw(),
        }
    }

    /// The distance in metres from the centre to the ground or the sea, in a direction from the
    /// centre. It waits for the device.
    pub fn surface_radius(&self, direction: [f64; 3]) -> Result<f64> {
        let direction = glam::DVec3::from(direction)
            .try_normalize()
            .ok_or_else(|| Error::Invalid(format!("{direction:?} is not a direction")))?;
        let elevations = self.terrain.elevations(&[place_of(direction)])?;
        Ok(self.terrain.shape.surface_radius(elevations[0]))
    }

    /// Takes new parameters. The mesh starts again from its octahedron.
    pub(crate) fn reshape(&mut self, shape: &TerrainParameters) -> Result<()> {
        if shape.triangles != self.terrain.shape.triangles {
            self.pool = Pool::new(&self.gpu, shape.triangles)?;
        }
        self.terrain.reshape(shape);
        self.reset();
        Ok(())
    }

    pub(crate) fn reset(&mut self) {
        (self.needs_reset, self.still, self.reading, self.is_settled) = (true, None, None, false);
        self.status = Status::default();
    }

    /// Makes the next frame run the level-of-detail kernels, even for a still camera.
    pub(crate) fn disturb(&mut self) {
        self.is_settled = false;
    }

    pub(crate) fn collect(&mut self) -> Result<()> {
        if let Some((reading, still_frames)) = &self.reading
            && let Some(status) = reading.arrived()?
        {
            // It counts only if the camera has not moved since.
            let is_current = self
                .still
                .is_some_and(|(_, frames)| frames >= *still_frames);
            self.status = status[0];
            self.is_settled = self.status.unrest == 0 && is_current;
            self.reading = None;
        }
        Ok(())
    }

    pub(crate) fn record(
        &mut self,
        recorder: &mut Recorder<'_>,
        camera: &PlanetCamera,
        seconds: f64,
    ) -> Result<()> {
        self.collect()?;
        let previous = self.still.map(|(previous, _)| previous);
        let frames = self
            .still
            .filter(|(previous, _)| previous == camera)
            .map_or(0, |(_, frames)| frames.saturating_add(1));
        self.still = Some((*camera, frames));
        if frames == 0 {
            self.is_settled = false;
            // A reading that is on its way is of another camera.
            self.reading
                .iter_mut()
                .for_each(|(_, still_frames)| *still_frames = u32::MAX);
        }
        let has_jumped =
            previous.is_none_or(|previous| previous.is_far_from(camera, self.radius()));
        let is_behind = u64::from(self.status.unrest) > self.pool.triangle_count(&self.status) / 14;
        let iterations = if self.is_settled {
            0
        } else if has_jumped {
            MOST_ITERATIONS
        } else if is_behind {
            CATCH_UP_ITERATIONS
        } else {
            1
        };
        // After a jump there is nothing to keep steady.
        let easing = if has_jumped {
            1.0
        } else {
            (seconds.max(0.0) / EASING_SECONDS).min(1.0) as f32
        };
        self.refine(recorder, camera, iterations, easing)?;
        let lens = camera.lens(&self.terrain.shape, self.pool.slots(), easing);
        recorder.clear(&self.pool.arguments);
        if self.shows_whole && self.kernels.whole.is_none() {
            self.kernels.whole = Some(Kernel::builtin(&self.gpu, "planet/whole")?);
        }
        let whole = self.kernels.whole.as_ref().filter(|_| self.shows_whole);
        recorder.run(whole.unwrap_or(&self.kernels.present), &self.bind(&lens))?;
        if self.reading.is_none() && iterations > 0 {
            self.reading = Some((recorder.read_later(&self.pool.status)?, frames));
        }
        Ok(())
    }

    /// Records some iterations of splitting and merging.
    pub(crate) fn refine(
        &mut self,
        recorder: &mut Recorder<'_>,
        camera: &PlanetCamera,
        iterations: u32,
        easing: f32,
    ) -> Result<()> {
        let lens = camera.lens(&self.terrain.shape, self.pool.slots(), easing);
        let is_new = std::mem::take(&mut self.needs_reset);
        let inputs = self.bind(&lens);
        if is_new {
            self.pool.reset(&self.gpu);
            recorder.run(
                &self.kernels.displace,
                &inputs
                    .clone()
                    .size("base_slots", pool::BASE_SLOTS)
                    .size("work", 0),
            )?;
        }
        if iterations > 0 {
            recorder.run(&self.kernels.project, &inputs)?;
        }
        let inputs = inputs
            .size("base_slots", 0)
            .size("work", self.pool.slots().div_ceil(32));
        (0..iterations).try_for_each(|_| {
            recorder.run(&self.kernels.lod, &inputs)?;
            recorder.run(&self.kernels.displace, &inputs)?;
            recorder.run(&self.kernels.normals, &inputs)?;
            self.pool.forget_changes(recorder);
            Ok(())
        })
    }

    fn bind<'a>(&'a self, lens: &'a camera::Lens) -> Inputs<'a> {
        self.pool
            .bind(self.terrain.bind(Inputs::new()))
            .uniform("lens", lens)
            .size("lanes", self.gpu.lanes())
    }
}

impl std::fmt::Debug for Planet {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Planet")
            .field("shape", &self.terrain.shape)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests;
