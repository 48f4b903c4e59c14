//! Every setting of a scene.

use std::collections::BTreeMap;

use crate::gpu::Slot;
use crate::plant::{CULL, PlantSettings, TURTLE};
use crate::render::{CameraSettings, LightSettings};
use crate::settings::{Field, Fields};

/// Every slot, with the key that chooses its variant.
pub const SLOTS: [(&Slot, &str); 2] = [(&TURTLE, "kernels.turtle"), (&CULL, "kernels.cull")];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub plant: PlantSettings,
    pub light: LightSettings,
    pub camera: CameraSettings,
    /// By key. An empty choice is left to the engine.
    kernels: BTreeMap<&'static str, String>,
}

impl Settings {
    /// The variant or file that has been chosen for a slot.
    pub fn kernel(&self, slot: &Slot) -> Option<&str> {
        let (_, key) = SLOTS.iter().find(|(known, _)| known.name == slot.name)?;
        self.kernels
            .get(key)
            .map(String::as_str)
            .filter(|choice| !choice.is_empty())
    }
}

impl Fields for Settings {
    fn fields(&mut self) -> Vec<Field<'_>> {
        for (_, key) in SLOTS {
            self.kernels.entry(key).or_default();
        }
        let kernels = self.kernels.iter_mut();
        let kernels = kernels
            .map(|(key, choice)| Field::path(key, choice, "a built-in variant, or a WGSL file"));
        let systems = [
            self.plant.fields(),
            self.light.fields(),
            self.camera.fields(),
        ];
        systems.into_iter().flatten().chain(kernels).collect()
    }
}
