//! Rewriting by copying.
//!
//! In a deterministic context-free grammar, a symbol with so many generations to go always becomes
//! the same string. The word is written left to right, straight at its last generation. The first
//! expansion of each (symbol, depth) is spelled out; every later one is a copy of it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::growth::{Growth, successors};
use crate::grammar::production::Successor;
use crate::grammar::word::Modules;
use crate::grammar::{Grammar, Symbol};
use crate::source::Grouped;
use crate::{Error, Result};

/// Whether every argument is a constant, given that the rules always apply.
pub fn applies_to(grammar: &Grammar) -> bool {
    let rules = grammar.productions.iter().map(|rule| &rule.successor);
    let mut arguments = rules.chain([&grammar.axiom]).flat_map(|s| &s.arguments);
    arguments.all(|argument| argument.constant().is_some())
}

/// An expansion in progress. The stack is explicit because it is as deep as the generation count.
struct Expansion<'a> {
    successor: &'a Successor,
    next_symbol: usize,
    next_argument: usize,
    /// The symbol being expanded, and the rewritings that its successor still has to go through.
    /// The final substitution counts as one.
    key: (Symbol, u32),
    /// The word's lengths when the expansion began.
    start: (usize, usize),
}

pub fn expand(grammar: &Grammar, growth: &Growth, generations: u32) -> Result<Modules> {
    let productions = successors(&grammar.productions);
    let substitutions = successors(&grammar.substitution);
    let mut word = Modules::default();
    reserve(&mut word.symbols, growth.symbols)?;
    reserve(&mut word.arguments, growth.arguments)?;
    crate::platform::memory::expect_to_fill(&mut word.symbols);

    let mut done: FxHashMap<(Symbol, u32), (Range<usize>, Range<usize>)> = FxHashMap::default();
    let mut stack = vec![Expansion::new(&grammar.axiom, (0, generations + 1), &word)];
    while let Some(top) = stack.last_mut() {
        let Some(&symbol) = top.successor.symbols.get(top.next_symbol) else {
            let symbols = top.start.0..word.symbols.len();
            done.insert(top.key, (symbols, top.start.1..word.arguments.len()));
            stack.pop();
            continue;
        };
        let arity = usize::from(grammar.alphabet[symbol].arity);
        let arguments = &top.successor.arguments[top.next_argument..][..arity];
        top.next_symbol += 1;
        top.next_argument += arity;

        let index = usize::from(symbol);
        let (successor, depth) = match (top.key.1, productions[index]) {
            (0, _) => (None, 0),
            (1, _) | (_, None) => (substitutions[index], 0),
            (depth, production) => (production, depth - 1),
        };
        let Some(successor) = successor else {
            word.symbols.push(symbol);
            (word.arguments).extend(arguments.iter().filter_map(|a| a.constant()));
            continue;
        };
        match done.get(&(symbol, depth)) {
            Some((symbols, arguments)) => {
                word.symbols.extend_from_within(symbols.clone());
                word.arguments.extend_from_within(arguments.clone());
            }
            None => stack.push(Expansion::new(successor, (symbol, depth), &word)),
        }
    }
    Ok(word)
}

impl<'a> Expansion<'a> {
    fn new(successor: &'a Successor, key: (Symbol, u32), word: &Modules) -> Self {
        Self {
            successor,
            next_symbol: 0,
            next_argument: 0,
            key,
            start: (word.symbols.len(), word.arguments.len()),
        }
    }
}

/// Makes room in one of a word's arrays, or says that the machine has none.
fn reserve<T>(array: &mut Vec<T>, count: usize) -> Result<()> {
    array.try_reserve_exact(count).map_err(|_| {
        let bytes = Grouped((count as u64).saturating_mul(size_of::<T>() as u64));
        Error::Invalid(format!("there is no memory for a word of {bytes} bytes"))
    })
}
