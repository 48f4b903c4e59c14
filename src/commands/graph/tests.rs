use proptest::prelude::*;

use super::*;
use crate::commands::Commands;
use crate::gpu::tests::seeded;
use crate::{Derivation, Grammar};

/// A string of these modules whose brackets match.
fn strings(modules: &'static [&'static str], most: usize) -> impl Strategy<Value = String> {
    let module = prop::sample::select(modules).prop_map(str::to_owned);
    let nested = module.prop_recursive(3, 12, 4, |inner| {
        prop::collection::vec(inner, 0..4).prop_map(|parts| format!("[{}]", parts.concat()))
    });
    prop::collection::vec(nested, 1..most).prop_map(|parts| parts.concat())
}

/// Deterministic context-free grammars, plain and parametric, with widths, colours and leaves.
pub fn grammars() -> impl Strategy<Value = String> {
    const PLAIN: &[&str] = &[
        "A", "A", "B", "B", "F", "F", "F", "f", "L", "+", "-", "&", "^", "\\", "/ ", "|", "F(0.4)",
        "F(-1)", "+(31)", "!(2)", ";(3)",
    ];
    const PARAMETRIC: &[&str] = &[
        "C(x*0.7)", "C(x*0.7)", "C(1)", "F(x)", "F(x)", "f(x)", "L(x)", "+(40*x)", "&", "/(137.5)",
        "!(x)",
    ];
    let angles = prop::array::uniform3(-180.0..180.0f64);
    let rules = [6, 9, 7, 3].map(|most| strings(PLAIN, most));
    (0..6u32, angles, rules, strings(PARAMETRIC, 7)).prop_map(|(n, [a, b, c], [axiom, first, second, step], third)| {
        format!("n: {n}\nangles: {a} {b} {c}\nstep: 0.7\naxiom: F{axiom}[C(2)]\nA -> {first}\nB -> {second}\nF -> F{step}\nC(x) : x > 0.3 -> {third}")
    })
}

fn graph(text: &str) -> Result<Graph, Obstacle> {
    let (grammar, derivation) = (Grammar::parse("test", text).unwrap(), Derivation::default());
    Graph::new(
        &Expansions::new(
            &grammar,
            &derivation,
            grammar.generations_in(&derivation).unwrap(),
        )?,
        Packing::default(),
    )
}

#[test]
fn a_graph_has_the_counts_and_the_reach_of_the_word() {
    seeded(200, grammars(), |text| {
        let grammar = Grammar::parse("test", &text).unwrap();
        let word = grammar.derive(&Derivation::default()).unwrap();
        let packing = Packing {
            lineage: true,
            ..Packing::default()
        };
        let (ours, flat) = (
            graph(&text).unwrap().summary,
            Commands::pack_as(&word, packing).unwrap().summary,
        );
        let exact = |summary: Summary| {
            (
                summary.segments,
                summary.leaves,
                summary.depths,
                summary.branch_radii.widths,
            )
        };
        assert_eq!(exact(ours), exact(flat));
        assert!((ours.branch_radii.reach / flat.branch_radii.reach - 1.0).abs() < 1e-3);
        let expansions = Expansions::new(
            &grammar,
            &Derivation::default(),
            grammar.generations_in(&Derivation::default()).unwrap(),
        );
        assert_eq!(expansions.unwrap().modules, word.len().into());
    });
}

#[test]
fn its_size_goes_by_the_generations_and_not_by_the_word() {
    let fern = |n: u32| {
        graph(&format!(
            "n: {n}\naxiom: X\nX -> F-[[X]+X]+F[+FX]-X\nF -> FF"
        ))
        .unwrap()
    };
    for n in [9, 20, 60] {
        assert_eq!(
            fern(n).summary.segments,
            3 * (1u128 << (2 * n - 1)) - 3 * (1 << (n - 1))
        );
        assert!(fern(n).records.nodes.len() <= 5 * n as usize);
    }
}

#[test]
fn a_grammar_with_no_graph_is_told_why() {
    for (rules, why) in [
        ("A -> FA : 0.5\nA -> F+A : 0.5", "stochastic"),
        ("A -> F(rand(1))A", "stochastic"),
        ("F < A -> FA", "context"),
        ("A -> F[+A%F]", "%"),
        ("A -> F$A", "tropism"),
        ("tropism: 0 -1 0 0.2\nA -> FA", "tropism"),
        ("A -> F{.+f.+f.}A", "polygons"),
        ("A -> BFAC\nB -> [\nC -> ]", "balance"),
        ("A -> FFA\nF -> FFFF", "1e30"),
    ] {
        let found = graph(&format!("n: 60\naxiom: FA\n{rules}")).unwrap_err();
        assert!(found.contains(why), "{rules}: {found}");
    }
}
