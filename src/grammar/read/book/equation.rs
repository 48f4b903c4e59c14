//! What `name = value` means where its form alone does not tell: a rule, a constant or a setting.

use std::collections::BTreeSet;

use super::Reader;
use super::parts::{Parts, tokens};
use super::statement::{Key, Kind, Statement};
use crate::grammar::expression::is_name_char;
use crate::grammar::text::Text;

/// Makes a `#define` of each `K = 2` whose name an expression uses and nothing else defines.
pub fn find_constants(statements: &mut [Statement<'_>]) {
    if !statements.iter().any(|one| as_constant(one).is_some()) {
        return;
    }
    let (mut used, mut defined) = (BTreeSet::new(), BTreeSet::new());
    for statement in statements.iter() {
        let expressions = match statement.kind {
            Kind::Rule(parts) => {
                used.extend(parts.free_names());
                continue;
            }
            Kind::Setting(Key::Axiom, word) => word.within_parentheses(),
            Kind::Setting(Key::Define, definition) => {
                let (name, value) = definition.split_while(is_name_char);
                defined.insert(name.to_string());
                value.to_string()
            }
            Kind::Setting(Key::Bind, binding) => match binding.find("turn ") {
                Some(at) => binding.skip(at + "turn -x".len()).to_string(),
                None => continue,
            },
            Kind::Setting(key, value) if key.takes_numbers() => value.to_string(),
            Kind::Setting(..) | Kind::Unknown => continue,
        };
        used.extend(tokens(&expressions).map(str::to_owned));
    }
    // A constant can use those above it.
    for statement in statements.iter_mut().rev() {
        if let Some((name, value)) = as_constant(statement)
            && used.contains(&name)
            && !defined.contains(&name)
        {
            used.extend(tokens(&value.to_string()).map(str::to_owned));
            statement.kind = Kind::Setting(Key::Define, statement.text);
        }
    }
}

/// The name and the value of a statement that has the form of a constant.
fn as_constant<'a>(statement: &Statement<'a>) -> Option<(String, Text<'a>)> {
    let (name, rest) = statement.text.split_while(is_name_char);
    let value = rest.trim_start().strip("=")?;
    let is_constant = matches!(statement.kind, Kind::Rule(_) | Kind::Unknown)
        && name.get(0).is_some_and(|c| !c.is_numeric())
        && value.chars().any(|c| c.is_ascii_digit() || c == '*')
        && value.find("[").is_none()
        && Parts::arrow(value).is_none();
    is_constant.then(|| (name.to_string(), value))
}

impl Reader<'_> {
    /// Makes a rule of `n = +Fn`, whose value is no number and whose key is a module of the grammar.
    pub(super) fn find_rules_for_keys(&mut self, statements: &mut [Statement<'_>]) {
        let words: Vec<Text<'_>> = (statements.iter())
            .filter_map(|statement| match statement.kind {
                Kind::Setting(Key::Axiom, word) => Some(word),
                Kind::Rule(parts) => Some(parts.body()),
                _ => None,
            })
            .collect();
        let modules = std::cell::LazyCell::new(|| {
            let words = words.iter();
            let modules =
                words.filter_map(|&word| self.names.modules(self.draft.source, word).ok());
            (modules.flatten().map(|module| module.name.to_string())).collect::<BTreeSet<_>>()
        });
        let mut found = Vec::new();
        for statement in statements {
            if let Kind::Setting(Key::Generations | Key::Angle, value) = statement.kind
                && let Some(parts) = Parts::of(statement.text)
                && !value.get(0).is_some_and(|c| c.is_ascii_digit())
                && self.draft.number(value).is_err()
                && modules.contains(&parts.name().to_string())
            {
                statement.kind = Kind::Rule(parts);
                found.push(parts.name());
            }
        }
        found.into_iter().for_each(|name| self.names.declare(name));
    }
}
