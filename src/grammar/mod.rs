//! L-systems: reading them and rewriting them. Nothing here knows of the GPU.
//!
//! A reader for each dialect ([`read`]) fills the one [`Grammar`] type: an [`Alphabet`] that gives
//! each module a one-byte symbol and a turtle [`Action`], and productions whose expressions are
//! compiled. [`rewrite`] turns the axiom into a [`Word`].

mod action;
mod alphabet;
mod expression;
mod lint;
mod production;
mod random;
mod read;
mod rewrite;
mod text;
mod word;

use std::path::Path;
use std::sync::Arc;

pub(crate) use action::{Action, Angle, Axis, Lines, Turtle};
pub(crate) use alphabet::{Alphabet, Symbol};
pub(crate) use random::Random;
pub use rewrite::Derivation;
pub use word::Word;

use crate::source::{Source, Span};
use crate::{Diagnostic, Result};
use production::{RuleSet, Successor};

/// An L-system: an axiom, productions, and what the turtle does for each symbol.
///
/// ```
/// use linden::{Derivation, Grammar};
///
/// let grammar = Grammar::parse("thue", "axiom: AB\nA -> AB\nB -> BA")?;
/// let word = grammar.derive(&Derivation::default().generations(1))?;
/// assert_eq!(word.to_string(), "ABBA");
/// # Ok::<(), linden::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grammar {
    source: Source,
    dialect: &'static str,
    alphabet: Arc<Alphabet>,
    /// Joined for the turtle, after all rewriting.
    digraphs: Vec<alphabet::Digraph>,
    axiom: Successor,
    productions: RuleSet,
    /// Applied after every generation, until none matches.
    decomposition: RuleSet,
    /// Applied once, after the last generation.
    substitution: RuleSet,
    /// Applied for drawing only, until none matches.
    homomorphism: RuleSet,
    generations: Option<u32>,
    seed: u64,
    turtle: Turtle,
    /// Scene keys that suit the dialect.
    defaults: Vec<(&'static str, String)>,
    /// The `key = value` of each `#set` line: the look that the author chose.
    scene_keys: Vec<Span>,
    warnings: Vec<Diagnostic>,
}

impl Grammar {
    /// Reads a grammar in any dialect. `name` stands for the file in messages.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        Self::from_source(Source::new(name, text), None)
    }

    /// Reads a grammar file in any dialect and any common encoding.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_source(Source::read(path.as_ref())?, None)
    }

    /// Reads one entry of a Fractint file. The name may be in any letter case.
    pub fn load_entry(path: impl AsRef<Path>, entry: &str) -> Result<Self> {
        Self::from_source(Source::read(path.as_ref())?, Some(entry))
    }

    /// The names of a Fractint file's entries. Any other file has none.
    pub(crate) fn entries(source: &Source) -> Vec<String> {
        read::entries(source)
    }

    pub(crate) fn from_source(source: Source, entry: Option<&str>) -> Result<Self> {
        let mut grammar = read::read(&source, entry)?;
        lint::check(&mut grammar)?;
        Ok(grammar)
    }

    /// Rewrites the axiom.
    pub fn derive(&self, derivation: &Derivation) -> Result<Word> {
        rewrite::derive(self, derivation)
    }

    /// What is legal in the grammar, but probably not what its author meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    pub(crate) fn dialect(&self) -> &'static str {
        self.dialect
    }

    pub(crate) fn scene_keys(&self) -> &[Span] {
        &self.scene_keys
    }

    pub(crate) fn seed(&self) -> u64 {
        self.seed
    }

    /// Whether the seed can change the word.
    pub(crate) fn is_stochastic(&self) -> bool {
        let draws = |word: &Successor| word.arguments.iter().any(|value| value.is_random());
        let mut rules = self.rule_sets().into_iter().flat_map(RuleSet::iter);
        self.successors().any(draws)
            || rules.any(|rule| {
                rule.weight.is_some()
                    || rule.condition.as_ref().is_some_and(|test| test.is_random())
            })
    }

    pub(crate) fn add_warning(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    pub(crate) fn defaults(&self) -> &[(&'static str, String)] {
        &self.defaults
    }

    /// The error for a word of this grammar in which the turtle found nothing to draw.
    pub(crate) fn draws_nothing(&self, word: &Word) -> Diagnostic {
        lint::draws_nothing(self, word)
    }

    fn rule_sets(&self) -> [&RuleSet; 4] {
        [
            &self.productions,
            &self.decomposition,
            &self.substitution,
            &self.homomorphism,
        ]
    }

    /// The axiom and the right-hand side of every rule.
    fn successors(&self) -> impl Iterator<Item = &Successor> {
        let rules = self.rule_sets().into_iter().flat_map(RuleSet::iter);
        std::iter::once(&self.axiom).chain(rules.map(|rule| &rule.successor))
    }
}

#[cfg(test)]
mod tests;
