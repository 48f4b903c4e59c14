//! What to show, before any of it is on a GPU.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::Ready;
use super::layer::Layer;
use super::plant::MOST_FED_MODULES;
use super::settings::Settings;
use crate::commands::Commands;
use crate::grammar::Turtle;
use crate::source::{GRAMMARS, SCENES, Source, hides_builtin, suggestion};
use crate::{Derivation, Diagnostic, Error, Grammar, Result, Word};

/// A scene's settings, from a built-in name, a scene file or a grammar file.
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
#[derive(Clone, Debug)]
pub struct SceneDescription {
    pub(super) file: Layer,
    pub(crate) overrides: Layer,
    /// The grammar, where that is what was opened.
    pub(super) grammar: Option<Source>,
    /// Text from the editor, which stands in for the grammar's file.
    pub(super) edited: Option<Source>,
    pub(super) derivation: Derivation,
}

/// All that a scene's CPU work yields.
pub(crate) struct Prepared {
    /// The entry's name, or the file's without its folder and extension.
    pub name: String,
    pub settings: Settings,
    pub grammar: Grammar,
    pub turtle: Turtle,
    pub commands: Commands,
    pub generations: u32,
    /// The other generations that the scene can come to show, in order.
    pub others: Vec<(u32, Commands)>,
    pub modules: usize,
    /// Why there is nothing to see, if so.
    pub blank: Option<Diagnostic>,
}

impl Prepared {
    pub fn drawable(mut self) -> Result<Self> {
        self.blank.take().map_or(Ok(self), |why| Err(why.into()))
    }
}

impl SceneDescription {
    /// Opens a built-in scene or grammar by name, a scene file (`.toml`), or a grammar file in any
    /// dialect. A file wins over a built-in of the same name.
    pub fn open(target: impl AsRef<Path>) -> Result<Self> {
        let target = target.as_ref();
        let is_scene_file = target
            .extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("toml"));
        let (file, grammar) = match builtin_name(target).and_then(|name| SCENES.get(name)) {
            Some(scene) => (Layer::from_scene(&scene)?, None),
            None if is_scene_file => (Layer::from_scene(&Source::read(target)?)?, None),
            None => (Layer::default(), Some(read_grammar(target)?)),
        };
        Ok(Self::of(file, grammar))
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
            overrides: Layer::default(),
            grammar,
            edited: None,
            derivation: Derivation::default(),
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
        Ok(self.layered(&Layer::from_grammar(grammar)?))
    }

    pub(crate) fn grammar_source(&self) -> Result<Source> {
        match (
            &self.edited,
            &*self.own_settings().plant.grammar,
            &self.grammar,
        ) {
            (Some(source), ..) | (_, "", Some(source)) => Ok(source.clone()),
            (_, "", None) if self.shows_planet() => Err(Error::Invalid(
                "the scene shows a planet, which has no grammar".to_owned(),
            )),
            (_, "", None) if self.has_forest() => Err(Error::Invalid(
                "the scene shows a forest, which has a grammar for each species; name one of those"
                    .to_owned(),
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
        let mut grammar = Grammar::from_source(self.grammar_source()?, entry.as_deref())?;
        let settings = self.settings_with(&grammar)?;
        if self.overrides.has("plant.seed") && !grammar.is_stochastic() {
            grammar.add_warning(super::advice::scene_warning(
                "the seed does nothing: the grammar has no random rule or number".to_owned(),
            ));
        }
        Ok((grammar, settings))
    }

    pub(crate) fn derive(&self, grammar: &Grammar, settings: &Settings) -> Result<Word> {
        let derivation = self.derivation.clone().seed(settings.plant.seed);
        grammar.derive(&match settings.plant.generations {
            Some(generations) => derivation.generations(generations),
            None => derivation,
        })
    }

    pub(crate) fn shows_plant(&self) -> bool {
        !self.shows_planet() && !self.has_forest()
    }

    pub(crate) fn has_forest(&self) -> bool {
        self.has("forest") || self.has("species")
    }

    pub(crate) fn shows_planet(&self) -> bool {
        self.file.has("planet")
    }

    /// Does the CPU work of either kind of scene. Warnings come first, as they often explain an error.
    pub(crate) fn ready(&self, warn: &mut dyn FnMut(&Diagnostic)) -> Result<Ready> {
        self.find_files()?;
        let mut own = self.own_settings();
        if self.shows_planet() && (self.has_forest() || !self.has("plant")) {
            own.planet.shape()?;
            // Whoever asks for a particular planet or place wants to see that one.
            own.planet.attract &= self.overrides.has("planet.attract")
                || !["planet", "camera", "kernels"]
                    .iter()
                    .any(|table| self.overrides.has(table));
            if let Some(table) = ["props", "polycylinders", "vessel", "colliders"]
                .into_iter()
                .find(|table| self.has(table))
            {
                return Err(Error::Invalid(format!(
                    "`{table}` cannot be placed on a planet"
                )));
            }
            self.advice(&own).iter().for_each(&mut *warn);
            let beds = self
                .has_forest()
                .then(|| self.beds(&own, warn))
                .transpose()?;
            return Ok(Ready::Planet(own.into(), beds));
        }
        if self.shows_planet() || self.overrides.has("planet") {
            return Err(Error::Invalid(
                "a scene shows either a plant or a planet, and this one has keys for both; a planet's plants are `species`"
                    .to_owned(),
            ));
        }
        if self.has_forest() {
            self.advice(&own).iter().for_each(&mut *warn);
            let beds = self.beds(&own, warn)?;
            return Ok(Ready::Forest(own.into(), beds));
        }
        let (grammar, settings) = self.resolve()?;
        let advice = self.advice(&settings);
        grammar.warnings().iter().chain(&advice).for_each(warn);
        Ok(Ready::Plant(
            self.prepare_resolved(grammar, settings)?.drawable()?.into(),
        ))
    }

    /// Rewrites the grammar and packs the word. Needs no GPU.
    pub(crate) fn prepare(&self) -> Result<Prepared> {
        let (grammar, settings) = self.resolve()?;
        self.prepare_resolved(grammar, settings)?.drawable()
    }

    /// Those that draw nothing are left out, and so are later ones that would be too large.
    fn other_generations(
        &self,
        grammar: &Grammar,
        settings: &Settings,
        full: u32,
    ) -> Result<Vec<(u32, Commands)>> {
        let mut others = Vec::new();
        for generations in settings.other_generations(full) {
            let mut derivation = self
                .derivation
                .clone()
                .seed(settings.plant.seed)
                .generations(generations);
            if generations > full {
                let packing = settings.packing();
                derivation = derivation
                    .max_symbols(MOST_FED_MODULES / u64::from(packing.smoothness * packing.copies));
            }
            let word = match grammar.derive(&derivation) {
                Err(_) if generations > full => break,
                word => word?,
            };
            let commands = Commands::pack_as(&word, settings.packing())?;
            others.extend(
                emptiness(grammar, &word, &commands)
                    .is_none()
                    .then_some((generations, commands)),
            );
        }
        self.derivation.check_cancelled().map(|()| others)
    }

    pub(crate) fn prepare_resolved(
        &self,
        grammar: Grammar,
        settings: Settings,
    ) -> Result<Prepared> {
        let word = self.derive(&grammar, &settings)?;
        self.derivation.check_cancelled()?;
        let commands = Commands::pack_as(&word, settings.packing())?;
        let others = self.other_generations(&grammar, &settings, word.generations())?;
        let blank = emptiness(&grammar, &word, &commands);
        let stem = Path::new(grammar.source().name())
            .file_stem()
            .unwrap_or_default();
        Ok(Prepared {
            name: Some(settings.plant.entry.clone())
                .filter(|entry| !entry.is_empty())
                .unwrap_or(stem.to_string_lossy().into_owned()),
            settings,
            grammar,
            turtle: word.turtle().clone(),
            commands,
            generations: word.generations(),
            others,
            modules: word.len(),
            blank,
        })
    }
}

/// Why there would be nothing to see, if so.
pub(super) fn emptiness(grammar: &Grammar, word: &Word, commands: &Commands) -> Option<Diagnostic> {
    if commands.is_blank() {
        return Some(grammar.draws_nothing(word));
    }
    let is_all_segments = commands.leaves == 0 && commands.surfaces.anchors.is_empty();
    (is_all_segments && commands.girth.mean_length == 0.0).then(|| {
        grammar
            .source()
            .whole_error("the grammar draws nothing: every segment has length 0")
    })
}

fn builtin_name(target: &Path) -> Option<&str> {
    target.to_str().filter(|_| !hides_builtin(target))
}

fn read_grammar(target: &Path) -> Result<Source> {
    if let Some(builtin) = builtin_name(target).and_then(|name| GRAMMARS.get(name)) {
        return Ok(builtin);
    }
    if target.extension().is_none() && !target.exists() {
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
