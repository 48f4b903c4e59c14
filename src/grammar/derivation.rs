//! The options of one rewriting.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Grammar;
use crate::source::Grouped;
use crate::{Diagnostic, Error, Result};

/// How to rewrite a grammar.
///
/// ```
/// let derivation = linden::Derivation::default().generations(5).seed(7);
/// ```
#[derive(Clone, Debug)]
pub struct Derivation {
    pub(super) generations: Option<f64>,
    /// In place of the grammar's three angles, where those go into the word.
    pub(super) degrees: Option<[f64; 3]>,
    pub(super) seed: Option<u64>,
    pub(super) max_symbols: u64,
    cancel: Option<Arc<AtomicBool>>,
}

impl Derivation {
    /// The longest word that is made unless [`max_symbols`](Self::max_symbols) says otherwise.
    pub const DEFAULT_MAX_SYMBOLS: u64 = 256_000_000;

    /// Positions in a word are 32-bit numbers.
    pub(crate) const MAX_SYMBOLS: u64 = 4_000_000_000;

    pub(crate) const MAX_GENERATIONS: u32 = 200_000;

    /// Rewrites this many times, whatever the grammar says.
    #[must_use]
    pub fn generations(self, generations: u32) -> Self {
        self.fractional_generations(generations.into())
    }

    /// As [`generations`](Self::generations). At 3.25 the word is that of 4, and the turtle draws it a quarter of the way from
    /// that of 3.
    #[must_use]
    pub fn fractional_generations(mut self, generations: f64) -> Self {
        self.generations = Some(generations.max(0.0));
        self
    }

    pub(crate) fn degrees(mut self, degrees: Option<[f64; 3]>) -> Self {
        self.degrees = degrees;
        self
    }

    /// Seeds stochastic rules. A seed gives the same word on every machine.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    /// Refuses to make a word of more modules than this.
    #[must_use]
    pub fn max_symbols(mut self, max_symbols: u64) -> Self {
        self.max_symbols = max_symbols.min(Self::MAX_SYMBOLS);
        self
    }

    /// Stops with [`Error::Cancelled`] soon after another thread sets `flag`.
    #[must_use]
    pub fn cancelled_by(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancel = Some(flag);
        self
    }

    pub(crate) fn symbol_limit(&self) -> u64 {
        self.max_symbols
    }

    pub(crate) fn check_cancelled(&self) -> Result<()> {
        crate::platform::tasks::let_others_run();
        match &self.cancel {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    /// The error for a word that passes the limit. `size` finishes "would have".
    pub(super) fn too_large(
        &self,
        grammar: &Grammar,
        at: u32,
        size: &str,
        fits: Option<u32>,
    ) -> Diagnostic {
        let limit = Grouped(self.max_symbols);
        let message = format!("generation {at} would have {size}, over the limit of {limit}");
        let way_out = match fits {
            Some(n) => format!("the largest generation count that fits is {n}: use `-n {n}`"),
            None => "not even the axiom fits".to_owned(),
        };
        let error = grammar.source.whole_error(message).hint(way_out);
        error.hint("`--max-symbols` raises the limit")
    }
}

impl Default for Derivation {
    fn default() -> Self {
        Self {
            generations: None,
            degrees: None,
            seed: None,
            max_symbols: Self::DEFAULT_MAX_SYMBOLS,
            cancel: None,
        }
    }
}
