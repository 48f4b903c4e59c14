//! What to say of keys that are sound, but name a missing file or do nothing in their scene.

use std::path::PathBuf;

use super::seasons::GrowthMode;
use super::{PreparedPlant, SceneDescription, Settings};
use crate::cover::GRASS;
use crate::fire::FIRE;
use crate::forest::{PLACE, SELECT};
use crate::gpu::Slot;
use crate::particles::{PARTICLES, QUADS, SORT, Season, uniform};
use crate::planet::{LOD, NOISE, NORMALS, PRESENT, TERRAIN};
use crate::plant::{CULL, EXPAND, SKYLIGHT, SWAY, TURTLE};
use crate::platform::files;
use crate::settings::Fields;
use crate::sky::{CLOUDS, SKY};
use crate::{Diagnostic, Emitter, Error, Result};

/// Keys, the scenes in which they do nothing, and the rest of the sentence that says so.
type IdleKeys = (&'static str, fn(&Settings) -> bool, &'static str);

const IDLE_KEYS: [IdleKeys; 20] = [
    (
        "camera.heading camera.pitch",
        |scene| !scene.has_planet && scene.camera.altitude.is_none(),
        "does nothing for a camera that circles over level ground; `camera.longitude` and `camera.latitude` turn that",
    ),
    (
        "camera.flight camera.zoom camera.dive",
        |scene| scene.camera.altitude.is_some(),
        "does nothing for a camera that has a `camera.altitude`",
    ),
    (
        "plant.burning plant.height plant.depth plant.path sun.pull camera.dive",
        |scene| scene.plant_names().count() == 0,
        "is for a single plant or for `plants`, and does nothing in a forest or a scene without them",
    ),
    (
        "vessel",
        |scene| !scene.has_plant,
        "is for a single plant, and does nothing in a forest or for `plants`, which each have their own",
    ),
    (
        "sun.distance weather.confetti",
        |scene| !scene.is_in_plant_units(),
        "is for a single plant on level ground, and does nothing in a forest or a scene without one",
    ),
    (
        "fire fires",
        |scene| !scene.has_forest,
        "does nothing without a forest; `year.fire` burns a single plant",
    ),
    (
        "fire",
        |scene| scene.has_forest && !scene.has_wildfire(),
        "does nothing until one of `fires`, a `year.fire` or a click in the viewer lights the forest",
    ),
    (
        "year",
        |scene| {
            !(scene.has_forest || scene.has_planet && scene.is_fertile())
                && scene.plant_names().count() == 0
        },
        "does nothing in a scene with no plants",
    ),
    (
        "year.fire",
        |scene| {
            !scene.has_forest
                && scene.has_planet
                && scene.is_fertile()
                && scene.plant_names().count() == 0
        },
        "has nothing to burn on a planet with no plants",
    ),
    (
        "plant.evergreen plant.blossom plant.leaf.summer",
        |scene| !scene.year.exists() && scene.plants.iter().count() == 0,
        "does nothing without a `year`",
    ),
    (
        "growth",
        |scene| !scene.has_forest && scene.plant_names().count() == 0,
        "does nothing in a scene with no plants",
    ),
    (
        "forest.count forest.relief forest.alone",
        |scene| scene.has_planet,
        "does nothing on a planet, where `forest.density` and `forest.cover` place the trees",
    ),
    (
        "sky.zenith sky.horizon sky.clouds sky.haze sky.stars ground.colour ground.meadow ground.relief studio",
        |scene| scene.has_planet,
        "does nothing on a planet, whose sky and ground are in the `planet` table",
    ),
    (
        "ground.grass ground.grass_height ground.undergrowth ground.stones sky.drift sky.moon",
        Settings::is_studio,
        "does nothing in a studio, which `ground.meadow = 0` asks for",
    ),
    (
        "ground.grass ground.grass_height ground.undergrowth",
        |scene| !scene.is_fertile(),
        "does nothing on a planet where nothing grows; a forest or the scheme `earth` makes it fertile",
    ),
    (
        "sky.moon",
        |scene| !scene.has_planet && !scene.is_studio() && scene.light.painted_share(1.0) > 0.0,
        "does nothing in a sky that `sky.zenith` or `sky.horizon` paints",
    ),
    (
        "ground.grass_height",
        |scene| scene.cover.grass == 0.0,
        "does nothing while `ground.grass` is 0",
    ),
    (
        "plant.leaf.shape",
        |scene| !scene.plant.leaf_texture.is_empty(),
        "does nothing for a leaf that has a `plant.leaf.texture`",
    ),
    (
        "sky.drift",
        |scene| !scene.is_studio() && !scene.has_clouds(),
        "does nothing in a sky with no clouds",
    ),
    (
        "forest.cover forest.fringe",
        |scene| !scene.has_planet,
        "does nothing without a planet",
    ),
];

impl SceneDescription {
    /// Each key that names a file, with the file.
    pub(crate) fn files(&self) -> Vec<(String, PathBuf)> {
        let mut settings = self.own_settings();
        let mut files = Vec::new();
        for mut field in settings.fields() {
            let own = field
                .value
                .paths()
                .into_iter()
                .filter(|(_, is_builtin)| !is_builtin);
            files.extend(own.map(|(name, _)| (field.key.to_string(), PathBuf::from(&*name))));
        }
        files
    }

    /// A name with no extension may be a mistyped built-in, and is left to whatever reads it.
    pub(crate) fn find_files(&self) -> Result<()> {
        for (key, path) in self.files() {
            if let (Some(_), Err(cause)) = (path.extension(), files::find(&path)) {
                let cause = std::io::Error::new(cause.kind(), format!("{cause}; `{key}` names it"));
                return Err(Error::Read { path, cause });
            }
        }
        Ok(())
    }

    /// A warning for each key, kernel and emitter that does nothing in the scene of these settings.
    pub(crate) fn advice(&self, settings: &Settings) -> Vec<Diagnostic> {
        let has_own_years =
            (settings.plants.iter()).any(|(name, _)| self.has(&format!("plants.{name}.year")));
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
            let (name, lack) = (slot.name, settings.lack_for(slot, has_own_years)?);
            Some(format!(
                "`{name}={choice}` does nothing: the scene has {lack}"
            ))
        });
        let emitters = settings.emitters.iter().filter_map(|(name, emitter)| {
            let reason = settings.why_silent(name, emitter, has_own_years)?;
            Some(format!("the emitter `{name}` never emits: {reason}"))
        });
        let late = settings.fires.iter().filter_map(|(name, fire)| {
            let spreading = settings.fire_spans().1.filter(|&spreading| fire.start >= spreading)?;
            Some(format!("`fires.{name}` is never lit: in a `year.fire` this long, its `start` must be under {spreading:.1}"))
        });
        let is_empty = !settings.has_planet
            && !settings.has_forest
            && !settings.has_placed_things()
            && settings.emitters_in_use().is_empty();
        let empty = is_empty.then(|| "the scene holds nothing: give it a `plant.grammar`, `plants`, `props`, `emitters`, `species` or a `planet`".to_owned());
        let all = keys
            .chain(species)
            .chain(kernels)
            .chain(emitters)
            .chain(late)
            .chain(empty);
        all.map(Diagnostic::of_scene).collect()
    }
}

impl Settings {
    /// A warning for what does nothing to any of these living plants.
    pub(super) fn advice_for(&self, plants: &[PreparedPlant]) -> Vec<Diagnostic> {
        let Some(first) = plants.first() else {
            return Vec::new();
        };
        let chosen = |slot: &Slot| Some(format!("{}={}", slot.name, self.kernels.get(slot)?));
        let has_graph = plants
            .iter()
            .any(|plant| plant.route.is_graph(&plant.settings));
        let for_graphs = chosen(&EXPAND)
            .into_iter()
            .chain(self.camera.dive.map(|_| "camera.dive".to_owned()));
        let why = first.route.choose(&first.settings).1;
        let on_flat = for_graphs
            .filter(|_| !has_graph)
            .map(|what| format!("`{what}` does nothing: the plant is no graph, because {why}"));
        let has_flat = plants
            .iter()
            .any(|plant| !plant.route.is_graph(&plant.settings));
        let for_words = [chosen(&TURTLE).filter(|_| !self.has_forest), chosen(&CULL)];
        let on_graph = (for_words.into_iter().flatten().filter(|_| !has_flat))
            .map(|what| format!("`{what}` does nothing: the plant is a graph, because {why}"));
        let is_calm = plants
            .iter()
            .all(|plant| plant.settings.wind.intensity == 0.0);
        let in_calm = chosen(&SWAY)
            .filter(|_| is_calm)
            .map(|what| format!("`{what}` does nothing: there is no `wind.intensity`"));
        on_flat
            .chain(on_graph)
            .chain(in_calm)
            .map(Diagnostic::of_scene)
            .collect()
    }

    /// What the scene would need for a slot to run, if it leaves that idle.
    fn lack_for(&self, slot: &Slot, has_own_years: bool) -> Option<&'static str> {
        let has_plants = self.plant_names().count() > 0;
        let has_emitters = self.emitters.iter().count() + self.emitters_in_use().len() > 0
            || has_plants && (self.year.exists() || has_own_years);
        let needs = [
            (&TURTLE, has_plants || self.has_forest, "no plants"),
            (
                &CULL,
                has_plants,
                "no living plant, and a forest culls its own trees",
            ),
            (&NOISE, self.has_planet, "no planet"),
            (&TERRAIN, self.has_planet, "no planet"),
            (&LOD, self.has_planet, "no planet"),
            (&NORMALS, self.has_planet, "no planet"),
            (&PRESENT, self.has_planet, "no planet"),
            (&SKYLIGHT, has_plants, "no living plant"),
            (&SWAY, has_plants, "no living plant"),
            (&EXPAND, has_plants, "no living plant"),
            (&PLACE, self.has_forest, "no forest"),
            (&SELECT, self.has_forest, "no forest"),
            (&FIRE, self.has_wildfire(), "no wildfire"),
            (
                &GRASS,
                self.cover.needs_grass() && !self.is_studio(),
                "no grass and no stones",
            ),
            (
                &SKY,
                self.has_planet || !self.is_studio() && self.light.painted_share(1.0) == 0.0,
                "a painted sky or a studio",
            ),
            (&CLOUDS, self.has_clouds() && !self.is_studio(), "no clouds"),
            (&PARTICLES, has_emitters, "no emitters"),
            (&QUADS, has_emitters, "no emitters"),
            (
                &SORT,
                has_emitters || self.has_forest && self.year.exists() || self.has_wildfire(),
                "no emitters",
            ),
        ];
        let (_, is_met, lack) = needs.into_iter().find(|(own, ..)| own.name == slot.name)?;
        (!is_met).then_some(lack)
    }

    /// Why one of the scene's own emitters never emits, unless it does or is turned off.
    fn why_silent(&self, name: &str, given: &Emitter, has_own_years: bool) -> Option<String> {
        if !given.enabled || !given.plant.is_empty() || has_own_years && given.season != Season::Any
        {
            return None;
        }
        let in_use = self.emitters_in_use();
        let Some((_, emitter)) = in_use.iter().find(|(known, _)| known == name) else {
            return Some(
                "a built-in emitter of this name waits for `weather.rain`, `weather.confetti` or `weather.snow`, \
                 with `rain`, `confetti` and `cloud` for a single plant, and `shower` and `flurry` for any other scene"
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
