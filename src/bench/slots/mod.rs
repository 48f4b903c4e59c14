//! Each slot's check and workloads.

mod cull;
mod definition;
mod field;
mod lod;
pub mod particles;
mod specimen;
pub mod turtle;

use super::Workload;
use crate::gpu::Slot;
use crate::scene::Choices;
pub use definition::Bench;

pub const BENCHES: [&Bench; crate::scene::SLOTS.len()] = [
    &turtle::BENCH,
    &cull::BENCH,
    &field::NOISE_BENCH,
    &field::TERRAIN_BENCH,
    &lod::BENCH,
    &particles::BENCH,
];

impl Bench {
    /// [`BENCHES`] is in the order of the slots.
    pub fn of(slot: &Slot) -> &'static Self {
        let place = BENCHES
            .iter()
            .position(|bench| bench.slot.name == slot.name);
        BENCHES[place.unwrap_or_default()]
    }

    pub fn workloads(&'static self) -> impl Iterator<Item = Workload> {
        self.inputs.iter().map(move |&(name, input)| Workload {
            name: format!("{}/{name}", self.slot.name),
            unit: self.unit,
            prepare: Box::new(move |gpu, sides: &[Choices]| {
                let variants: Vec<&str> = sides
                    .iter()
                    .map(|side| side.or_default(self.slot))
                    .collect();
                (self.job)(gpu, input, &variants)
            }),
        })
    }
}
