//! What every reader fills in.

use std::sync::Arc;

use super::production::{RuleSet, Successor};
use super::{Alphabet, Turtle, alphabet};
use crate::Diagnostic;
use crate::source::{Source, Span};

/// The dialects, as messages name them.
pub const BOOK: &str = "book notation";
pub const CPFG: &str = "cpfg";
pub const FRACTINT: &str = "Fractint";
pub const WPI: &str = "WPI";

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
    pub(super) source: Source,
    pub(super) dialect: &'static str,
    pub(super) alphabet: Arc<Alphabet>,
    /// Joined for the turtle, after all rewriting.
    pub(super) digraphs: Vec<alphabet::Digraph>,
    pub(super) axiom: Successor,
    pub(super) productions: RuleSet,
    /// Applied after every generation, until none matches.
    pub(super) decomposition: RuleSet,
    /// Applied once, after the last generation.
    pub(super) substitution: RuleSet,
    /// Applied for drawing only, until none matches.
    pub(super) homomorphism: RuleSet,
    pub(super) generations: Option<u32>,
    pub(super) seed: u64,
    pub(super) turtle: Turtle,
    /// Scene keys that suit the dialect.
    pub(super) defaults: Vec<(&'static str, String)>,
    /// The `key = value` of each `#set` line: the look that the author chose.
    pub(super) scene_keys: Vec<Span>,
    pub(super) warnings: Vec<Diagnostic>,
}

impl Grammar {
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

    pub(super) fn rule_sets(&self) -> [&RuleSet; 4] {
        [
            &self.productions,
            &self.decomposition,
            &self.substitution,
            &self.homomorphism,
        ]
    }

    /// The axiom and the right-hand side of every rule.
    pub(super) fn successors(&self) -> impl Iterator<Item = &Successor> {
        let rules = self.rule_sets().into_iter().flat_map(RuleSet::iter);
        std::iter::once(&self.axiom).chain(rules.map(|rule| &rule.successor))
    }
}
