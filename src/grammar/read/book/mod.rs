//! The notation of The Algorithmic Beauty of Plants, as people type it, and cpfg's form of it.
//!
//! [`statement`] cuts the text into statements. They are then read in two rounds, because a rule
//! can use a constant or a module name that is defined below it: first constants, settings and the
//! names that rules rewrite; then the axiom and the rules.

mod cpfg;
mod meaning;
mod modules;
mod rule;
mod setting;
mod statement;
mod view_file;

use std::collections::BTreeMap;

use super::draft::Draft;
use crate::grammar::text::Text;
use crate::grammar::{Action, Grammar};
use crate::mesh::Mesh;
use crate::source::Source;
use crate::{Diagnostic, Result};
use modules::Names;
use rule::Parts;
use statement::{Key, Kind};

struct Reader<'a> {
    draft: Draft<'a>,
    names: Names,
    /// The meanings that `bind` lines give.
    bindings: BTreeMap<String, Action>,
    /// The names in `#ignore` and in `#consider`.
    ignored: Vec<String>,
    considered: Option<Vec<String>>,
    /// The names in a `variables:` line.
    variables: Vec<String>,
}

pub fn read(source: &Source) -> Result<Grammar> {
    let is_cpfg = cpfg::recognises(source);
    let lines = statement::lines(source, is_cpfg)?;
    let lines = lines.iter().map(|line| Text::new(line).trim());
    let mut lines: Vec<Text<'_>> = lines.collect();
    let mut reader = Reader {
        draft: Draft::new(source),
        names: Names::new(is_cpfg),
        bindings: BTreeMap::new(),
        ignored: Vec::new(),
        considered: None,
        variables: Vec::new(),
    };
    let mut width_step = None;
    if is_cpfg {
        cpfg::screen(source, &lines)?;
        let end = lines
            .iter()
            .position(|line| line.strip_any_case("endlsystem").is_some());
        lines.truncate(end.unwrap_or(lines.len()));
        match view_file::find(source)? {
            Some(view) => width_step = view_file::read(&view, &mut reader.draft)?,
            None => {
                let warning = source
                    .whole_error("there is no `.v` file beside it, so the angle is 90 degrees");
                reader.draft.warnings.push(warning.into_warning());
            }
        }
    }

    let statements = statement::split(source, &lines)?;
    for statement in &statements {
        match statement.kind {
            Kind::Setting(Key::Define, value) => setting::define(&mut reader.draft, value)?,
            Kind::Setting(Key::Bind, value) => reader.declare_bound(value),
            Kind::Rule(parts) => reader.names.declare(parts.name()),
            Kind::Setting(..) => {}
        }
    }

    reader.names.add_edges();
    reader
        .draft
        .warnings
        .extend(statement::mistyped_directives(source));

    let mut section = Key::Productions;
    let mut previous: Option<Parts<'_>> = None;
    for statement in &statements {
        match statement.kind {
            Kind::Setting(key @ (Key::Productions | Key::Decomposition | Key::Homomorphism), _) => {
                section = key;
            }
            Kind::Setting(Key::Depth, value) => {
                reader.rule_set(section).depth = Some(reader.draft.count(value)?);
            }
            Kind::Setting(key, value) => reader.setting(key, value, statement.text)?,
            Kind::Rule(parts) => {
                let parts = parts.continuing(previous);
                let rule = reader.rule(parts, statement.text)?;
                reader.rule_set(section).push(rule);
                previous = Some(parts);
            }
        }
    }
    Ok(reader.finish(is_cpfg, width_step)?)
}

impl Reader<'_> {
    fn rule_set(&mut self, section: Key) -> &mut crate::grammar::production::RuleSet {
        match section {
            Key::Decomposition => &mut self.draft.decomposition,
            Key::Homomorphism => &mut self.draft.homomorphism,
            _ => &mut self.draft.productions,
        }
    }

    fn error(&self, at: Text<'_>, message: impl Into<String>) -> Diagnostic {
        self.draft.error(at, message)
    }

    fn finish(mut self, is_cpfg: bool, width_step: Option<f64>) -> Result<Grammar, Diagnostic> {
        if !is_cpfg {
            self.bind_variables();
        }
        self.bind_meshes();
        self.draft.finish(
            if is_cpfg { super::CPFG } else { super::BOOK },
            |letter, is_rewritten| {
                let bound = self.bindings.get(&letter.name).copied();
                letter.action = bound.unwrap_or_else(|| match is_cpfg {
                    true => cpfg::meaning(letter, width_step),
                    false => meaning::of(letter, is_rewritten),
                });
                let left_out = |considered: &Vec<String>| !considered.contains(&letter.name);
                letter.ignored = !matches!(letter.action, Action::Push | Action::Pop)
                    && (self.ignored.contains(&letter.name)
                        || self.considered.as_ref().is_some_and(left_out));
            },
        )
    }

    /// `~Flower` and the like are the built-in meshes, and cpfg's `@O` is a sphere.
    fn bind_meshes(&mut self) {
        let names: Vec<String> = self
            .draft
            .alphabet
            .iter()
            .map(|(_, letter)| letter.name.clone())
            .collect();
        for name in names {
            let mesh = match &*name {
                "@O" | "@o" => Mesh::builtin("sphere"),
                _ => name
                    .strip_prefix('~')
                    .and_then(|name| Mesh::builtin(&name.to_lowercase())),
            };
            if let Some(action) = mesh
                .filter(|_| !self.bindings.contains_key(&name))
                .and_then(|mesh| self.add_mesh(mesh))
            {
                self.bindings.insert(name, action);
            }
        }
    }

    /// Wikipedia lists a system's `variables` and says in prose which of them draw. Throughout its
    /// examples that is `F` and `G` or, in a system without them, all.
    fn bind_variables(&mut self) {
        let letters = || self.draft.alphabet.iter().map(|(_, letter)| letter);
        let draws = letters().any(|letter| meaning::of(letter, false) == Action::Draw)
            || self.bindings.values().any(|action| action.draws());
        let has = |name: &str| letters().any(|letter| letter.name == name);
        // The book's third and fourth chapters draw with organs alone: internodes and flowers.
        let is_of_organs = !draws && self.variables.is_empty() && has("K");
        if is_of_organs && let Some(bud) = Mesh::builtin("bud").and_then(|mesh| self.add_mesh(mesh))
        {
            self.bindings.entry("K".to_owned()).or_insert(bud);
        }
        if !draws && self.variables.is_empty() {
            self.bindings.entry("I".to_owned()).or_insert(Action::Draw);
        }
        for name in self.variables.iter().filter(|name| !draws || *name == "G") {
            self.bindings.entry(name.clone()).or_insert(Action::Draw);
        }
    }
}
