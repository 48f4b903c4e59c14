//! Rewriting a generation at a time: parameters, conditions, context and chance.

use super::context::Neighbours;
use super::fraction::Fraction;
use crate::grammar::expression::{Block, Expression, Fault, Machine};
use crate::grammar::production::{Production, RuleSet, Successor};
use crate::grammar::word::Modules;
use crate::grammar::{Action, Alphabet, Dialect, Grammar, Random, Symbol, lint};
use crate::platform::memory::make_room;
use crate::source::Grouped;
use crate::{Derivation, Result};

/// How deep decomposition and homomorphism rules go where the grammar sets no depth.
const MAX_DEPTH: u32 = 1_000;

/// Room is made for a generation that is this many times the one before. Only what is written takes memory.
const LIKELY_GROWTH: usize = 3;

pub struct Rewriter<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) derivation: &'a Derivation,
    machine: Machine,
    /// The generation being made.
    pub(super) generation: u32,
    /// Modules visited and rules tried, and the count at which to look up next.
    pub(super) work: u64,
    pub(super) next_look: u64,
    pub(super) is_interpreting: bool,
    /// How far the generation being made is drawn, unless that is all the way.
    fraction: Option<Fraction>,
    /// The actual parameters of a rule with a context or a block.
    bound: Vec<f64>,
    /// The stochastic rules that match a module, with the running total of their weights, and their parameters if a block can have changed those.
    candidates: Vec<(&'a Production, f64, Vec<f64>)>,
    /// The previous word, kept for its memory.
    spare: Modules,
}

impl<'a> Rewriter<'a> {
    pub fn new(grammar: &'a Grammar, derivation: &'a Derivation) -> Self {
        Self {
            grammar,
            derivation,
            machine: Machine::new(
                Random::new(derivation.seed.unwrap_or(grammar.seed), 0),
                &grammar.program,
            ),
            generation: 0,
            work: 0,
            next_look: 0,
            is_interpreting: false,
            fraction: None,
            bound: Vec::new(),
            candidates: Vec::new(),
            spare: Modules::default(),
        }
    }

    pub fn derive(&mut self, generations: u32, last: Option<Fraction>) -> Result<Modules> {
        let mut word = self.axiom()?;
        for generation in 1..=generations {
            self.fraction = last.filter(|_| generation == generations);
            self.rewrite(&mut word, generation)?;
        }
        self.execute(&self.grammar.program.end)?;
        self.substitute(&mut word).map(|()| word)
    }

    /// Generation 0.
    pub fn axiom(&mut self) -> Result<Modules> {
        let (grammar, mut word) = (self.grammar, Modules::default());
        self.execute(&grammar.program.start)?;
        append(&mut self.machine, &grammar.axiom, &[], &mut word)
            .map_err(|fault| self.fault(fault, grammar.axiom.spans[0].clone(), "the axiom"))?;
        self.check_size(&word)?;
        match grammar.dialect {
            Dialect::Cpfg => Ok(word),
            _ => self
                .settle(&grammar.decomposition, &mut word)
                .map(|()| word),
        }
    }

    /// Turns the generation before into this one.
    pub fn rewrite(&mut self, word: &mut Modules, generation: u32) -> Result<()> {
        let grammar = self.grammar;
        self.start(generation, 0);
        self.execute(&grammar.program.start_each)?;
        word.cut(&grammar.alphabet);
        self.apply(&grammar.productions, word)?;
        self.fraction = None;
        self.settle(&grammar.decomposition, word)?;
        self.execute(&grammar.program.end_each)
    }

    /// Runs a block that belongs to no rule.
    fn execute(&mut self, block: &Block) -> Result<()> {
        let done = self.machine.execute(block, &mut []);
        self.work +=
            done.map_err(|fault| self.fault(fault, block.span.clone(), "these statements"))?;
        match self.work >= self.next_look {
            true => self.look_up(&Modules::default()),
            false => Ok(()),
        }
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
        if !grammar.conventions.draws_past_cut {
            word.cut(&grammar.alphabet);
        }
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
        if let Some(depth) =
            depth.filter(|&depth| depth > 1 && rules.iter().any(Production::has_blocks))
        {
            return self.settle_in_order(rules, word, depth);
        }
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

    /// The same, with each successor finished before the next module is begun, so that variables change from left to right.
    fn settle_in_order(
        &mut self,
        rules: &'a RuleSet,
        word: &mut Modules,
        depth: u32,
    ) -> Result<()> {
        let (alphabet, by_symbol) = (&*self.grammar.alphabet, rules.by_symbol());
        // For each depth: its modules, and how many of their symbols and arguments have been read.
        let mut levels = vec![(std::mem::take(word), 0, 0)];
        while let Some((modules, position, argument)) = levels.pop() {
            let is_deepest = levels.len() == depth as usize;
            let Some(&symbol) = modules.symbols.get(position) else {
                continue;
            };
            self.count_work(word)?;
            let arguments = &modules.arguments[argument..][..alphabet[symbol].arity.into()];
            let own: &[&Production] = if is_deepest {
                &[]
            } else {
                &by_symbol[usize::from(symbol)]
            };
            let neighbours = own
                .iter()
                .any(|rule| rule.has_context())
                .then(|| Neighbours::new(&modules, alphabet, false));
            self.work += neighbours
                .as_ref()
                .map_or(0, |_| modules.symbols.len() as u64);
            let site = Site {
                position,
                arguments,
                neighbours: neighbours.as_ref(),
            };
            let (mut successor, mut read) = (Modules::default(), 1);
            match self.choose(own, &site)? {
                Some(rule) => {
                    self.produce(rule, arguments, &mut successor)?;
                    read += rule.following.len();
                }
                None => word.push((symbol, arguments)),
            }
            let passed: usize = modules.symbols[position..][..read]
                .iter()
                .map(|&own| usize::from(alphabet[own].arity))
                .sum();
            levels.extend([
                (modules, position + read, argument + passed),
                (successor, 0, 0),
            ]);
        }
        self.check_size(word)
    }

    #[inline(always)]
    fn count_work(&mut self, word: &Modules) -> Result<()> {
        self.work += 1;
        if self.work >= self.next_look {
            self.look_up(word)
        } else {
            Ok(())
        }
    }

    /// Appends the successor of a rule that has been chosen for a module with these arguments.
    #[inline(always)]
    fn produce(&mut self, rule: &Production, arguments: &[f64], word: &mut Modules) -> Result<()> {
        let mut parameters = arguments;
        if rule.is_bound() {
            self.execute_in(rule, 1)?;
            parameters = &self.bound;
        }
        append(&mut self.machine, &rule.successor, parameters, word)
            .map_err(|fault| self.rule_fault(fault, rule))
    }

    /// Runs one of a rule's two blocks.
    fn execute_in(&mut self, rule: &Production, block: usize) -> Result<()> {
        let done = self.machine.execute(&rule.blocks[block], &mut self.bound);
        self.work += done.map_err(|fault| self.rule_fault(fault, rule))?;
        Ok(())
    }

    /// Rewrites every module once. Returns whether any rule applied.
    fn apply(&mut self, rules: &'a RuleSet, word: &mut Modules) -> Result<bool> {
        if rules.is_empty() {
            return Ok(false);
        }
        self.work += rules.iter().len() as u64;
        let (alphabet, is_ring): (&Alphabet, _) =
            (&self.grammar.alphabet, self.grammar.conventions.is_ring);
        let by_symbol = rules.by_symbol();
        let neighbours = (rules.iter().any(Production::has_context))
            .then(|| Neighbours::new(word, alphabet, is_ring));
        let mut next = std::mem::take(&mut self.spare);
        next.clear();
        let likely = |len: usize| (len * LIKELY_GROWTH).min(self.derivation.max_symbols as usize);
        make_room(&mut next.symbols, likely(word.symbols.len()));
        make_room(&mut next.arguments, likely(word.arguments.len()));
        let mut applied = false;
        let (mut arities, mut has_rules) = ([0; Alphabet::CAPACITY], [false; Alphabet::CAPACITY]);
        for (symbol, letter) in alphabet.iter() {
            let index = usize::from(symbol);
            (arities[index], has_rules[index]) = (letter.arity, !by_symbol[index].is_empty());
        }
        let arity = |symbol: &Symbol| usize::from(arities[usize::from(*symbol)]);
        let (mut symbols, mut values) = (&word.symbols[..], &word.arguments[..]);
        loop {
            // What no rule rewrites is copied a run at a time.
            let run = symbols
                .iter()
                .take_while(|&&symbol| !has_rules[usize::from(symbol)]);
            let (count, passed) = run.fold((0, 0), |sums, own| (sums.0 + 1, sums.1 + arity(own)));
            next.symbols.extend_from_slice(&symbols[..count]);
            next.arguments.extend_from_slice(&values[..passed]);
            (symbols, values) = (&symbols[count..], &values[passed..]);
            self.work += count as u64;
            let Some(symbol) = symbols.first() else {
                break;
            };
            self.count_work(&next)?;
            let arguments = &values[..arity(symbol)];
            let site = Site {
                position: word.symbols.len() - symbols.len(),
                arguments,
                neighbours: neighbours.as_ref(),
            };
            let rule = self.choose(&by_symbol[usize::from(*symbol)], &site)?;
            let count = 1 + rule.map_or(0, |rule| rule.following.len());
            let passed = symbols[..count].iter().map(arity).sum();
            match (rule, self.fraction) {
                (None, _) => next.push((*symbol, arguments)),
                (Some(rule), None) => self.produce(rule, arguments, &mut next)?,
                (Some(rule), Some(fraction)) => {
                    let (mut replaced, mut successor) = (Modules::default(), Modules::default());
                    replaced.symbols.extend_from_slice(&symbols[..count]);
                    replaced.arguments.extend_from_slice(&values[..passed]);
                    self.produce(rule, arguments, &mut successor)?;
                    fraction.blend(alphabet, [&replaced, &successor], &mut next);
                }
            }
            (symbols, values) = (&symbols[count..], &values[passed..]);
            applied |= rule.is_some();
            self.check_size(&next)?;
        }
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
                let changed = if rule.has_blocks() {
                    self.bound.clone()
                } else {
                    Vec::new()
                };
                self.candidates.push((rule, total, changed));
            }
        }
        let drawn = self.machine.random.unit() * total;
        let Some((rule, _, changed)) = self.candidates.iter_mut().find(|(_, sum, _)| drawn < *sum)
        else {
            return Ok(None);
        };
        if rule.has_blocks() {
            std::mem::swap(changed, &mut self.bound);
        } else {
            site.bind(rule, &mut self.bound);
        }
        Ok(Some(rule))
    }

    #[inline(always)]
    fn matches(&mut self, rule: &Production, site: &Site<'_>) -> Result<bool> {
        if rule.is_bound() {
            if !site.bind(rule, &mut self.bound) {
                return Ok(false);
            }
            self.execute_in(rule, 0)?;
        }
        match &rule.condition {
            Some(condition) => Ok(self.evaluate(condition, rule, site)? != 0.0),
            None => Ok(true),
        }
    }

    #[inline(always)]
    fn evaluate(&mut self, what: &Expression, rule: &Production, site: &Site<'_>) -> Result<f64> {
        let parameters = if rule.is_bound() {
            &self.bound
        } else {
            site.arguments
        };
        let value = self.machine.evaluate(what, parameters);
        value.map_err(|fault| self.rule_fault(fault, rule))
    }
}

/// A module that is being rewritten.
struct Site<'a> {
    position: usize,
    arguments: &'a [f64],
    neighbours: Option<&'a Neighbours<'a>>,
}

impl Site<'_> {
    /// Whether the rule's context is here. Leaves its parameters in `bound`.
    fn bind(&self, rule: &Production, bound: &mut Vec<f64>) -> bool {
        bound.clear();
        bound.extend_from_slice(self.arguments);
        let Some(neighbours) = self.neighbours.filter(|_| rule.has_context()) else {
            return true;
        };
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
