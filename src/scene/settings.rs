//! Every setting of a scene.

use crate::gpu::Slot;
use crate::gpu::wgsl::Library;
use crate::planet::{LOD, NOISE, PlanetSettings, TERRAIN, Variants};
use crate::plant::{CULL, PlantSettings, TURTLE};
use crate::render::{CameraSettings, LightSettings};
use crate::settings::{Field, Fields};
use crate::source::suggestion;
use crate::{Error, Result};

/// Every slot. Listing one here gives it `--kernel`, its scene key and its picker in the viewer.
pub const SLOTS: [&Slot; 5] = [&TURTLE, &CULL, &NOISE, &TERRAIN, &LOD];

pub fn slot_named(name: &str) -> Result<&'static Slot> {
    SLOTS
        .into_iter()
        .find(|slot| slot.name == name)
        .ok_or_else(|| {
            let names = SLOTS.map(|slot| slot.name);
            let way_out =
                suggestion(name, names).unwrap_or(format!("the slots are {}", names.join(", ")));
            Error::Invalid(format!("there is no slot `{name}`; {way_out}"))
        })
}

/// A variant or a file for each of [`SLOTS`]. An empty choice is left to the engine.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices([String; SLOTS.len()]);

impl Choices {
    pub fn get(&self, slot: &Slot) -> Option<&str> {
        self.chosen()
            .find(|(known, _)| known.name == slot.name)
            .map(|(_, choice)| choice)
    }

    pub fn or_default(&self, slot: &Slot) -> &str {
        self.get(slot).unwrap_or(slot.default)
    }

    pub fn for_planet(&self) -> Variants<'_> {
        let [noise, terrain, lod] = [&NOISE, &TERRAIN, &LOD].map(|slot| self.or_default(slot));
        Variants {
            noise,
            terrain,
            lod,
        }
    }

    /// Finds every fault in them that shows without a device.
    pub fn validate(&self, library: &Library) -> Result<()> {
        self.chosen()
            .try_for_each(|(slot, choice)| slot.validate(library, choice))
    }

    pub fn set(&mut self, slot: &Slot, choice: &str) {
        for (_, stored) in SLOTS
            .iter()
            .zip(&mut self.0)
            .filter(|(known, _)| known.name == slot.name)
        {
            choice.clone_into(stored);
        }
    }

    pub fn chosen(&self) -> impl Iterator<Item = (&'static Slot, &str)> {
        let all = SLOTS.into_iter().zip(self.0.iter().map(String::as_str));
        all.filter(|(_, choice)| !choice.is_empty())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub plant: PlantSettings,
    pub planet: PlanetSettings,
    pub light: LightSettings,
    pub camera: CameraSettings,
    pub kernels: Choices,
}

impl Settings {
    /// A scene file that gives this planet. The budget is left to whoever opens it.
    pub fn planet_scene(&self) -> String {
        let mut settings = self.clone();
        (settings.planet.attract, settings.planet.triangles) = (false, None);
        let fields = settings
            .fields()
            .into_iter()
            .filter(|field| !field.key.starts_with("plant."));
        let lines = fields
            .filter_map(|field| Some(format!("{} = {}\n", field.key, field.value.current()?)));
        std::iter::once("version = 1\n".to_owned())
            .chain(lines)
            .collect()
    }
}

impl Fields for Settings {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let kernels = SLOTS.iter().zip(&mut self.kernels.0);
        let kernels = kernels.map(|(slot, choice)| {
            Field::path(slot.key, choice, "a built-in variant, or a WGSL file")
        });
        let systems = [
            self.plant.fields(),
            self.planet.fields(),
            self.light.fields(),
            self.camera.fields(),
        ];
        systems.into_iter().flatten().chain(kernels).collect()
    }
}
