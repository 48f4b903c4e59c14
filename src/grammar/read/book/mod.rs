//! The notation of The Algorithmic Beauty of Plants, as people type it.
//!
//! [`statement`] cuts the text into statements. They are then read in two rounds, because a rule
//! can use a constant or a module name that is defined below it: first constants, settings and the
//! names that rules rewrite; then the axiom and the rules.

mod meaning;
mod modules;
mod rule;
mod setting;
mod statement;

use std::collections::BTreeMap;

use super::draft::Draft;
use crate::Diagnostic;
use crate::grammar::text::Text;
use crate::grammar::{Action, Grammar};
use crate::source::Source;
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

pub fn read(source: &Source) -> Result<Grammar, Diagnostic> {
    let lines = statement::lines(source)?;
    let statements = statement::split(source, &lines)?;
    let mut reader = Reader {
        draft: Draft::new(source),
        names: Names::default(),
        bindings: BTreeMap::new(),
        ignored: Vec::new(),
        considered: None,
        variables: Vec::new(),
    };
    for statement in &statements {
        match statement.kind {
            Kind::Setting(Key::Define, value) => reader.define(value)?,
            Kind::Setting(Key::Bind, value) => reader.declare_bound(value),
            Kind::Rule(parts) => reader.names.declare(parts.name()),
            Kind::Setting(..) => {}
        }
    }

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
    reader.finish()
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

    fn finish(mut self) -> Result<Grammar, Diagnostic> {
        self.bind_variables();
        self.draft.finish(super::BOOK, |letter, is_rewritten| {
            let bound = self.bindings.get(&letter.name).copied();
            letter.action = bound.unwrap_or_else(|| meaning::of(letter, is_rewritten));
            let left_out = |considered: &Vec<String>| !considered.contains(&letter.name);
            letter.ignored = !matches!(letter.action, Action::Push | Action::Pop)
                && (self.ignored.contains(&letter.name)
                    || self.considered.as_ref().is_some_and(left_out));
        })
    }

    /// Wikipedia lists a system's `variables` and says in prose which of them draw. Throughout its
    /// examples that is `F` and `G` or, in a system without them, all.
    fn bind_variables(&mut self) {
        let letters = || self.draft.alphabet.iter().map(|(_, letter)| letter);
        let draws = letters().any(|letter| meaning::of(letter, false) == Action::Draw)
            || self.bindings.values().any(|action| action.draws());
        for name in self.variables.iter().filter(|name| !draws || *name == "G") {
            self.bindings.entry(name.clone()).or_insert(Action::Draw);
        }
    }
}
