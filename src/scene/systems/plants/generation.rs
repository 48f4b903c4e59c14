//! The generations of a plant that a scene can show.

use super::kernels::PlantKernels;
use crate::commands::{Packing, Summary};
use crate::gpu::{Gpu, Recorder};
use crate::plant::{
    Body, Bounds, Forces, Packed, PendingBounds, PlantSettings, Sites, TurtleParameters,
};
use crate::scene::seasons::GrowthMode;
use crate::scene::settings::Settings;
use crate::{Plant, Result};

/// Growth by generation shows at most this many of them.
const MOST_SHOWN: u32 = 64;
/// The vigour that it takes to gain a generation.
pub const FOR_A_GENERATION: f64 = 80.0;

/// One generation on the GPU.
pub struct Generation {
    pub generations: u32,
    pub body: Body,
    /// Its bounds with no force on it as last measured, and the shape that a measurement was last begun for.
    pub bounds: Option<Bounds>,
    measured: Option<TurtleParameters>,
    pending_bounds: Option<PendingBounds>,
    /// Made when an emitter first needs them.
    pub sites: Option<Sites>,
}

impl Generation {
    pub fn new(
        gpu: &Gpu,
        generations: u32,
        packed: Packed,
        turtle: &crate::grammar::Turtle,
        settings: &PlantSettings,
    ) -> Result<Self> {
        let mut body = Body::upload(gpu, packed, turtle)?;
        body.reshape(settings)?;
        Ok(Self {
            generations,
            body,
            bounds: None,
            measured: None,
            pending_bounds: None,
            sites: None,
        })
    }

    pub fn summary(&self) -> &Summary {
        &self.body.form().summary
    }

    /// Evaluates it with no forces and starts a measurement, if the shape has changed. Returns whether it has.
    pub fn measure(
        &mut self,
        recorder: &mut Recorder<'_>,
        kernels: &PlantKernels,
        turtle: &str,
    ) -> Result<bool> {
        let shape = self.body.form().shape;
        if self.measured == Some(shape) {
            return Ok(false);
        }
        recorder.group("plant", |recorder| {
            self.pending_bounds = Some(match &mut self.body {
                Body::Flat(plant) => {
                    plant.set_forces(Forces::NONE);
                    kernels.turtles[turtle].record(recorder, plant)?;
                    kernels.flat()?.bounds_kernel.record(recorder, plant)?
                }
                Body::Graph(graph) => kernels.graph()?.measure.record_bounds(recorder, graph)?,
            });
            Ok(())
        })?;
        self.measured = Some(shape);
        Ok(true)
    }

    pub fn forget(&mut self) {
        (self.measured, self.pending_bounds) = (None, None);
        self.body.flat_mut().into_iter().for_each(Plant::invalidate);
    }

    /// Takes in the measurement if it has arrived, or once it has if there is a device to wait for.
    pub fn collect(&mut self, waiting_for: Option<&Gpu>) -> Result<()> {
        let Some(pending_bounds) = self.pending_bounds.take() else {
            return Ok(());
        };
        let bounds = match (waiting_for, pending_bounds.arrived()?) {
            (_, Some(bounds)) => bounds,
            (Some(gpu), None) => pending_bounds.wait(gpu)?,
            (None, None) => {
                self.pending_bounds = Some(pending_bounds);
                return Ok(());
            }
        };
        self.bounds = Some(bounds.with_size()?);
        Ok(())
    }
}

impl Settings {
    pub fn packing(&self) -> Packing {
        let is_aged = self.growth.mode == GrowthMode::Depth
            || self.year.exists()
            || self.plant.depth.is_some()
            || self.plant.ghosting > 0.0;
        Packing {
            lineage: is_aged
                || self
                    .emitters_in_use()
                    .iter()
                    .any(|(_, emitter)| emitter.comes_from_plant()),
            ..self.plant.packing()
        }
    }

    /// The other generations that growth, rain and confetti can bring, in order.
    pub fn other_generations(&self, full: u32) -> Vec<u32> {
        let [fewer, more] = self.weather.limits.map(|vigour| {
            if self.is_fed() {
                (vigour / FOR_A_GENERATION).trunc() as i32
            } else {
                0
            }
        });
        let mut all: Vec<u32> = (fewer.min(0)..=more.max(0))
            .filter_map(|gain| full.checked_add_signed(gain))
            .collect();
        if self.growth.mode == GrowthMode::Generation {
            all.extend((0..MOST_SHOWN.min(full)).map(|step| step * full / MOST_SHOWN.min(full)));
        }
        all.retain(|&generations| generations != full);
        all.sort_unstable();
        all.dedup();
        all
    }
}
