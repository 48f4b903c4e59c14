//! The tables `kernels` and `params`: what fills each slot, and the values of its parameters.

use crate::cover::GRASS;
use crate::fire::FIRE;
use crate::forest::{PLACE, SELECT};
use crate::gpu::wgsl::{Library, Parameter, Values};
use crate::gpu::{Gpu, Slot};
use crate::particles::{PARTICLES, QUADS, SORT};
use crate::planet::{LOD, NOISE, NORMALS, PRESENT, TERRAIN, Variants};
use crate::plant::{CULL, EXPAND, SKYLIGHT, SWAY, TURTLE};
use crate::render::POST;
use crate::settings::{self, Field, Fields, Value};
use crate::skin::MESH;
use crate::sky::{CLOUDS, SKY};
use crate::source::suggestion;
use crate::{Diagnostic, Error, Result};

/// Every slot. Listing one here gives it `--kernel`, its scene key and its picker in the viewer.
pub const SLOTS: [&Slot; 21] = [
    &TURTLE, &SWAY, &CULL, &EXPAND, &SKYLIGHT, &NOISE, &TERRAIN, &LOD, &NORMALS, &PRESENT, &PLACE,
    &SELECT, &FIRE, &GRASS, &SKY, &CLOUDS, &PARTICLES, &QUADS, &SORT, &POST, &MESH,
];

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

/// A variant or a file for each of [`SLOTS`], or for a chain several. A slot with none is left to the engine.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices([Vec<String>; SLOTS.len()]);

fn place_of(slot: &Slot) -> usize {
    SLOTS
        .iter()
        .position(|known| known.name == slot.name)
        .unwrap_or_default()
}

impl Choices {
    pub fn all(&self, slot: &Slot) -> &[String] {
        &self.0[place_of(slot)]
    }

    pub fn all_mut(&mut self, slot: &Slot) -> &mut Vec<String> {
        &mut self.0[place_of(slot)]
    }

    pub fn get(&self, slot: &Slot) -> Option<&str> {
        self.all(slot).first().map(String::as_str)
    }

    pub fn or_default(&self, slot: &Slot) -> &str {
        self.get(slot).unwrap_or(slot.default)
    }

    /// The same for a slot whose default goes by the adapter.
    pub fn on(&self, slot: &Slot, gpu: &Gpu) -> &str {
        self.get(slot).unwrap_or(slot.suited_to(gpu))
    }

    pub fn for_planet(&self) -> Variants<'_> {
        let [noise, terrain, lod, normals, present] =
            [&NOISE, &TERRAIN, &LOD, &NORMALS, &PRESENT].map(|slot| self.or_default(slot));
        Variants {
            noise,
            terrain,
            lod,
            normals,
            present,
        }
    }

    /// Finds every fault in them that shows without a device or values for their parameters.
    pub fn validate(&self, library: &Library) -> Result<()> {
        self.chosen()
            .try_for_each(|(slot, choice)| slot.validate(library, choice))
    }

    /// Fills a slot with this alone.
    pub fn set(&mut self, slot: &Slot, choice: &str) {
        *self.all_mut(slot) = vec![choice.to_owned()];
        self.all_mut(slot).retain(|choice| !choice.is_empty());
    }

    /// The same, except that a chain grows by it.
    pub fn add(&mut self, slot: &Slot, choice: &str) {
        match slot.is_chain && !choice.is_empty() {
            true => self.all_mut(slot).push(choice.to_owned()),
            false => self.set(slot, choice),
        }
    }

    /// Puts a choice in the place of another, or adds it if that is not there.
    pub fn replace(&mut self, slot: &Slot, former: &str, choice: &str) {
        match self.all_mut(slot).iter_mut().find(|known| *known == former) {
            Some(known) => *known = choice.to_owned(),
            None => self.add(slot, choice),
        }
    }

    /// Fills a slot from the value of its scene key.
    pub fn assign(&mut self, slot: &Slot, value: &str) -> Result<()> {
        settings::set(self, slot.key, value)
    }

    /// That value, as TOML.
    pub fn value(&self, slot: &Slot) -> String {
        match slot.is_chain {
            true => toml::Value::from(self.all(slot).to_vec()).to_string(),
            false => toml::Value::from(self.get(slot).unwrap_or_default()).to_string(),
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
        let all = SLOTS.into_iter().zip(&self.0);
        all.flat_map(|(slot, choices)| choices.iter().map(move |choice| (slot, &**choice)))
    }
}

impl Fields for Choices {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let field = |(slot, choices): (&&Slot, _)| {
            let help = match slot.is_chain {
                true => "built-in variants or WGSL files, which run in turn",
                false => "a built-in variant, or a WGSL file",
            };
            Field::paths(
                slot.key,
                choices,
                (slot.is_chain, |name| !Library::is_file(name)),
                help,
            )
        };
        SLOTS.iter().zip(&mut self.0).map(field).collect()
    }
}

/// Only a kernel knows its parameters' names and ranges, so any are taken here.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Params(pub Values);

impl Params {
    /// Adds an entry for a key such as `params.particles.swirl`. Returns whether it is one.
    pub fn make_room(&mut self, key: &str) -> bool {
        let is_key = matches!(key.split('.').collect::<Vec<_>>()[..], ["params", slot, name] if slot_named(slot).is_ok() && !name.is_empty());
        if is_key {
            self.0.entry(key["params.".len()..].to_owned()).or_default();
        }
        is_key
    }

    /// A warning for each value that none of these parameters takes.
    pub fn unused(&self, declared: &[Parameter]) -> Vec<Diagnostic> {
        let keys: Vec<String> = declared
            .iter()
            .map(|own| format!("params.{}", own.key()))
            .collect();
        let given = self.0.keys().map(|key| format!("params.{key}"));
        let warning = |key: String| {
            Diagnostic::of_scene(format!(
                "`{key}` does nothing: no kernel in use has that param or override"
            ))
            .hints(suggestion(&key, &keys))
        };
        given
            .filter(|key| !keys.contains(key))
            .map(warning)
            .collect()
    }
}

impl Fields for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let field = |(key, value): (&String, _)| Field {
            key: format!("params.{key}").into(),
            help: "a `//@ param` or an `override` of the kernels in that slot",
            value: Value::Real(value),
        };
        self.0.iter_mut().map(field).collect()
    }
}
