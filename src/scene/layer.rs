//! Checked `key = value` pairs from one place: a scene file, a grammar, or the command line.

use std::path::Path;

use toml::Value as Toml;
use toml::de::{DeTable, DeValue};

use super::builtin::GRAMMARS;
use super::settings::Settings;
use crate::gpu::Slot;
use crate::settings::{Fields, Value};
use crate::source::{Source, Span, suggestion};
use crate::{Diagnostic, Error, Grammar, Result};

/// The version of the scene format that this release writes.
pub const VERSION: i64 = 1;

#[derive(Clone, Debug, Default)]
pub struct Layer(Vec<(&'static str, Toml)>);

/// Why a pair was refused.
struct Refusal {
    message: String,
    hint: Option<String>,
    blames_key: bool,
}

impl Layer {
    /// Reads a scene file. Its paths are relative to it.
    pub fn from_scene(source: &Source) -> Result<Self, Diagnostic> {
        let malformed = |error: toml::de::Error| {
            source.error(error.span().unwrap_or_default(), error.message())
        };
        let table = DeTable::parse(source.text())
            .map_err(malformed)?
            .into_inner();
        let mut pairs = Vec::new();
        flatten("", &table, &mut pairs);
        pairs.sort_by_key(|(_, span, _)| span.start);

        let version = pairs
            .iter()
            .position(|(key, ..)| key == "version")
            .map(|index| pairs.remove(index));
        let Some((.., version)) = version else {
            let error = source.whole_error("the scene file has no `version`");
            return Err(error.hint(format!("start it with `version = {VERSION}`")));
        };
        if convert(version).ok() != Some(Toml::Integer(VERSION)) {
            let message = format!("this release reads scene files of version {VERSION}");
            return Err(source.error(version.span(), message));
        }

        let mut layer = Self::default();
        // An empty table is enough to ask for a planet.
        if table.keys().any(|key| key.get_ref() == "planet") {
            layer.0.push(("planet.seed", 0.into()));
        }
        let folder = source.path().and_then(Path::parent);
        for (key, key_span, value) in pairs {
            let given = convert(value).map_err(malformed)?;
            layer.add(&key, given, folder).map_err(|refusal| {
                let span = if refusal.blames_key {
                    key_span
                } else {
                    value.span()
                };
                source.error(span, refusal.message).hints(refusal.hint)
            })?;
        }
        Ok(layer)
    }

    /// Reads a grammar's `#set` lines.
    pub fn from_grammar(grammar: &Grammar) -> Result<Self, Diagnostic> {
        let (source, mut layer) = (grammar.source(), Self::default());
        let seed = ("plant.seed", grammar.seed().to_string());
        for (key, value) in grammar.defaults().iter().chain([&seed]) {
            layer
                .set(key, value)
                .map_err(|error| source.whole_error(error.to_string()))?;
        }
        for span in grammar.scene_keys() {
            let text = source.text();
            let line = &text[span.start..text.ceil_char_boundary(span.end)];
            let error = |message: String| source.error(span.clone(), message);
            let (key, value) = line
                .split_once('=')
                .ok_or_else(|| error("expected `key = value`".to_owned()))?;
            if matches!(key.trim(), "plant.grammar" | "plant.entry")
                || key.trim().starts_with("kernels.")
            {
                return Err(error(format!(
                    "a grammar cannot set `{}`; a scene file can",
                    key.trim()
                )));
            }
            (layer.add(key.trim(), loosely(value), None))
                .map_err(|no| error(no.message).hints(no.hint))?;
        }
        Ok(layer)
    }

    /// Adds a pair from the command line or a program.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let refused = |Refusal { message, hint, .. }| {
            Error::Invalid(hint.map_or(message.clone(), |hint| format!("{message}; {hint}")))
        };
        // A file that is called 12 or true is still a file.
        let as_text = || Toml::from(value.trim());
        let added = self.add(key.trim(), loosely(value), None);
        added.or_else(|refusal| {
            self.add(key.trim(), as_text(), None)
                .map_err(|_| refused(refusal))
        })
    }

    pub fn unset(&mut self, key: &str) {
        self.0.retain(|(known, _)| *known != key);
    }

    /// Whether it sets this key, or any in the table of this name.
    pub fn has(&self, key: &str) -> bool {
        self.0.iter().any(|(known, _)| {
            known
                .strip_prefix(key)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        })
    }

    fn add(&mut self, key: &str, mut given: Toml, folder: Option<&Path>) -> Result<(), Refusal> {
        let mut trial = Settings::default();
        let mut fields = trial.fields();
        let Some(field) = fields.iter_mut().find(|field| field.key == key) else {
            return Err(unknown_key(
                key,
                &fields.iter().map(|field| field.key).collect::<Vec<_>>(),
            ));
        };
        if field.value.assign(&given).is_none() {
            return Err(Refusal {
                message: format!("`{key}` must be {}, not {given}", field.value.expected()),
                hint: None,
                blames_key: false,
            });
        }
        if let (Value::Path(name), Some(folder)) = (&field.value, folder) {
            let is_file = match key.starts_with("kernels.") {
                true => Slot::is_file(name),
                false => GRAMMARS.get(name).is_none() || folder.join(&**name).is_file(),
            };
            if is_file && !name.is_empty() {
                given = folder.join(&**name).to_string_lossy().as_ref().into();
            }
        }
        self.unset(key);
        self.0.push((field.key, given));
        Ok(())
    }

    pub fn apply(&self, settings: &mut Settings) {
        for mut field in settings.fields() {
            if let Some((_, given)) = self.0.iter().find(|(key, _)| *key == field.key) {
                field.value.assign(given);
            }
        }
    }
}

fn unknown_key(key: &str, known: &[&str]) -> Refusal {
    let last = |key: &str| key.rsplit('.').next().map(str::to_owned);
    let misplaced = || known.iter().find(|other| last(other) == last(key));
    let inside = || {
        known.iter().find(|other| {
            other
                .strip_prefix(key)
                .is_some_and(|rest| rest.starts_with('.'))
        })
    };
    let nearest = suggestion(key, known).or_else(|| {
        misplaced()
            .or_else(inside)
            .map(|other| format!("did you mean `{other}`?"))
    });
    Refusal {
        message: format!("there is no scene key `{key}`"),
        hint: Some(nearest.unwrap_or("`linden list --keys` shows them all".to_owned())),
        blames_key: true,
    }
}

type Spanned<'a> = toml::Spanned<DeValue<'a>>;

/// Lists the values in `table` by dotted key. The parser bounds the nesting.
fn flatten<'a, 'b>(
    prefix: &str,
    table: &'a DeTable<'b>,
    pairs: &mut Vec<(String, Span, &'a Spanned<'b>)>,
) {
    for (key, value) in table {
        let path = format!("{prefix}{}", key.get_ref());
        match value.get_ref() {
            DeValue::Table(inner) => flatten(&format!("{path}."), inner, pairs),
            _ => pairs.push((path, key.span(), value)),
        }
    }
}

fn convert(value: &Spanned<'_>) -> Result<Toml, toml::de::Error> {
    serde::Deserialize::deserialize(toml::de::ValueDeserializer::from(value.clone()))
}

/// A TOML value, or else a string that needs no quotes.
fn loosely(text: &str) -> Toml {
    let table = format!("value = {text}").parse::<toml::Table>().ok();
    let number = || text.trim().parse::<f64>().ok().map(Toml::from);
    (table
        .and_then(|mut table| table.remove("value"))
        .or_else(number))
    .unwrap_or_else(|| text.trim().into())
}
