use super::*;
use crate::source::GRAMMARS;
use crate::{Derivation, Grammar};

fn pack(text: &str) -> Commands {
    let word = Grammar::parse("test", text)
        .unwrap()
        .derive(&Derivation::default())
        .unwrap();
    Commands::pack(&word).unwrap()
}

fn parents(commands: &Commands) -> Vec<u32> {
    let page = &commands.pages[0];
    (0..page.len).map(|index| page.parent(index)).collect()
}

/// Each segment's level at its start, and its drop.
fn radii(commands: &Commands) -> Vec<(u32, u32)> {
    let page = &commands.pages[0];
    (0..page.len)
        .map(|index| (page.radii(index) >> 5, page.radii(index) & 31))
        .collect()
}

#[test]
fn brackets_become_parents() {
    let origin = 6;
    assert_eq!(
        parents(&pack("axiom: F[+F[-F]F]FL")),
        [origin, 0, 1, 1, 0, 4]
    );
}

#[test]
fn turns_and_idle_symbols_take_no_command_and_moves_merge() {
    let commands = pack("axiom: +X&F[+-]fff^Ff[f+]+");
    assert_eq!((commands.len(), commands.segments()), (5, 2));
    assert!(
        commands
            .moves
            .iter()
            .any(|motion| motion.length.steps == 3.0)
    );
}

#[test]
fn a_segment_takes_at_most_eight_bytes() {
    let mut texts = vec![
        "n: 8\naxiom: X\nX -> F-[[X]+X]+F[+FX]-X\nF -> FF".to_owned(),
        "n: 50000\naxiom: A\nA -> F[+A]F".to_owned(),
        "n: 9\naxiom: F\nF -> F[+F]F[&L]/F".to_owned(),
        "n: 3\naxiom: F+F+F+F\nF -> F+f-FF+F+FF+Ff+FF-f+FF-F-FF-Ff-FFF\nf -> ffffff".to_owned(),
    ];
    let is_plain = |name: &&str| name.contains('-') || ["ghost", "hawthorn"].contains(name);
    let classics = GRAMMARS.names().into_iter().filter(is_plain);
    texts.extend(classics.map(|name| GRAMMARS.get(name).unwrap().text().to_owned()));
    for text in texts {
        let commands = pack(&text);
        let bytes = crate::plant::CommandBytes::of(&commands).total();
        // A plain grammar's table of moves does not grow with its word.
        assert!(bytes <= 8 * commands.segments() + 1024, "{text}: {bytes}");
    }
}

#[test]
fn branches_thin_towards_their_tips_with_no_steps() {
    let commands = pack("axiom: FFF[+F]FFF");
    let radii = radii(&commands);
    assert_eq!(commands.summary.branch_radii.widths, Widths::Carried);
    for (parent, child) in [(0, 1), (1, 2), (2, 4), (4, 5), (5, 6)] {
        assert!(
            radii[parent].1 > 0 && radii[parent].0 + radii[parent].1 == radii[child].0,
            "{radii:?}"
        );
    }
    assert_eq!([radii[3].1, radii[6].1], [u32::from(CAPPED); 2]);
}

#[test]
fn an_unbranched_curve_keeps_one_width() {
    assert_eq!(
        radii(&pack("axiom: F+F-F")),
        [(0, 0), (0, 0), (0, CAPPED.into())]
    );
}

#[test]
fn widths_that_the_word_sets_are_kept() {
    let commands = pack("axiom: !(4)F!(2)F[!F]F");
    assert_eq!(
        commands.summary.branch_radii.widths,
        Widths::Given { widest: 4.0 }
    );
    let starts: Vec<u32> = radii(&commands).iter().map(|radius| radius.0).collect();
    assert_eq!(starts, [0, 40, 60, 40]);
}

#[test]
fn deep_nesting_needs_few_waves() {
    let commands = pack("n: 100000\naxiom: A\nA -> F[+A]F");
    let waves = Schedule::new(&commands.pages[0]).waves;
    assert!(waves.len() < 110, "{}", waves.len());
}
