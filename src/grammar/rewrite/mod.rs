//! From a grammar to a word.
//!
//! When a grammar's shape does not depend on context, conditions or chance, [`growth`] gives the
//! exact length of the word before any memory is taken. If its arguments are constants too, [`memo`]
//! writes each (symbol, depth) expansion once and copies it after that. Every other grammar goes
//! through [`step`], a generation at a time. [`expansions`] makes no word, and keeps each distinct expansion once.

mod context;
mod count;
mod expansions;
mod growth;
pub mod headings;
mod memo;
mod step;

use super::{Action, Derivation, Grammar, Word, lint};
use crate::Result;
use crate::source::Grouped;
pub use expansions::{Expansions, Item};
use growth::Growth;
use step::Rewriter;

impl Grammar {
    /// Rewrites the axiom.
    pub fn derive(&self, derivation: &Derivation) -> Result<Word> {
        let word = rewrite(self, derivation, self.generations_in(derivation)?)?;
        lint::check_word(self, &word)?;
        Ok(word)
    }

    /// How many times a derivation rewrites the axiom.
    pub(crate) fn generations_in(&self, derivation: &Derivation) -> Result<u32> {
        let generations = match derivation.generations.or(self.generations) {
            Some(generations) => generations,
            None => pleasing_generations(self, derivation),
        };
        if generations > Derivation::MAX_GENERATIONS {
            let limit = Grouped(Derivation::MAX_GENERATIONS.into());
            let message = format!("{generations} generations are more than the limit of {limit}");
            return Err(self.source.whole_error(message).into());
        }
        Ok(generations)
    }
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
            super::definition::FRACTINT => Some(headings::resolve(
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
