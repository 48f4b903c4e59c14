//! What to say of keys that are sound, but name a missing file or do nothing in their scene.

use std::path::PathBuf;

use super::seasons::GrowthMode;
use super::{SceneDescription, Settings};
use crate::gpu::Slot;
use crate::particles::{PARTICLES, Season, uniform};
use crate::planet::{LOD, NOISE, TERRAIN};
use crate::plant::{CULL, TURTLE};
use crate::settings::{Fields, Value};
use crate::source::Source;
use crate::{Diagnostic, Emitter, Error, Result};

/// Keys, the scenes in which they do nothing, and the rest of the sentence that says so.
type IdleKeys = (&'static str, fn(&Settings) -> bool, &'static str);

const IDLE_KEYS: [IdleKeys; 8] = [
    (
        "year vessel plant.height plant.depth sun.pull sun.distance weather.confetti",
        |scene| scene.has_forest,
        "is for a single plant, and does nothing in a forest",
    ),
    (
        "year growth sun.pull sun.distance weather.confetti",
        |scene| scene.has_planet && !scene.has_forest,
        "does nothing on a planet with no plants",
    ),
    (
        "forest.count forest.clearing forest.relief forest.alone",
        |scene| scene.has_planet,
        "does nothing on a planet, where `forest.density` and `forest.cover` place the trees",
    ),
    (
        "sky ground studio",
        |scene| scene.has_planet,
        "does nothing on a planet, whose sky and ground are in the `planet` table",
    ),
    (
        "camera.shift",
        |scene| scene.has_planet,
        "does nothing on a planet, where `camera.latitude` and `camera.longitude` place the camera",
    ),
    (
        "camera.flight forest.cover",
        |scene| !scene.has_planet,
        "does nothing without a planet",
    ),
    (
        "camera.altitude",
        |scene| !scene.has_planet && !scene.has_forest,
        "does nothing for a single plant, which the camera circles",
    ),
    (
        "camera.heading camera.pitch",
        |scene| !scene.has_planet && (!scene.has_forest || scene.camera.altitude.is_none()),
        "does nothing for a camera that circles; `camera.longitude` and `camera.latitude` turn that",
    ),
];

/// A warning that is about no one file.
pub(crate) fn scene_warning(message: String) -> Diagnostic {
    Source::new("the scene", "")
        .whole_error(message)
        .into_warning()
}

impl SceneDescription {
    /// Each key that names a file, with the file.
    pub(crate) fn files(&self) -> Vec<(String, PathBuf)> {
        let mut settings = self.own_settings();
        let named = settings
            .fields()
            .into_iter()
            .filter_map(|field| match field.value {
                Value::Path(name, is_builtin) if !name.is_empty() && !is_builtin(name) => {
                    Some((field.key.into_owned(), PathBuf::from(&*name)))
                }
                _ => None,
            });
        named.collect()
    }

    /// A name with no extension may be a mistyped built-in, and is left to whatever reads it.
    pub(crate) fn find_files(&self) -> Result<()> {
        for (key, path) in self.files() {
            if let (Some(_), Err(cause)) = (path.extension(), path.metadata()) {
                let cause = std::io::Error::new(cause.kind(), format!("{cause}; `{key}` names it"));
                return Err(Error::Read { path, cause });
            }
        }
        Ok(())
    }

    /// A warning for each key, kernel and emitter that does nothing in the scene of these settings.
    pub(crate) fn advice(&self, settings: &Settings) -> Vec<Diagnostic> {
        let keys = IDLE_KEYS
            .iter()
            .filter(|(_, applies, _)| applies(settings))
            .flat_map(|(keys, _, rest)| keys.split(' ').map(move |key| (key, rest)))
            .filter(|(key, _)| self.has(key))
            .map(|(key, rest)| format!("`{key}` {rest}"));
        let species = (settings.species.iter())
            .filter(|(_, species)| settings.growth.mode == GrowthMode::Generation && species.variants == 1)
            .map(|(name, _)| {
                format!("`{name}` has no younger variants to grow through: raise `species.{name}.variants`")
            });
        let kernels = settings.kernels.chosen().filter_map(|(slot, choice)| {
            let (name, lack) = (slot.name, settings.lack_for(slot)?);
            Some(format!(
                "`{name}={choice}` does nothing: the scene has {lack}"
            ))
        });
        let emitters = settings.emitters.iter().filter_map(|(name, emitter)| {
            let reason = settings.why_silent(name, emitter)?;
            Some(format!("the emitter `{name}` never emits: {reason}"))
        });
        let all = keys.chain(species).chain(kernels).chain(emitters);
        all.map(scene_warning).collect()
    }
}

impl Settings {
    fn emitters_of_scene(&self) -> Vec<(String, Emitter)> {
        self.emitters_in_use(self.has_forest || self.has_planet)
    }

    /// What the scene would need for a slot to run, if it leaves that idle.
    fn lack_for(&self, slot: &Slot) -> Option<&'static str> {
        let is_one_plant = !self.has_planet && !self.has_forest;
        let needs = [
            (&TURTLE, is_one_plant || self.has_forest, "no plants"),
            (
                &CULL,
                is_one_plant,
                "no single plant, and a forest culls its own trees",
            ),
            (&NOISE, self.has_planet, "no planet"),
            (&TERRAIN, self.has_planet, "no planet"),
            (&LOD, self.has_planet, "no planet"),
            (
                &PARTICLES,
                !self.emitters_of_scene().is_empty(),
                "no emitters",
            ),
        ];
        let (_, is_met, lack) = needs.into_iter().find(|(own, ..)| own.name == slot.name)?;
        (!is_met).then_some(lack)
    }

    /// Why one of the scene's own emitters never emits, unless it does or is turned off.
    fn why_silent(&self, name: &str, given: &Emitter) -> Option<String> {
        if !given.enabled {
            return None;
        }
        let in_use = self.emitters_of_scene();
        let Some((_, emitter)) = in_use.iter().find(|(known, _)| known == name) else {
            return Some(
                "a built-in emitter of this name waits for `weather.rain`, `weather.confetti` or `weather.snow`, \
                 with `shower` and `flurry` for a forest or a planet and the rest for a plant"
                    .to_owned(),
            );
        };
        if emitter.season != Season::Any && !self.year.has(emitter.season) {
            let season = format!("{:?}", emitter.season).to_lowercase();
            return Some(format!(
                "it waits for a season that the year lacks; set `year.{season}`, or `emitters.{name}.season = \"any\"`"
            ));
        }
        (uniform::Emitter::new(emitter, &self.surroundings()).births_a_turn() == 0).then(|| {
            "its `burst`, and its `rate` over its `duration`, come to no particle".to_owned()
        })
    }
}
