//! What to show, before any of it is on a GPU.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::layer::Layer;
use super::settings::Settings;
use crate::platform::files;
use crate::source::{GRAMMARS, SCENES, Source, hides_builtin, suggestion};
use crate::{Derivation, Error, Grammar, Result, Word};

/// A scene's settings, from a built-in name, a scene file, a grammar file or a string. The default is a bare meadow.
///
/// A key takes its value from the first of these that has one: [`set`](Self::set), the scene file,
/// the grammar's `#set` lines, the default.
///
/// ```
/// let mut description = linden::SceneDescription::open("birch")?;
/// description.set("wind.intensity", "2")?.set("year.fire", "10")?;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("burning.toml");
/// description.save(&path)?;
/// assert!(std::fs::read_to_string(&path).unwrap().contains("year.fire = 10"));
/// # Ok::<(), linden::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SceneDescription {
    pub(super) file: Layer,
    pub(crate) overrides: Layer,
    /// The grammar, where that is what was opened.
    pub(super) grammar: Option<Source>,
    /// Text from the editor, which stands in for the grammar's file.
    pub(super) edited: Option<Source>,
    /// The grammars that a program has given for placed plants, by the plants' names.
    pub(super) grammars: BTreeMap<String, Grammar>,
    pub(super) derivation: Derivation,
}

impl SceneDescription {
    /// Opens a built-in scene or grammar by name, a scene file (`.toml`), or a grammar file in any
    /// dialect. A file wins over a built-in of the same name.
    pub fn open(target: impl AsRef<Path>) -> Result<Self> {
        let target = target.as_ref();
        let (file, grammar) = match builtin_name(target).and_then(|name| SCENES.get(name)) {
            Some(scene) => (Layer::from_scene(&scene)?, None),
            None if is_scene_file(target) => (Layer::from_scene(&Source::read(target)?)?, None),
            None => (Layer::default(), Some(read_grammar(target)?)),
        };
        Ok(Self::of(file, grammar))
    }

    /// Reads the text of a scene file. Its paths are relative to the working folder.
    ///
    /// ```
    /// let garden = linden::SceneDescription::parse(
    ///     "version = 1
    ///      plants.oak.position = [-6, 0, 0]
    ///      plants.birch = { position = [6, 0, 0], size = 12, wind.intensity = 1 }
    ///      props.bench = {}",
    /// )?;
    /// # Ok::<(), linden::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        Ok(Self::of(
            Layer::from_scene(&Source::new("the scene", text))?,
            None,
        ))
    }

    /// Places a living plant of a grammar that is in memory, as `plants.NAME` does for a file.
    ///
    /// ```
    /// use linden::{Grammar, SceneDescription};
    ///
    /// let weed = Grammar::parse("weed", "n: 4\nangle: 25\naxiom: F\nF -> F[+F]F[-F]F")?;
    /// let mut description = SceneDescription::default();
    /// description.add_plant("weed", &weed, [2.0, 0.0, 0.0], 1.5)?.set("plants.weed.heading", "40")?;
    /// # Ok::<(), linden::Error>(())
    /// ```
    pub fn add_plant(
        &mut self,
        name: &str,
        grammar: &Grammar,
        position: [f64; 3],
        size: f64,
    ) -> Result<&mut Self> {
        self.set(&format!("plants.{name}.position"), &format!("{position:?}"))?;
        self.set(&format!("plants.{name}.size"), &format!("{size:?}"))?;
        self.unset(&format!("plants.{name}.grammar"));
        self.grammars.insert(name.to_owned(), grammar.clone());
        Ok(self)
    }

    /// A built-in scene, whatever files there are.
    pub(crate) fn builtin(name: &str) -> Result<Self> {
        let source = SCENES
            .get(name)
            .ok_or_else(|| Error::Invalid(format!("there is no built-in scene `{name}`")))?;
        Ok(Self::of(Layer::from_scene(&source)?, None))
    }

    fn of(file: Layer, grammar: Option<Source>) -> Self {
        Self {
            file,
            grammar,
            ..Self::default()
        }
    }

    /// Sets any key of a scene file. The value is written as in TOML; text needs no quotes.
    pub fn set(&mut self, key: &str, value: &str) -> Result<&mut Self> {
        self.overrides.set(key, value).map(|()| self)
    }

    /// Refuses a grammar whose word would have more modules than this.
    pub fn max_symbols(&mut self, max_symbols: u64) -> &mut Self {
        self.derivation = self.derivation.clone().max_symbols(max_symbols);
        self
    }

    pub(crate) fn cancelled_by(mut self, flag: Arc<AtomicBool>) -> Self {
        self.derivation = self.derivation.cancelled_by(flag);
        self
    }

    fn layered(&self, base: &Layer) -> Settings {
        let mut settings = Settings::default();
        [base, &self.file, &self.overrides]
            .iter()
            .for_each(|layer| layer.apply(&mut settings));
        Settings {
            has_plant: self.shows_plant(),
            has_planet: self.shows_planet(),
            has_forest: self.has_forest(),
            ..settings
        }
    }

    /// The settings that are known before the grammar is read.
    pub(crate) fn own_settings(&self) -> Settings {
        self.layered(&Layer::default())
    }

    pub(crate) fn settings_with(&self, grammar: &Grammar) -> Result<Settings> {
        let mut own = Layer::from_grammar(grammar)?;
        // A scene that colours the leaves means that for its summer too.
        if ["colour", "tint", "texture"]
            .iter()
            .any(|key| self.has(&format!("plant.leaf.{key}")))
        {
            own.unset("plant.leaf.summer");
        }
        Ok(self.layered(&own))
    }

    pub(crate) fn grammar_source(&self) -> Result<Source> {
        match (
            &self.edited,
            &*self.own_settings().plant.grammar,
            &self.grammar,
        ) {
            (Some(source), ..) | (_, "", Some(source)) => Ok(source.clone()),
            (_, "", None) if self.shows_planet() => Err(Error::Invalid(
                "the scene shows a planet, which has no grammar; `plant.grammar` puts a plant on it".to_owned(),
            )),
            (_, "", None) if self.has_forest() => Err(Error::Invalid(
                "the scene shows a forest, which has a grammar for each species; name one of those"
                    .to_owned(),
            )),
            (_, "", None) if self.has("plants") => Err(Error::Invalid(
                "the scene has a grammar for each of its `plants`; name one of those".to_owned(),
            )),
            (_, "", None) => Err(Error::Invalid(
                "the scene has no grammar: give it a `plant.grammar`".to_owned(),
            )),
            (_, named, _) => GRAMMARS
                .get(named)
                .map_or_else(|| read_grammar(Path::new(named)), Ok),
        }
    }

    /// The entries of the grammar's file, if it is one of Fractint's.
    pub(crate) fn entries(&self) -> Result<Vec<String>> {
        Ok(Grammar::entries(&self.grammar_source()?))
    }

    /// For the viewer, which steps through entries and need not be told one.
    pub(crate) fn default_to_first_entry(&mut self) -> Result<()> {
        if !self.shows_plant() {
            return Ok(());
        }
        match self.entries()?.first() {
            Some(first) if self.own_settings().plant.entry.is_empty() => {
                self.overrides.set("plant.entry", first)
            }
            _ => Ok(()),
        }
    }

    /// Reads the grammar, and puts the layers of settings together.
    pub(crate) fn resolve(&self) -> Result<(Grammar, Settings)> {
        let entry = Some(self.own_settings().plant.entry).filter(|entry| !entry.is_empty());
        let mut grammar = Grammar::from_source(
            self.grammar_source()?,
            entry.as_deref(),
            self.own_settings().plant.dialect,
        )?;
        let settings = self.settings_with(&grammar)?;
        if self.overrides.has("plant.seed") && !grammar.is_stochastic() {
            grammar.add_warning(crate::Diagnostic::of_scene(
                "the seed does nothing: the grammar has no random rule or number".to_owned(),
            ));
        }
        Ok((grammar, settings))
    }

    pub(crate) fn derive(&self, grammar: &Grammar, settings: &Settings) -> Result<Word> {
        grammar.derive(&self.derivation_for(settings))
    }

    pub(crate) fn derivation_for(&self, settings: &Settings) -> Derivation {
        let derivation = self
            .derivation
            .clone()
            .seed(settings.plant.seed)
            .degrees(settings.plant.angles);
        match settings.plant.generations {
            Some(generations) => derivation.fractional_generations(generations),
            None => derivation,
        }
    }

    /// Whether `plant` is a plant at the site. In a forest, or among `plants` if it has no grammar, it holds defaults.
    pub(crate) fn shows_plant(&self) -> bool {
        let has_grammar = self.grammar.is_some() || self.has("plant.grammar");
        !self.has_forest() && (has_grammar || self.has("plant") && !self.has("plants"))
    }

    pub(crate) fn has_forest(&self) -> bool {
        self.has("forest") || self.has("species")
    }

    pub(crate) fn shows_planet(&self) -> bool {
        self.has("planet")
    }
}

pub fn is_scene_file(path: &Path) -> bool {
    (path.extension()).is_some_and(|end| end.eq_ignore_ascii_case("toml"))
}

fn builtin_name(target: &Path) -> Option<&str> {
    target.to_str().filter(|_| !hides_builtin(target))
}

fn read_grammar(target: &Path) -> Result<Source> {
    if let Some(builtin) = builtin_name(target).and_then(|name| GRAMMARS.get(name)) {
        return Ok(builtin);
    }
    if target.extension().is_none() && !files::exists(target) {
        let (name, last) = (target.display(), target.file_name().unwrap_or_default());
        let near = suggestion(
            &last.to_string_lossy(),
            SCENES.names().into_iter().chain(GRAMMARS.names()),
        );
        let way_out = near.unwrap_or("`linden list` shows what is built in".to_owned());
        return Err(Error::Invalid(format!(
            "`{name}` is neither a file nor a built-in name; {way_out}"
        )));
    }
    Source::read(target)
}
