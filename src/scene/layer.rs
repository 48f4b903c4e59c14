//! Checked `key = value` pairs from one place: a scene file, a grammar, or the command line.

use std::path::Path;

use toml::Value as Toml;
use toml::de::{DeTable, DeValue};

use super::choices::slot_named;
use super::settings::Settings;
use crate::platform::files;
use crate::settings::{Fields, find, loosely};
use crate::source::{Source, Span, hides_builtin};
use crate::{Diagnostic, Error, Grammar, Result};

/// The version of the scene format that this release writes.
pub const VERSION: i64 = 1;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layer(Vec<(String, Toml)>);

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
        // An empty table is enough to ask for a planet or a forest.
        if table.keys().any(|key| key.get_ref() == "planet") {
            layer.0.push(("planet.seed".to_owned(), 0.into()));
        }
        if table.keys().any(|key| key.get_ref() == "forest") {
            layer.0.push(("forest.seed".to_owned(), 0.into()));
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
            if matches!(
                key.trim(),
                "plant.grammar" | "plant.entry" | "plant.leaf.texture"
            ) || key.trim().starts_with("kernels.")
                || [".shader", ".kernel", ".model", ".grammar", ".bark_texture"]
                    .iter()
                    .any(|end| key.trim().ends_with(end))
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
        let here = Some(Path::new(""));
        let added = self.add(key.trim(), loosely(value), here);
        added.or_else(|refusal| {
            self.add(key.trim(), as_text(), here)
                .map_err(|_| refused(refusal))
        })
    }

    /// Names a grammar. A built-in's name means that one, whatever files there are.
    pub fn name_grammar(&mut self, name: &str) {
        self.unset("plant.grammar");
        self.0.push(("plant.grammar".to_owned(), name.into()));
    }

    /// Drops a key, or all in the table of that name.
    pub fn unset(&mut self, key: &str) {
        self.0.retain(|(known, _)| !is_within(known, key));
    }

    /// The pairs whose keys start with `from`, with `to` in its place.
    pub fn renamed(&self, from: &str, to: &str) -> Self {
        Self(
            self.0
                .iter()
                .filter_map(|(key, value)| {
                    Some((format!("{to}{}", key.strip_prefix(from)?), value.clone()))
                })
                .collect(),
        )
    }

    pub fn keep_only(&mut self, tables: &[&str]) {
        self.0
            .retain(|(key, _)| tables.iter().any(|table| is_within(key, table)));
    }

    /// Whether it sets this key, or any in the table of this name.
    pub fn has(&self, key: &str) -> bool {
        self.0.iter().any(|(known, _)| is_within(known, key))
    }

    /// A file in `folder` wins over a built-in of the same name, and is stored as a path that is no such name.
    fn add(&mut self, key: &str, mut given: Toml, folder: Option<&Path>) -> Result<(), Refusal> {
        let mut trial = Settings::default();
        // An empty table asks for an entry with its defaults.
        if trial.make_room(key)
            && key.matches('.').count() == 1
            && given.as_table().is_some_and(toml::Table::is_empty)
        {
            self.0.push((key.to_owned(), given));
            return Ok(());
        }
        if let Some(flag) = given.as_bool().filter(|_| key.starts_with("params.")) {
            given = i64::from(flag).into();
        }
        let is_table = trial.tables().iter().any(|table| table.name() == key);
        let mut field = find(trial.fields(), key).map_err(|nearest| Refusal {
            message: format!("there is no scene key `{key}`"),
            hint: Some(match nearest {
                _ if is_table => format!("each entry has a name of its own, as in `[{key}.NAME]`"),
                _ if is_within(key, "params") => {
                    let slot = key
                        .split('.')
                        .nth(1)
                        .and_then(|slot| slot_named(slot).err());
                    slot.map_or(
                        "a parameter's key is `params.SLOT.NAME`".to_owned(),
                        |error| error.to_string(),
                    )
                }
                nearest => nearest.unwrap_or("`linden list --keys` shows them all".to_owned()),
            }),
            blames_key: true,
        })?;
        if field.value.assign(&given).is_none() {
            return Err(Refusal {
                message: format!("`{key}` must be {}, not {given}", field.value.expected()),
                hint: None,
                blames_key: false,
            });
        }
        let is_kernel = key.starts_with("kernels.") || key.ends_with(".kernel");
        let mut has_files = false;
        for ((name, is_builtin), folder) in
            field.value.paths().into_iter().zip(folder.iter().cycle())
        {
            if !is_builtin || !is_kernel && hides_builtin(&folder.join(&*name)) {
                let is_ambiguous = is_builtin && folder.as_os_str().is_empty();
                let folder = if is_ambiguous { Path::new(".") } else { folder };
                (*name, has_files) = (folder.join(&*name).to_string_lossy().into_owned(), true);
            }
        }
        given = field.value.current().filter(|_| has_files).unwrap_or(given);
        // It keeps its place, as entries are in the order of their first mention.
        match self.0.iter_mut().find(|(known, _)| known == key) {
            Some((_, known)) => *known = given,
            None => self.0.push((key.to_owned(), given)),
        }
        Ok(())
    }

    /// Takes the other's pairs, in place of any with the same keys.
    pub fn overlay(&mut self, other: &Self) {
        for (key, value) in &other.0 {
            match self.0.iter_mut().find(|(known, _)| known == key) {
                Some((_, known)) => known.clone_from(value),
                None => self.0.push((key.clone(), value.clone())),
            }
        }
    }

    /// The text of a scene file in `folder` that gives these pairs.
    pub fn to_scene(&self, folder: &Path) -> String {
        let mut settings = Settings::default();
        self.apply(&mut settings);
        let mut fields = settings.fields();
        let mut text = format!("version = {VERSION}\n");
        for (key, value) in &self.0 {
            let moved = fields
                .iter_mut()
                .find(|field| field.key == **key)
                .and_then(|field| {
                    let mut files = field.value.paths();
                    files.retain(|(_, is_builtin)| !is_builtin);
                    files
                        .iter_mut()
                        .for_each(|(name, _)| **name = seen_from(folder, name));
                    let has_files = !files.is_empty();
                    field.value.current().filter(|_| has_files)
                });
            let value = moved.unwrap_or_else(|| value.clone());
            let is_bare = |part: &str| {
                part.chars()
                    .all(|c| c.is_ascii_alphanumeric() || "_-".contains(c))
            };
            let parts = key.split('.').map(|part| {
                if is_bare(part) {
                    part.to_owned()
                } else {
                    serde_json::json!(part).to_string()
                }
            });
            // An entry that is only mentioned must not be written as well as its keys.
            if !value.is_table()
                || self
                    .0
                    .iter()
                    .all(|(other, _)| !other.starts_with(&format!("{key}.")))
            {
                text += &format!("{} = {value}\n", parts.collect::<Vec<_>>().join("."));
            }
        }
        text
    }

    pub fn apply(&self, settings: &mut Settings) {
        for (key, _) in &self.0 {
            settings.make_room(key);
        }
        for mut field in settings.fields() {
            if let Some((_, given)) = self.0.iter().find(|(key, _)| *key == field.key) {
                field.value.assign(given);
            }
        }
    }
}

fn is_within(key: &str, table: &str) -> bool {
    key.strip_prefix(table)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// A path from the working folder, as a file in `folder` would name it.
fn seen_from(folder: &Path, path: &str) -> String {
    let path = files::absolute(path.as_ref());
    let near = path
        .strip_prefix(files::absolute(folder))
        .map(|near| Path::new(".").join(near));
    near.unwrap_or(path).to_string_lossy().into_owned()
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
            DeValue::Table(inner)
                if !inner.is_empty()
                    || prefix.is_empty()
                    || !Settings::default().make_room(&path) =>
            {
                flatten(&format!("{path}."), inner, pairs)
            }
            _ => pairs.push((path, key.span(), value)),
        }
    }
}

fn convert(value: &Spanned<'_>) -> Result<Toml, toml::de::Error> {
    serde::Deserialize::deserialize(toml::de::ValueDeserializer::from(value.clone()))
}
