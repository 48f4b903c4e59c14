//! Changing a description as the viewer does, and saving it.

use std::path::Path;

use super::layer::Layer;
use super::{Choices, Params, SceneDescription, Settings};
use crate::Quality;
use crate::Result;
use crate::forest::PreparedSpecies;
use crate::planet::PlanetSettings;
use crate::settings::Fields;

impl SceneDescription {
    /// Whether the scene file or a call of `set` gives this key.
    pub(crate) fn has(&self, key: &str) -> bool {
        self.file.has(key) || self.overrides.has(key)
    }

    /// Leaves a key to the grammar or the default.
    pub(crate) fn unset(&mut self, key: &str) {
        let (is_planet, had_forest) = (self.shows_planet(), self.has_forest());
        [&mut self.file, &mut self.overrides]
            .into_iter()
            .for_each(|layer| layer.unset(key));
        if is_planet && !self.has("species") && !self.has("plant") {
            // With nothing left to grow, it is a bare planet.
            self.file.unset("forest");
            self.overrides.unset("forest");
        } else if had_forest && !self.has_forest() {
            self.file.set("forest.seed", "0").ok();
        }
        if is_planet && !self.shows_planet() {
            self.file.set("planet.seed", "0").ok();
        }
    }

    /// The keys that its trees are made from. One that is set to its default still hides a grammar's own.
    pub(crate) fn tree_keys(&self) -> impl PartialEq + use<> {
        let own = |layer: &Layer| ["species.", "plant."].map(|table| layer.renamed(table, table));
        self.has_forest()
            .then(|| [own(&self.file), own(&self.overrides)])
    }

    /// Its settings, with each species as `all_species` have it where the scene says nothing.
    pub(crate) fn settings_among(&self, all_species: &[PreparedSpecies]) -> Settings {
        let mut settings = self.own_settings();
        for prepared_species in all_species {
            if let Some((species, oldest)) = settings
                .species
                .get_mut(&prepared_species.name)
                .zip(prepared_species.variants.last())
            {
                species.plant = oldest.settings.clone();
            }
        }
        [&self.file, &self.overrides]
            .iter()
            .for_each(|layer| layer.apply(&mut settings));
        settings
    }

    /// Puts a planet in the place of the scene file's.
    pub(crate) fn set_planet(&mut self, planet: &PlanetSettings) -> Result<()> {
        // The budget stays with whoever opens the scene, unless it was given.
        let mut planet = PlanetSettings {
            attract: false,
            ..planet.clone()
        };
        planet.triangles.take_if(|budget| {
            !self.has("planet.triangles")
                && [Quality::Fast, Quality::Full]
                    .iter()
                    .any(|quality| quality.budget().planet_triangles == *budget)
        });
        [&mut self.file, &mut self.overrides]
            .into_iter()
            .for_each(|layer| layer.unset("planet"));
        let pairs = planet
            .fields()
            .into_iter()
            .filter_map(|field| Some((field.key, field.value.current()?.to_string())));
        pairs
            .into_iter()
            .try_for_each(|(key, value)| self.file.set(&key, &value))
    }

    /// Sets the key of each slot that these fill.
    pub(crate) fn choose(&mut self, kernels: &Choices) -> Result<()> {
        (kernels.chosen())
            .try_for_each(|(slot, _)| self.set(slot.key, &kernels.value(slot)).map(drop))
    }

    /// Sets the key of each of these parameters.
    pub(crate) fn tune(&mut self, params: &Params) -> Result<()> {
        (params.0.iter()).try_for_each(|(key, value)| {
            self.set(&format!("params.{key}"), &format!("{value:?}"))
                .map(drop)
        })
    }

    pub(crate) fn forget_edits(&mut self) {
        self.edited = None;
    }

    /// Opens another target, or this one afresh, with the same overrides.
    pub(crate) fn reopened(&self, target: &Path) -> Result<Self> {
        Ok(Self {
            overrides: self.overrides.clone(),
            derivation: self.derivation.clone(),
            ..Self::open(target)?
        })
    }

    /// Uses `text` in place of what the grammar's file holds.
    pub(crate) fn edit(&mut self, text: &str) -> Result<()> {
        self.edited = Some(self.grammar_source()?.with_text(text));
        Ok(())
    }

    /// Writes a scene file that opens as this does, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let text = self.to_scene(path.parent().unwrap_or(Path::new("")))?;
        crate::output::write_whole(path, |file| Ok(file.write_all(text.as_bytes())?))
    }

    /// The text of such a file in `folder`.
    pub(crate) fn to_scene(&self, folder: &Path) -> Result<String> {
        let mut layer = Layer::default();
        let is_unfiled = |name: &&String| {
            self.has(&format!("plants.{name}")) && !self.has(&format!("plants.{name}.grammar"))
        };
        if let Some(name) = self.grammars.keys().find(is_unfiled) {
            let cause = format!(
                "the grammar of the plant `{name}` is only in memory: write it to a file, and set `plants.{name}.grammar`"
            );
            return Err(crate::Error::Invalid(cause));
        }
        if let Some(grammar) = &self.grammar {
            let stem = Path::new(grammar.name()).file_stem().unwrap_or_default();
            let name = grammar
                .path()
                .map_or(stem.into(), |path| Path::new(".").join(path));
            layer.name_grammar(&name.to_string_lossy());
        }
        [&self.file, &self.overrides]
            .iter()
            .for_each(|other| layer.overlay(other));
        Ok(layer.to_scene(folder))
    }
}
