//! From a grammar to a word.

use linden::{Derivation, Gpu, Grammar, Word};

use crate::Result;
use crate::duel::{Outcome, duel, ensure};

/// A grammar, in a form that both Linden and symbios read.
pub struct Model {
    axiom: &'static str,
    rules: &'static [&'static str],
    generations: u32,
}

pub const FERN_DEGREES: f32 = 22.5;

/// Figure 1.24f of The Algorithmic Beauty of Plants.
pub const FERN: Model = Model {
    axiom: "X",
    rules: &["X -> F - [ [ X ] + X ] + F [ + F X ] - X", "F -> F F"],
    generations: 11,
};

/// Honda's monopodial tree, figure 2.6 of the same book, with a condition on each rule.
const TREE: Model = Model {
    axiom: "A(1,10)",
    rules: &[
        "A(l,w) : l > 0 -> !(w) F(l) [ &(45) B(l*0.6,w*0.707) ] /(137.5) A(l*0.9,w*0.707)",
        "B(l,w) : l > 0 -> !(w) F(l) [ -(45) $ C(l*0.6,w*0.707) ] C(l*0.9,w*0.707)",
        "C(l,w) : l > 0 -> !(w) F(l) [ +(45) $ B(l*0.6,w*0.707) ] B(l*0.9,w*0.707)",
    ],
    generations: 19,
};

impl Model {
    pub fn grammar(&self) -> Result<Grammar> {
        let (generations, axiom, rules) = (self.generations, self.axiom, self.rules.join("\n"));
        let text = format!("n: {generations}\nangle: {FERN_DEGREES}\naxiom: {axiom}\n{rules}");
        Ok(Grammar::parse("benchmark", &text)?)
    }

    pub fn ours(&self) -> Result<Word> {
        Ok(self.grammar()?.derive(&Derivation::default())?)
    }

    pub fn symbios(&self) -> Result<symbios::System> {
        let mut system = symbios::System::new();
        system.max_capacity = 100_000_000;
        self.rules
            .iter()
            .try_for_each(|rule| system.add_rule(rule))?;
        system.set_axiom(self.axiom)?;
        system.derive(self.generations as usize)?;
        Ok(system)
    }
}

pub fn derive(_: &Gpu) -> Result<Outcome> {
    let rules = [('X', "F-[[X]+X]+F[+FX]-X"), ('F', "FF")];
    let peer =
        || Ok(lindenmayer::LSystem::new("X".to_owned(), &rules).string(FERN.generations as usize));
    let word = FERN.ours()?;
    ensure(
        word.len() == 25_861_799 && word.to_string() == peer()?,
        "the word",
    )?;
    drop(word);
    duel(21, || FERN.ours(), peer)
}

pub fn derive_parametric(_: &Gpu) -> Result<Outcome> {
    let (word, system) = (TREE.ours()?, TREE.symbios()?);
    let mut theirs = String::new();
    for module in (0..system.state.len()).filter_map(|index| system.state.get_view(index)) {
        theirs.push_str(system.interner.resolve(module.sym).unwrap_or("?"));
        if !module.params.is_empty() {
            let arguments: Vec<String> = module.params.iter().map(f64::to_string).collect();
            theirs.push_str(&format!("({})", arguments.join(",")));
        }
    }
    ensure(
        word.len() > 2_000_000 && word.to_string() == theirs,
        "the word",
    )?;
    drop((word, system, theirs));
    duel(11, || TREE.ours(), || TREE.symbios())
}
