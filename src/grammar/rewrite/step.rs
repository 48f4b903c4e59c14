//! Rewriting a generation at a time: parameters, conditions, context and chance.

use super::context::Neighbours;
use crate::Derivation;
use crate::grammar::expression::{Expression, Fault, Machine};
use crate::grammar::production::{Production, RuleSet, Successor};
use crate::grammar::word::Modules;
use crate::grammar::{Action, Grammar, Random, lint};
use crate::source::{Grouped, Span};
use crate::{Error, Result};

/// How deep decomposition and homomorphism rules go where the grammar sets no depth.
const MAX_DEPTH: u32 = 1_000;

/// All generations together may visit this many times the longest word allowed. Without this, a
/// word that grows slowly for very many generations would take hours.
const WORK_PER_SYMBOL: u64 = 8;

/// The work between two looks at the cancel flag.
const BATCH: u64 = 1 << 14;

pub struct Rewriter<'a> {
    grammar: &'a Grammar,
    derivation: &'a Derivation,
    machine: Machine,
    /// The generation being made.
    generation: u32,
    /// Modules visited and rules tried, and the count at which to look up next.
    work: u64,
    next_look: u64,
    is_interpreting: bool,
    /// The actual parameters of a rule with context.
    bound: Vec<f64>,
    /// The stochastic rules that match a module, with the running total of their weights.
    candidates: Vec<(&'a Production, f64)>,
    /// The previous word, kept for its memory.
    spare: Modules,
}

impl<'a> Rewriter<'a> {
    pub fn new(grammar: &'a Grammar, derivation: &'a Derivation) -> Self {
        Self {
            grammar,
            derivation,
            machine: Machine::new(Random::new(derivation.seed.unwrap_or(grammar.seed), 0)),
            generation: 0,
            work: 0,
            next_look: 0,
            is_interpreting: false,
            bound: Vec::new(),
            candidates: Vec::new(),
            spare: Modules::default(),
        }
    }

    pub fn derive(&mut self, generations: u32) -> Result<Modules> {
        let mut word = self.axiom()?;
        for generation in 1..=generations {
            self.rewrite(&mut word, generation)?;
        }
        self.substitute(&mut word).map(|()| word)
    }

    /// Generation 0.
    pub fn axiom(&mut self) -> Result<Modules> {
        let (grammar, mut word) = (self.grammar, Modules::default());
        append(&mut self.machine, &grammar.axiom, &[], &mut word)
            .map_err(|fault| self.fault(fault, grammar.axiom.spans[0].clone(), "the axiom"))?;
        self.check_size(&word)?;
        self.settle(&grammar.decomposition, &mut word)
            .map(|()| word)
    }

    /// Turns the generation before into this one.
    pub fn rewrite(&mut self, word: &mut Modules, generation: u32) -> Result<()> {
        let grammar = self.grammar;
        self.start(generation, 0);
        word.cut(&grammar.alphabet);
        self.apply(&grammar.productions, word)?;
        self.settle(&grammar.decomposition, word)
    }

    /// What follows the last generation.
    pub fn substitute(&mut self, word: &mut Modules) -> Result<()> {
        self.apply(&self.grammar.substitution, word).map(drop)
    }

    pub fn apply_homomorphism(&mut self, word: &mut Modules) -> Result<()> {
        self.settle(&self.grammar.homomorphism, word)
    }

    /// The word as the turtle reads it, or `None` if that is `word` itself.
    pub fn interpret(&mut self, word: &Modules, generation: u32) -> Result<Option<Modules>> {
        let grammar = self.grammar;
        if grammar.homomorphism.is_empty()
            && grammar.digraphs.is_empty()
            && !grammar.alphabet.has(Action::Cut)
        {
            return Ok(None);
        }
        self.start(generation, 1);
        self.is_interpreting = true;
        let mut word = word.clone();
        self.apply_homomorphism(&mut word)?;
        word.cut(&grammar.alphabet);
        word.join(&grammar.digraphs);
        Ok(Some(word))
    }

    /// Each generation has random streams of its own, so a plant's later generations extend its
    /// earlier ones whatever else was drawn.
    fn start(&mut self, generation: u32, stream: u64) {
        self.generation = generation;
        let stream = u64::from(generation) << 1 | stream;
        self.machine.random =
            Random::new(self.derivation.seed.unwrap_or(self.grammar.seed), stream);
    }

    /// Applies `rules` to their own output until none matches.
    fn settle(&mut self, rules: &'a RuleSet, word: &mut Modules) -> Result<()> {
        let Some(first) = rules.iter().next() else {
            return Ok(());
        };
        let depth = rules.depth.or(lint::never_settles(rules).then_some(1));
        for _ in 0..depth.unwrap_or(MAX_DEPTH) {
            if !self.apply(rules, word)? {
                return Ok(());
            }
        }
        if depth.is_some() {
            return Ok(());
        }
        let message = format!(
            "these rules still match after {} rounds",
            Grouped(MAX_DEPTH.into())
        );
        let error = self.grammar.source.error(first.span.clone(), message);
        Err(error.hint("`maximum depth: N` stops them after N").into())
    }

    /// Rewrites every module once. Returns whether any rule applied.
    fn apply(&mut self, rules: &'a RuleSet, word: &mut Modules) -> Result<bool> {
        if rules.is_empty() {
            return Ok(false);
        }
        self.work += rules.iter().len() as u64;
        let alphabet = &*self.grammar.alphabet;
        let by_symbol = rules.by_symbol();
        let neighbours =
            (rules.iter().any(Production::has_context)).then(|| Neighbours::new(word, alphabet));
        let mut next = std::mem::take(&mut self.spare);
        next.clear();
        let mut applied = false;
        let mut modules = word.iter(alphabet).enumerate();
        while let Some((position, (symbol, arguments))) = modules.next() {
            self.work += 1;
            if self.work >= self.next_look {
                self.look_up(&next)?;
            }
            let site = Site {
                position,
                arguments,
                neighbours: neighbours.as_ref(),
            };
            let Some(rule) = self.choose(&by_symbol[usize::from(symbol)], &site)? else {
                next.symbols.push(symbol);
                next.arguments.extend(arguments.iter().copied());
                continue;
            };
            applied = true;
            let parameters = if rule.has_context() {
                modules.by_ref().take(rule.following.len()).for_each(drop);
                &self.bound
            } else {
                arguments
            };
            append(&mut self.machine, &rule.successor, parameters, &mut next)
                .map_err(|fault| self.rule_fault(fault, rule))?;
            self.check_size(&next)?;
        }
        drop(modules);
        self.check_size(&next)?;
        self.spare = std::mem::replace(word, next);
        Ok(applied)
    }

    /// The first rule that matches; or if that is stochastic, one of the matching stochastic rules.
    #[inline(always)]
    fn choose(
        &mut self,
        rules: &[&'a Production],
        site: &Site<'_>,
    ) -> Result<Option<&'a Production>> {
        for (index, &rule) in rules.iter().enumerate() {
            self.work += u64::from(index > 0);
            if self.matches(rule, site)? {
                return match rule.weight {
                    None => Ok(Some(rule)),
                    Some(_) => self.draw(&rules[index..], site),
                };
            }
        }
        Ok(None)
    }

    /// Picks by weight. The first of `rules` is known to match.
    fn draw(
        &mut self,
        rules: &[&'a Production],
        site: &Site<'_>,
    ) -> Result<Option<&'a Production>> {
        self.candidates.clear();
        self.work += rules.len() as u64;
        let mut total = 0.0;
        for (index, &rule) in rules.iter().enumerate() {
            if let Some(weight) = &rule.weight
                && (index == 0 || self.matches(rule, site)?)
            {
                total += self.evaluate(weight, rule, site)?.max(0.0);
                self.candidates.push((rule, total));
            }
        }
        let drawn = self.machine.random.unit() * total;
        let chosen = self.candidates.iter().find(|(_, sum)| drawn < *sum);
        let chosen = chosen.map(|&(rule, _)| rule);
        Ok(chosen.filter(|rule| site.bind(rule, &mut self.bound)))
    }

    #[inline(always)]
    fn matches(&mut self, rule: &Production, site: &Site<'_>) -> Result<bool> {
        Ok(site.bind(rule, &mut self.bound)
            && match &rule.condition {
                Some(condition) => self.evaluate(condition, rule, site)? != 0.0,
                None => true,
            })
    }

    #[inline(always)]
    fn evaluate(&mut self, what: &Expression, rule: &Production, site: &Site<'_>) -> Result<f64> {
        let parameters = if rule.has_context() {
            &self.bound
        } else {
            site.arguments
        };
        let value = self.machine.evaluate(what, parameters);
        value.map_err(|fault| self.rule_fault(fault, rule))
    }

    #[inline(always)]
    fn check_size(&self, word: &Modules) -> Result<()> {
        match word.symbols.len().max(word.arguments.len()) as u64 > self.derivation.max_symbols {
            true => Err(self.too_large(word)),
            false => Ok(()),
        }
    }

    #[cold]
    fn too_large(&self, word: &Modules) -> Error {
        let size = match word.symbols.len() >= word.arguments.len() {
            true => format!("at least {} symbols", Grouped(word.symbols.len() as u64)),
            false => format!(
                "at least {} arguments",
                Grouped(word.arguments.len() as u64)
            ),
        };
        if self.is_interpreting {
            let limit = Grouped(self.derivation.max_symbols);
            let error = self.grammar.source.whole_error(format!(
                "the homomorphism makes {size}, over the limit of {limit}"
            ));
            return error
                .hint("use fewer generations, or raise `--max-symbols`")
                .into();
        }
        let fits = self.generation.checked_sub(1);
        (self
            .derivation
            .too_large(self.grammar, self.generation, &size, fits))
        .into()
    }

    /// Stops if the caller has cancelled, or a limit is passed.
    #[cold]
    fn look_up(&mut self, word: &Modules) -> Result<()> {
        self.next_look = self.work + BATCH;
        self.derivation.check_cancelled()?;
        self.check_size(word)?;
        let limit = WORK_PER_SYMBOL
            * (self.derivation.max_symbols).max(Derivation::DEFAULT_MAX_SYMBOLS / 2);
        if self.work <= limit {
            return Ok(());
        }
        let message = format!(
            "rewriting has tried over {} modules and rules by generation {}",
            Grouped(limit),
            self.generation
        );
        let error = self.grammar.source.whole_error(message);
        Err(error
            .hint("use fewer generations, or raise `--max-symbols`")
            .into())
    }

    #[cold]
    fn rule_fault(&self, fault: Fault, rule: &Production) -> Error {
        let name = &self.grammar.alphabet[rule.predecessor].name;
        self.fault(fault, rule.span.clone(), &format!("the rule for `{name}`"))
    }

    fn fault(&self, fault: Fault, span: Span, place: &str) -> Error {
        let message = format!("{fault} in {place}, in generation {}", self.generation);
        let error = self.grammar.source.error(span, message);
        (error.hint("a condition on the rule can keep it from such values")).into()
    }
}

/// A module that is being rewritten.
struct Site<'a> {
    position: usize,
    arguments: &'a [f64],
    neighbours: Option<&'a Neighbours<'a>>,
}

impl Site<'_> {
    /// Whether the rule's context is here. If it has one, leaves its parameters in `bound`.
    #[inline(always)]
    fn bind(&self, rule: &Production, bound: &mut Vec<f64>) -> bool {
        let Some(neighbours) = self.neighbours.filter(|_| rule.has_context()) else {
            return true;
        };
        bound.clear();
        bound.extend_from_slice(self.arguments);
        neighbours.match_run(self.position, &rule.following, bound)
            && neighbours.match_left(self.position, &rule.left, bound)
            && neighbours.match_right(self.position, rule, bound)
    }
}

#[inline(always)]
fn append(
    machine: &mut Machine,
    successor: &Successor,
    parameters: &[f64],
    word: &mut Modules,
) -> Result<(), Fault> {
    word.symbols.extend_from_slice(&successor.symbols);
    for argument in &successor.arguments {
        word.arguments.push(machine.evaluate(argument, parameters)?);
    }
    Ok(())
}

impl Modules {
    fn clear(&mut self) {
        self.symbols.clear();
        self.arguments.clear();
    }
}
