//! What to say of keys that are sound, but name a missing file or do nothing in their scene.

use std::path::PathBuf;

use super::seasons::GrowthMode;
use super::{SceneDescription, Settings};
use crate::settings::{Fields, Value};
use crate::source::Source;
use crate::{Diagnostic, Error, Result};

const FOR_ONE_PLANT: [&str; 6] = [
    "year",
    "vessel",
    "plant.height",
    "plant.depth",
    "sun.pull",
    "weather.confetti",
];
const FOR_A_MEADOW: [&str; 4] = [
    "forest.count",
    "forest.clearing",
    "forest.relief",
    "forest.alone",
];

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

    /// For a scene with a forest.
    pub(super) fn warn_of_idle_keys(&self, settings: &Settings, warn: &mut dyn FnMut(&Diagnostic)) {
        let mut tell = |message: String| {
            warn(
                &Source::new("the scene", "")
                    .whole_error(message)
                    .into_warning(),
            )
        };
        for key in FOR_ONE_PLANT.into_iter().filter(|key| self.has(key)) {
            tell(format!(
                "`{key}` is for a single plant, and does nothing in a forest"
            ));
        }
        for key in FOR_A_MEADOW
            .into_iter()
            .filter(|key| settings.has_planet && self.has(key))
        {
            tell(format!(
                "`{key}` does nothing on a planet, where `forest.density` and `forest.cover` place the trees"
            ));
        }
        for (name, species) in settings.species.iter() {
            if settings.growth.mode == GrowthMode::Generation && species.variants == 1 {
                tell(format!(
                    "`{name}` has no younger variants to grow through: raise `species.{name}.variants`"
                ));
            }
        }
    }
}
