//! From a grammar to a word.
//!
//! When a grammar's shape does not depend on context, conditions or chance, [`growth`] gives the
//! exact length of the word before any memory is taken. If its arguments are constants too, [`memo`]
//! writes each (symbol, depth) expansion once and copies it after that. Every other grammar goes
//! through [`step`], a generation at a time.

mod context;
mod growth;
pub mod headings;
mod memo;
mod step;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::word::Modules;
use super::{Action, Grammar, Word, lint};
use crate::source::Grouped;
use crate::{Diagnostic, Error, Result};
use growth::Growth;
use step::Rewriter;

/// How to rewrite a grammar.
///
/// ```
/// let derivation = linden::Derivation::default().generations(5).seed(7);
/// ```
#[derive(Clone, Debug)]
pub struct Derivation {
    generations: Option<u32>,
    seed: Option<u64>,
    max_symbols: u64,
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
    pub fn generations(mut self, generations: u32) -> Self {
        self.generations = Some(generations);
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

    pub(crate) fn check_cancelled(&self) -> Result<()> {
        match &self.cancel {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    /// The error for a word that passes the limit. `size` finishes "would have".
    fn too_large(&self, grammar: &Grammar, at: u32, size: &str, fits: Option<u32>) -> Diagnostic {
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
            seed: None,
            max_symbols: Self::DEFAULT_MAX_SYMBOLS,
            cancel: None,
        }
    }
}

pub(super) fn derive(grammar: &Grammar, derivation: &Derivation) -> Result<Word> {
    let generations = match derivation.generations.or(grammar.generations) {
        Some(generations) => generations,
        None => pleasing_generations(grammar, derivation),
    };
    if generations > Derivation::MAX_GENERATIONS {
        let limit = Grouped(Derivation::MAX_GENERATIONS.into());
        let message = format!("{generations} generations are more than the limit of {limit}");
        return Err(grammar.source.whole_error(message).into());
    }
    let word = rewrite(grammar, derivation, generations)?;
    lint::check_word(grammar, &word)?;
    Ok(word)
}

fn rewrite(grammar: &Grammar, derivation: &Derivation, generations: u32) -> Result<Word> {
    let mut rewriter = Rewriter::new(grammar, derivation);
    let growth = Growth::predict(grammar, derivation, generations)?;
    let derived = match &growth {
        Some(growth) if memo::applies_to(grammar) => memo::expand(grammar, growth, generations)?,
        _ => rewriter.derive(generations)?,
    };
    Ok(Word {
        interpreted: match grammar.dialect {
            super::read::FRACTINT => Some(headings::resolve(
                &derived,
                &grammar.alphabet,
                &grammar.turtle,
            )),
            _ => rewriter.interpret(&derived, generations)?,
        },
        derived,
        alphabet: grammar.alphabet.clone(),
        turtle: grammar.turtle.clone(),
        generations,
    })
}

/// For a file that names no generation count: the last that draws few enough parts to tell apart.
fn pleasing_generations(grammar: &Grammar, derivation: &Derivation) -> u32 {
    const MOST_GENERATIONS: u32 = 12;
    const MOST_PARTS: usize = 8_000;
    const MOST_SYMBOLS: u64 = 1_000_000;

    let trial = (derivation.clone()).max_symbols(derivation.max_symbols.min(MOST_SYMBOLS));
    let drawn = |generations: u32| {
        let word = rewrite(grammar, &trial, generations).ok()?;
        let draws = |&(symbol, _): &(_, _)| Action::draws(word.alphabet[symbol].action);
        Some(word.turtle_modules().filter(draws).count())
    };
    let fits = |&generations: &u32| drawn(generations).is_some_and(|parts| parts <= MOST_PARTS);
    (2..=MOST_GENERATIONS).take_while(fits).last().unwrap_or(1)
}

/// Makes room in one of a word's arrays, or says that the machine has none.
fn reserve<T>(array: &mut Vec<T>, count: usize) -> Result<()> {
    array.try_reserve_exact(count).map_err(|_| {
        let bytes = Grouped((count as u64).saturating_mul(size_of::<T>() as u64));
        Error::Invalid(format!("there is no memory for a word of {bytes} bytes"))
    })
}

impl Modules {
    fn clear(&mut self) {
        self.symbols.clear();
        self.arguments.clear();
    }
}
