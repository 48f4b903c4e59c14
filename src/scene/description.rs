//! What to show, before any of it is on a GPU.

use std::path::Path;

use super::builtin::{GRAMMARS, SCENES};
use super::layer::Layer;
use super::settings::Settings;
use crate::commands::Commands;
use crate::grammar::Turtle;
use crate::source::{Source, suggestion};
use crate::{Derivation, Diagnostic, Error, Grammar, Result, Word};

/// A scene's settings, from a built-in name, a scene file or a grammar file.
///
/// A key takes its value from the first of these that has one: [`set`](Self::set), the scene file,
/// the grammar's `#set` lines, the default.
#[derive(Clone, Debug)]
pub struct SceneDescription {
    file: Layer,
    overrides: Layer,
    /// The grammar, where that is what was opened.
    grammar: Option<Source>,
    derivation: Derivation,
}

/// All that a scene's CPU work yields.
pub(crate) struct Prepared {
    pub settings: Settings,
    pub grammar: Grammar,
    pub turtle: Turtle,
    pub commands: Commands,
    pub generations: u32,
    pub modules: usize,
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
        Ok(Self {
            file,
            overrides: Layer::default(),
            grammar,
            derivation: Derivation::default(),
        })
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

    /// Reads the grammar, and puts the layers of settings together.
    pub(crate) fn resolve(&self) -> Result<(Grammar, Settings)> {
        let layered = |base: &Layer| {
            let mut settings = Settings::default();
            [base, &self.file, &self.overrides]
                .iter()
                .for_each(|layer| layer.apply(&mut settings));
            settings
        };
        let source = match (&*layered(&Layer::default()).plant.grammar, &self.grammar) {
            ("", Some(source)) => source.clone(),
            ("", None) => {
                return Err(Error::Invalid(
                    "the scene shows nothing: give it a `plant.grammar`".to_owned(),
                ));
            }
            (named, _) => read_grammar(Path::new(named))?,
        };
        let grammar = Grammar::from_source(source)?;
        let settings = layered(&Layer::from_grammar(&grammar)?);
        Ok((grammar, settings))
    }

    pub(crate) fn derive(&self, grammar: &Grammar, settings: &Settings) -> Result<Word> {
        let derivation = self.derivation.clone().seed(settings.plant.seed);
        grammar.derive(&match settings.plant.generations {
            Some(generations) => derivation.generations(generations),
            None => derivation,
        })
    }

    /// Rewrites the grammar and packs the word. Needs no GPU.
    pub(crate) fn prepare(&self) -> Result<Prepared> {
        let (grammar, settings) = self.resolve()?;
        self.prepare_resolved(grammar, settings)
    }

    pub(crate) fn prepare_resolved(
        &self,
        grammar: Grammar,
        settings: Settings,
    ) -> Result<Prepared> {
        let word = self.derive(&grammar, &settings)?;
        let commands = Commands::pack(&word)?;
        if let Some(error) = emptiness(&grammar, &word, &commands) {
            return Err(error.into());
        }
        Ok(Prepared {
            settings,
            grammar,
            turtle: word.turtle().clone(),
            commands,
            generations: word.generations(),
            modules: word.len(),
        })
    }
}

/// Why there would be nothing to see, if so.
fn emptiness(grammar: &Grammar, word: &Word, commands: &Commands) -> Option<Diagnostic> {
    match (commands.segments, commands.leaves) {
        (0, 0) => Some(grammar.draws_nothing(word)),
        (_, 0) if commands.girth.mean_length == 0.0 => Some(
            grammar
                .source()
                .whole_error("the grammar draws nothing: every segment has length 0"),
        ),
        _ => None,
    }
}

fn builtin_name(target: &Path) -> Option<&str> {
    target.to_str().filter(|_| !target.is_file())
}

fn read_grammar(target: &Path) -> Result<Source> {
    if let Some(builtin) = builtin_name(target).and_then(|name| GRAMMARS.get(name)) {
        return Ok(builtin);
    }
    let is_bare_name = target.extension().is_none() && target.components().count() <= 1;
    if is_bare_name && !target.exists() {
        let name = target.to_string_lossy();
        let near = suggestion(&name, SCENES.names().into_iter().chain(GRAMMARS.names()));
        let way_out = near.unwrap_or("`linden list` shows what is built in".to_owned());
        return Err(Error::Invalid(format!(
            "`{name}` is neither a file nor a built-in name; {way_out}"
        )));
    }
    Source::read(target)
}
