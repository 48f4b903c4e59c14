//! A grammar while a reader is filling it in.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::Diagnostic;
use crate::grammar::alphabet::{Digraph, Letter};
use crate::grammar::expression::Scope;
use crate::grammar::production::{RuleSet, Successor};
use crate::grammar::text::Text;
use crate::grammar::{Alphabet, Derivation, Grammar, Symbol, Turtle};
use crate::source::{Grouped, Source, Span};

/// The most arguments that a module takes.
const MAX_ARITY: u8 = 32;

pub struct Draft<'a> {
    pub source: &'a Source,
    pub constants: BTreeMap<String, f64>,
    pub alphabet: Alphabet,
    pub digraphs: Vec<Digraph>,
    pub axiom: Option<Successor>,
    pub productions: RuleSet,
    pub decomposition: RuleSet,
    pub substitution: RuleSet,
    pub homomorphism: RuleSet,
    pub generations: Option<u32>,
    pub seed: u64,
    pub turtle: Turtle,
    pub defaults: Vec<(&'static str, String)>,
    pub scene_keys: Vec<Span>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Draft<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self {
            source,
            constants: BTreeMap::new(),
            alphabet: Alphabet::default(),
            digraphs: Vec::new(),
            axiom: None,
            productions: RuleSet::default(),
            decomposition: RuleSet::default(),
            substitution: RuleSet::default(),
            homomorphism: RuleSet::default(),
            generations: None,
            seed: 0,
            turtle: Turtle::default(),
            defaults: Vec::new(),
            scene_keys: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub fn error(&self, at: Text<'_>, message: impl Into<String>) -> Diagnostic {
        self.source.error(at.span(), message)
    }

    pub fn scope<'b>(&'b self, parameters: &'b [String]) -> Scope<'b> {
        Scope {
            source: self.source,
            constants: &self.constants,
            parameters,
        }
    }

    pub fn number(&self, text: Text<'_>) -> Result<f64, Diagnostic> {
        self.scope(&[]).number(text)
    }

    /// A generation count or a depth.
    pub fn count(&self, text: Text<'_>) -> Result<u32, Diagnostic> {
        let value = self.number(text)?;
        let limit = Derivation::MAX_GENERATIONS;
        if value.fract() != 0.0 || !(0.0..=limit.into()).contains(&value) {
            let limit = Grouped(limit.into());
            let message = format!("expected a whole number from 0 to {limit}, found {value}");
            return Err(self.error(text, message));
        }
        Ok(value as u32)
    }

    /// One angle for all three pairs of turn symbols, or one each.
    pub fn angles(&self, text: Text<'_>) -> Result<[f64; 3], Diagnostic> {
        match (self.number(text), &text.fields()[..]) {
            (_, &[a, b, c]) if [a, b, c].iter().all(|&f| self.number(f).is_ok()) => {
                Ok([self.number(a)?, self.number(b)?, self.number(c)?])
            }
            (Ok(all), _) => Ok([all; 3]),
            (Err(error), [] | [_]) => Err(error),
            (Err(error), _) => Err(error.hint(
                "give one angle, or three: for `+ -`, `& ^` and `\\ /`; decimals take a point",
            )),
        }
    }

    pub fn symbol(&mut self, name: &str, arity: usize, at: Text<'_>) -> Result<Symbol, Diagnostic> {
        let arity = u8::try_from(arity).ok().filter(|&arity| arity <= MAX_ARITY);
        let arity = arity.ok_or_else(|| {
            self.error(at, format!("a module takes at most {MAX_ARITY} arguments"))
        })?;
        self.alphabet.intern(name, arity).ok_or_else(|| {
            let limit = Alphabet::CAPACITY;
            self.error(at, format!("a grammar has at most {limit} kinds of module"))
        })
    }

    pub fn set_axiom(&mut self, axiom: Successor, at: Text<'_>) -> Result<(), Diagnostic> {
        match self.axiom.replace(axiom) {
            Some(_) => Err(self.error(at, "the grammar already has an axiom")),
            None => Ok(()),
        }
    }

    /// Lets `define` give each letter its meaning, knowing whether a rule rewrites it.
    pub fn finish(
        mut self,
        dialect: &'static str,
        define: impl Fn(&mut Letter, bool),
    ) -> Result<Grammar, Diagnostic> {
        let axiom = self.axiom.ok_or_else(|| {
            let error = self.source.whole_error("the grammar has no axiom");
            error.hint("add a line such as `start: F`")
        })?;
        let sets = [&self.productions, &self.decomposition, &self.homomorphism];
        let rules = sets.map(RuleSet::by_symbol);
        for (symbol, letter) in self.alphabet.letters_mut().iter_mut().enumerate() {
            define(letter, rules.iter().any(|set| !set[symbol].is_empty()));
        }
        Ok(Grammar {
            source: self.source.clone(),
            dialect,
            alphabet: Arc::new(self.alphabet),
            digraphs: self.digraphs,
            axiom,
            productions: self.productions,
            decomposition: self.decomposition,
            substitution: self.substitution,
            homomorphism: self.homomorphism,
            generations: self.generations,
            seed: self.seed,
            turtle: self.turtle,
            defaults: self.defaults,
            scene_keys: self.scene_keys,
            warnings: self.warnings,
        })
    }
}
