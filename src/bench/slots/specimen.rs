//! Plants to check kernels on: seeded, and able to make themselves smaller.

use std::fmt;

use crate::commands::{Commands, PAGE_COMMANDS};
use crate::grammar::Random;
use crate::plant::Forces;
use crate::source::Grouped;
use crate::{Derivation, Gpu, Grammar, Plant, Result, Word};

pub const PLAIN: &[&str] = &[
    "F", "F", "F", "f", "L", "+", "-", "&", "^", "\\", "/ ", "|", "[", "]", "F(2.5)", "+(7)",
];

pub const BENDING: &[&str] = &[
    "F",
    "F",
    "F(-1)",
    "f",
    "L",
    "+",
    "&",
    "/ ",
    "[",
    "]",
    "]",
    "&(40)$",
    "t(0,-1,0,0.2)",
    "t(1,1,0,0.05)",
];

/// It displays as a grammar file.
#[derive(Clone)]
pub struct Specimen {
    pub axiom: Vec<&'static str>,
    pub rules: &'static str,
    pub generations: u32,
    pub degrees: [f64; 3],
    pub page_commands: usize,
    pub forces: Forces,
}

impl Specimen {
    pub fn word(axiom: Vec<&'static str>) -> Self {
        Self {
            axiom,
            rules: "",
            generations: 0,
            degrees: [25.0, 40.0, 70.0],
            page_commands: PAGE_COMMANDS,
            forces: Forces::NONE,
        }
    }

    pub fn grown(axiom: &'static str, rules: &'static str, generations: u32, degrees: f64) -> Self {
        Self {
            rules,
            generations,
            degrees: [degrees; 3],
            ..Self::word(vec![axiom])
        }
    }

    pub fn random(seed: u64, modules: &[&'static str], len: usize) -> Self {
        let mut random = Random::new(seed, 0);
        let axiom = (0..len).map(|_| modules[(random.unit() * modules.len() as f64) as usize]);
        let specimen = Self::word(balanced(axiom));
        Self {
            degrees: [(); 3].map(|()| (random.unit() * 358.0).round() - 179.0),
            ..specimen
        }
    }

    pub fn in_pages_of(self, page_commands: usize) -> Self {
        Self {
            page_commands,
            ..self
        }
    }

    pub fn upload(&self, gpu: &Gpu) -> Result<(Word, Plant)> {
        let word = Grammar::parse("specimen", &self.to_string())?.derive(&Derivation::default())?;
        let commands = Commands::pack_in_pages(&word, self.page_commands)?;
        let mut plant = Plant::upload(gpu, commands, word.turtle())?;
        plant.set_forces(self.forces);
        Ok((word, plant))
    }

    pub fn simpler(&self) -> Vec<Self> {
        /// Beyond this many pieces, trying to drop each would take too long.
        const MOST_PIECES: usize = 64;
        let mut simpler = Vec::new();
        let mut fewer = self.generations.div_ceil(2);
        while fewer > 0 {
            simpler.push(Self {
                generations: self.generations - fewer,
                ..self.clone()
            });
            fewer /= 2;
        }
        let len = self.axiom.len();
        let mut piece = len.div_ceil(2);
        while piece > 0 {
            let starts = (0..len)
                .step_by(piece)
                .rev()
                .take(if len / piece > MOST_PIECES { 1 } else { len });
            for start in starts {
                let kept = self.axiom[..start]
                    .iter()
                    .chain(self.axiom.iter().skip(start + piece));
                let axiom = balanced(kept.copied());
                simpler.extend((axiom.len() < len).then(|| Self {
                    axiom,
                    ..self.clone()
                }));
            }
            piece /= 2;
        }
        if self.page_commands != PAGE_COMMANDS {
            simpler.insert(0, self.clone().in_pages_of(PAGE_COMMANDS));
        }
        simpler
    }
}

/// Drops each `]` that closes nothing, and closes what is left open.
fn balanced(modules: impl Iterator<Item = &'static str>) -> Vec<&'static str> {
    let (mut kept, mut depth) = (Vec::new(), 0);
    for module in modules {
        if module != "]" || depth > 0 {
            depth = depth + usize::from(module == "[") - usize::from(module == "]");
            kept.push(module);
        }
    }
    kept.extend(std::iter::repeat_n("]", depth));
    kept
}

impl fmt::Display for Specimen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.page_commands != PAGE_COMMANDS {
            writeln!(
                f,
                "# in pages of {} commands",
                Grouped(self.page_commands as u64)
            )?;
        }
        if self.forces != Forces::NONE {
            writeln!(f, "# under {:?}", self.forces)?;
        }
        let [turn, pitch, roll] = self.degrees;
        writeln!(f, "n: {}\nangles: {turn} {pitch} {roll}", self.generations)?;
        write!(f, "axiom: {}\n{}", self.axiom.concat(), self.rules)
    }
}
