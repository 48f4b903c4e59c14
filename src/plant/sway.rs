//! The slot `sway`: from the frames at rest to those in the wind.

use glam::{DVec3, Vec3};

use super::page::Frame;
use super::{Forces, ModelTransform, Plant};
use crate::gpu::{Buffer, Gpu, Inputs, Kernel, Recorder, Slot};
use crate::{Error, Result};

pub const SWAY: Slot = Slot {
    name: "sway",
    key: "kernels.sway",
    summary: "bends a plant in the wind, from its shape at rest",
    default: "scan",
    sizes: &["commands", "lanes"],
    freedoms: &["deviates"],
    ..Slot::PLAIN
};

/// A page's frames with no wind, and how far each may move.
pub(super) struct AtRest {
    frames: Buffer<Frame>,
    rooms: Buffer<u32>,
}

/// A compiled variant of the wind's kernel. One serves any number of plants.
///
/// ```
/// use linden::{Derivation, Gpu, GpuOptions, Grammar, Plant, SwayKernel, TurtleKernel};
///
/// let gpu = Gpu::new(&GpuOptions::default())?;
/// let word = Grammar::parse("reed", "axiom: FFFF")?.derive(&Derivation::default())?;
/// let mut plant = Plant::new(&gpu, &word)?;
/// TurtleKernel::load(&gpu, "scan")?.evaluate(&mut plant)?;
/// SwayKernel::load(&gpu, "scan")?.evaluate(&mut plant, [2.0, 0.0], [0.3, 0.0, 0.0])?;
/// assert!(plant.segments()?[3].end[0] > 0.1);
/// # Ok::<(), linden::Error>(())
/// ```
pub struct SwayKernel {
    kernel: Kernel,
    keep: Kernel,
    rooms: Kernel,
    roots: Kernel,
}

impl SwayKernel {
    /// Compiles `scan`, or the WGSL file at a path.
    pub fn load(gpu: &Gpu, variant_or_file: &str) -> Result<Self> {
        Ok(Self {
            kernel: SWAY.load(gpu, variant_or_file)?,
            keep: Kernel::builtin(gpu, "plant/rest")?,
            rooms: Kernel::builtin(gpu, "plant/rooms")?,
            roots: Kernel::builtin(gpu, "plant/roots")?,
        })
    }

    /// Submits the work of bending a plant from the shape that a turtle last gave it, and returns without waiting.
    ///
    /// The wind has an x and a z, and a length of 1 is a fresh breeze. The phases, in turns, are those of the sway along
    /// it, the sway across it, and the flutter of leaves. The plant stands on a floor at y = 0.
    pub fn evaluate(&self, plant: &mut Plant, wind: [f64; 2], phases: [f64; 3]) -> Result<()> {
        let (wind, phases) = (DVec3::new(wind[0], 0.0, wind[1]), DVec3::from(phases));
        if !(wind.length() <= 10.0 && phases.is_finite()) {
            return Err(Error::Invalid(format!(
                "a wind has an intensity of at most 10 and finite phases, not {} and {phases}",
                wind.length()
            )));
        }
        let calm = Forces {
            span: plant.form.span(),
            act: 1,
            ..Forces::NONE
        };
        let radians: Vec3 = (phases.fract() * std::f64::consts::TAU).as_vec3();
        let forces = calm.in_wind(wind.as_vec3(), 1.0, radians);
        (self.kernel).submit_alone(&plant.gpu.clone(), |recorder| {
            self.record(recorder, plant, forces)
        })
    }

    /// Whether it means to bend otherwise than its twin.
    pub(crate) fn deviates(&self) -> bool {
        self.kernel.deviates()
    }

    pub(crate) fn record(
        &self,
        recorder: &mut Recorder<'_>,
        plant: &mut Plant,
        forces: Forces,
    ) -> Result<()> {
        plant.check_evaluated()?;
        self.record_rest(recorder, plant, forces)?;
        for (page, at_rest) in plant.pages.iter().zip(&plant.at_rest) {
            page.roots
                .record(recorder, &self.roots, &plant.pages, &page.frames)?;
            let earlier = |page: usize| &plant.at_rest[page].frames;
            page.roots
                .record_from(recorder, &self.roots, earlier, &at_rest.frames)?;
            let inputs = Inputs::new()
                .buffer("ln_rest", &at_rest.frames)
                .buffer("ln_rooms", &at_rest.rooms);
            page.run(
                recorder,
                &self.kernel,
                &ModelTransform::under(forces),
                &inputs,
            )?;
        }
        plant
            .pages
            .iter_mut()
            .for_each(|page| page.is_swayed = true);
        (plant.surfaces.iter()).try_for_each(|surfaces| {
            surfaces.record(recorder, &self.roots, &plant.pages, &plant.facets)
        })
    }

    /// Keeps the frames if a turtle wrote them last, and finds their room if they or what is around them have changed.
    pub(crate) fn record_rest(
        &self,
        recorder: &mut Recorder<'_>,
        plant: &mut Plant,
        forces: Forces,
    ) -> Result<()> {
        for page in &plant.pages[plant.at_rest.len()..] {
            plant.at_rest.push(AtRest {
                frames: Buffer::new(&plant.gpu, "frames at rest", page.frames.len())?,
                rooms: Buffer::new(&plant.gpu, "rooms", page.frames.len())?,
            });
        }
        let former = plant.wind.replace(forces);
        if former.is_some_and(|former| former.calm() == forces.calm()) {
            return Ok(());
        }
        for (page, at_rest) in plant.pages.iter().zip(&plant.at_rest) {
            let inputs = Inputs::new()
                .buffer("rest", &at_rest.frames)
                .buffer("rooms", &at_rest.rooms)
                .size("frames", page.frames.len());
            if former.is_none() {
                page.run(
                    recorder,
                    &self.keep,
                    &ModelTransform::under(forces),
                    &inputs,
                )?;
            }
            recorder.clear(&at_rest.rooms);
            page.run(
                recorder,
                &self.rooms,
                &ModelTransform::under(forces),
                &inputs,
            )?;
        }
        Ok(())
    }
}

impl Plant {
    /// Whether its frames are as a sway kernel would leave them under these forces.
    pub(crate) fn is_swayed_by(&self, forces: Forces) -> bool {
        self.wind.unwrap_or(forces.calm()) == forces
    }
}

impl std::fmt::Debug for SwayKernel {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let file = self.kernel.module().root().name();
        f.debug_tuple("SwayKernel").field(&file).finish()
    }
}
