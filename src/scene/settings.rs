//! Every setting of a scene.

use super::placed::PlacedPlant;
use super::seasons::{Growth, Weather, Wind, Year};
use crate::forest::{ForestSettings, Species};
use crate::gpu::Slot;
use crate::gpu::wgsl::Library;
use crate::particles::PARTICLES;
use crate::planet::{LOD, NOISE, PlanetSettings, TERRAIN, Variants};
use crate::plant::{CULL, PlantSettings, TURTLE};
use crate::props::{Polycylinder, Prop, Vessel};
use crate::render::{CameraSettings, LightSettings, PostSettings};
use crate::settings::{Field, Fields, Named, Table};
use crate::source::suggestion;
use crate::{Collider, Emitter, Error, Result};

/// Every slot. Listing one here gives it `--kernel`, its scene key and its picker in the viewer.
pub const SLOTS: [&Slot; 6] = [&TURTLE, &CULL, &NOISE, &TERRAIN, &LOD, &PARTICLES];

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

    /// Fills the slots that are left to the engine as `other` does.
    pub fn fall_back_on(&mut self, other: &Self) {
        for (own, other) in self
            .0
            .iter_mut()
            .zip(&other.0)
            .filter(|(own, _)| own.is_empty())
        {
            own.clone_from(other);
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
    pub post: PostSettings,
    pub growth: Growth,
    pub year: Year,
    pub wind: Wind,
    pub weather: Weather,
    pub vessel: Vessel,
    pub plants: Named<PlacedPlant>,
    pub emitters: Named<Emitter>,
    pub colliders: Named<Collider>,
    pub forest: ForestSettings,
    pub species: Named<Species>,
    pub props: Named<Prop>,
    pub polycylinders: Named<Polycylinder>,
    pub kernels: Choices,
    /// Whether `plant` is a plant at the site, and whether the scene has a `planet` table, and a `forest` or `species` one.
    pub has_plant: bool,
    pub has_planet: bool,
    pub has_forest: bool,
}

impl Settings {
    /// Gives a planet the quality's budget of triangles, unless it has its own.
    pub fn take_budget(&mut self, budget: &crate::render::Budget) {
        self.planet.triangles =
            (self.planet.triangles).or(self.has_planet.then_some(budget.planet_triangles));
    }

    /// Whether the scene's lengths are in sizes of its `plant`, and its emitters and weather are that plant's own.
    pub fn is_in_plant_units(&self) -> bool {
        self.has_plant && !self.has_planet
    }

    /// The metres in a unit of the scene's lengths. Those of `plants` are always metres.
    pub fn unit(&self) -> f64 {
        if self.is_in_plant_units() {
            PlacedPlant::DEFAULT_SIZE
        } else {
            1.0
        }
    }

    /// The tables whose entries the user names.
    pub fn tables(&mut self) -> [&mut dyn Table; 6] {
        [
            &mut self.plants,
            &mut self.emitters,
            &mut self.colliders,
            &mut self.species,
            &mut self.props,
            &mut self.polycylinders,
        ]
    }

    /// Adds the entry that a key such as `emitters.sparks.rate` is in. Returns whether there is one.
    pub fn make_room(&mut self, key: &str) -> bool {
        let mut parts = key.split('.');
        let table = parts
            .next()
            .and_then(|name| self.tables().into_iter().find(|table| table.name() == name));
        table
            .zip(parts.next().filter(|name| !name.is_empty()))
            .map(|(table, name)| table.mention(name))
            .is_some()
    }

    /// The defaults, with an entry called NAME in each table.
    pub fn specimen() -> Self {
        let mut settings = Self::default();
        settings
            .tables()
            .into_iter()
            .for_each(|table| table.mention("NAME"));
        settings
    }

    /// Finds every fault that shows without a device, besides those of the grammar.
    pub fn validate(&self, library: &Library) -> Result<()> {
        self.kernels.validate(library)?;
        self.surroundings().validate()?;
        self.props
            .iter()
            .try_for_each(|(name, prop)| prop.load(name).map(drop))?;
        self.emitters.iter().try_for_each(|(_, emitter)| {
            crate::particles::load_picture(&emitter.texture)?;
            crate::render::shader_module(library, &emitter.shader).map(drop)
        })
    }
}

impl Fields for Settings {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let kernels = SLOTS.iter().zip(&mut self.kernels.0);
        let kernels = kernels.map(|(slot, choice)| {
            Field::path(
                slot.key,
                choice,
                |name| !Library::is_file(name),
                "a built-in variant, or a WGSL file",
            )
        });
        let systems = [
            self.plant.fields(),
            self.planet.fields(),
            self.light.fields(),
            self.camera.fields(),
            self.post.fields(),
            self.growth.fields(),
            self.year.fields(),
            self.wind.fields(),
            self.weather.fields(),
            self.vessel.fields(),
            self.forest.fields(),
        ];
        let tables = [
            self.plants.fields(),
            self.emitters.fields(),
            self.colliders.fields(),
            self.species.fields(),
            self.props.fields(),
            self.polycylinders.fields(),
        ];
        systems
            .into_iter()
            .flatten()
            .chain(kernels)
            .chain(tables.into_iter().flatten())
            .collect()
    }
}
