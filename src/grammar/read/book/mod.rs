//! The notation of The Algorithmic Beauty of Plants, as people type it, and cpfg's form of it.
//!
//! [`lines`] drops the comments, and [`statement`] cuts what is left into statements. They are then
//! read in two rounds, because a rule can use a constant or a module name that is defined below it:
//! first constants and the names that rules rewrite; then settings, the axiom and the rules.

mod comment;
mod cpfg;
mod equation;
mod foreign;
mod lines;
mod meaning;
mod modules;
mod parts;
mod radians;
mod reader;
mod rule;
mod setting;
mod statement;
mod view_file;

use std::collections::{BTreeMap, BTreeSet};

use super::draft::Draft;
use crate::grammar::definition::{BOOK, CPFG};
use crate::grammar::{Action, Grammar};
use crate::mesh::Mesh;
use crate::source::Source;
use crate::{Diagnostic, Result};
use lines::Lines;
use modules::Names;
use parts::Parts;
use reader::Reader;
use statement::{Key, Kind, Statement};

/// The names that rules rewrite and `bind` lines define.
fn declared_names(statements: &[Statement<'_>], is_cpfg: bool) -> Names {
    let mut names = Names::new(is_cpfg);
    for statement in statements {
        match statement.kind {
            Kind::Setting(Key::Bind, value) => {
                (setting::bound_symbols(value).into_iter()).for_each(|name| names.declare(name));
            }
            Kind::Rule(parts) => names.declare_rewritten(parts),
            Kind::Setting(..) | Kind::Unknown => {}
        }
    }
    names.add_compounds();
    names
}

/// Telling a comment from symbols takes the grammar's names, so a first reading collects them.
fn first_reading(source: &Source, is_cpfg: bool) -> Names {
    let standard = Names::new(is_cpfg);
    let lines = Lines::read(source, &standard);
    declared_names(&statement::split(&lines.texts(), &standard), is_cpfg)
}

pub fn read(source: &Source) -> Result<Grammar> {
    let is_cpfg = cpfg::recognises(source);
    let names = first_reading(source, is_cpfg);
    let logical = Lines::read(source, &names);
    logical.check_closed(source)?;
    let mut lines = logical.texts();
    let mut draft = Draft::new(source);
    let mut width_step = None;
    if is_cpfg {
        cpfg::screen(source, &lines)?;
        let end = lines
            .iter()
            .position(|line| line.strip_any_case("endlsystem").is_some());
        lines.truncate(end.unwrap_or(lines.len()));
        width_step = view_file::apply(source, &mut draft)?;
    }
    draft.warnings.extend(logical.warnings(source));

    let mut statements = statement::split(&lines, &names);
    equation::find_constants(&mut statements);
    if let Some(unknown) = (statements.iter()).find(|one| matches!(one.kind, Kind::Unknown)) {
        return Err(statement::not_a_statement(source, unknown.text).into());
    }
    let mut reader = Reader {
        draft,
        names: declared_names(&statements, is_cpfg),
        bindings: BTreeMap::new(),
        ignored: Vec::new(),
        considered: None,
        variables: Vec::new(),
        variables_span: 0..0,
        multiples_of_pi: BTreeSet::new(),
        has_warned_of_turn: false,
    };
    for statement in &statements {
        if let Kind::Setting(Key::Define, definition) = statement.kind {
            reader.define(definition)?;
        }
    }
    reader.find_rules_for_keys(&mut statements);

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
            Kind::Unknown => {}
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

    fn finish(mut self, is_cpfg: bool, width_step: Option<f64>) -> Result<Grammar, Diagnostic> {
        match is_cpfg {
            true => cpfg::add_commands(&mut self.draft)?,
            false => self.bind_variables(),
        }
        self.bind_meshes();
        let mut grammar =
            self.draft
                .finish(if is_cpfg { CPFG } else { BOOK }, |letter, is_rewritten| {
                    let bound = self.bindings.get(&letter.name).copied();
                    letter.action = bound.unwrap_or_else(|| match is_cpfg {
                        true => cpfg::meaning(letter, width_step),
                        false => meaning::of(letter, is_rewritten),
                    });
                    let left_out = |considered: &Vec<String>| !considered.contains(&letter.name);
                    letter.ignored = !matches!(letter.action, Action::Push | Action::Pop)
                        && (self.ignored.contains(&letter.name)
                            || self.considered.as_ref().is_some_and(left_out));
                })?;
        if !is_cpfg {
            let bound: Vec<&String> = self.bindings.keys().collect();
            foreign::warn(&mut grammar, &bound);
        }
        Ok(grammar)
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
        let has_own_bindings = !self.bindings.is_empty();
        let turns =
            letters().any(|letter| matches!(meaning::of(letter, false), Action::Turn { .. }));
        // The book's third and fourth chapters draw with organs alone: internodes and flowers.
        let is_of_organs = !draws && self.variables.is_empty() && has("K");
        if is_of_organs && let Some(bud) = Mesh::builtin("bud").and_then(|mesh| self.add_mesh(mesh))
        {
            self.bindings.entry("K".to_owned()).or_insert(bud);
        }
        if !draws && self.variables.is_empty() {
            self.bindings.entry("I".to_owned()).or_insert(Action::Draw);
        }
        let is_assumed =
            |name: &&String| (!draws || *name == "G") && !self.bindings.contains_key(*name);
        let assumed: Vec<String> = self.variables.iter().filter(is_assumed).cloned().collect();
        if let Some(last) = assumed.last().filter(|_| !turns && !has_own_bindings) {
            let message =
                "every variable is taken to draw and nothing turns, so this is one straight line";
            let warning = self
                .draft
                .source
                .error(self.variables_span.clone(), message);
            self.warn(warning.hint(format!(
                "add what the prose says: `bind {last}: move` leaves gaps, and `+` and `-` turn"
            )));
        }
        (self.bindings).extend(assumed.into_iter().map(|name| (name, Action::Draw)));
    }
}
