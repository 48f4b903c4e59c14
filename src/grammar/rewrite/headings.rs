//! Fractint's turtle, said in the book's terms.
//!
//! That turtle has two headings, a step that `@` scales, a colour that `<` and `>` shift, and a `!`
//! that swaps left and right. All of these are numbers that follow from the word alone, so one sweep
//! turns them into plain turns, lengths and colours. The positions are still the kernel's.

use crate::grammar::word::Modules;
use crate::grammar::{Action, Alphabet, Angle, Symbol, Turtle};

/// The modules that are written, besides those that are passed on.
pub const LETTERS: [(&str, u8); 6] = [("+", 0), ("-", 0), ("+", 1), ("F", 1), ("G", 1), ("C", 1)];

#[derive(Clone, Copy)]
struct State {
    /// In degrees: the heading of `F` and `G`, and that of `D` and `M`.
    headings: [f64; 2],
    /// Which of the two the turtle points along.
    current: usize,
    sense: f64,
    scale: f64,
    colour: f64,
}

pub fn resolve(word: &Modules, alphabet: &Alphabet, turtle: &Turtle) -> Modules {
    let symbol = |(name, arity)| {
        let found = alphabet
            .iter()
            .find(|(_, letter)| letter.name == name && letter.arity == arity);
        found.map_or(0, |(symbol, _)| symbol)
    };
    let [left, right, turn_by, draw, skip, paint] = LETTERS.map(symbol);
    let commands = alphabet.table(' ', |letter| letter.name.chars().next().unwrap_or(' '));
    let mut plain = Modules::default();
    let mut write = |symbol: Symbol, argument: Option<f64>| {
        plain.symbols.push(symbol);
        plain.arguments.extend(argument);
    };
    // It starts along +X.
    write(turn_by, Some(-90.0));
    let mut state = State {
        headings: [0.0; 2],
        current: 0,
        sense: 1.0,
        scale: 1.0,
        colour: 0.0,
    };
    let mut stack = Vec::new();
    for (symbol, arguments) in word.iter(alphabet) {
        let (command, number) = (
            commands[usize::from(symbol)],
            arguments.first().copied().unwrap_or(0.0),
        );
        let mut turn = |heading: usize, degrees: f64, symbol: Symbol, argument: Option<f64>| {
            state.headings[heading] = (state.headings[heading] + degrees) % 360.0;
            if state.current == heading {
                write(symbol, argument);
            }
        };
        let sense = if matches!(command, '+' | '\\') {
            state.sense
        } else {
            -state.sense
        };
        match (command, alphabet[symbol].action) {
            ('+' | '-', _) => turn(
                0,
                sense * turtle.degrees[0],
                if sense > 0.0 { left } else { right },
                None,
            ),
            ('\\' | '/', _) => turn(1, sense * number, turn_by, Some(sense * number)),
            (
                _,
                Action::Turn {
                    angle: Angle::Degrees(degrees),
                    ..
                },
            ) => turn(0, degrees, symbol, None),
            (_, action @ (Action::Draw | Action::Move)) => {
                let heading = usize::from(matches!(command, 'D' | 'M'));
                if heading != state.current {
                    write(
                        turn_by,
                        Some(state.headings[heading] - state.headings[state.current]),
                    );
                    state.current = heading;
                }
                write(
                    if action == Action::Draw { draw } else { skip },
                    Some(state.scale),
                );
            }
            ('!', _) => state.sense = -state.sense,
            ('@', _) => state.scale *= number,
            ('C' | '<' | '>', _) => {
                state.colour = match command {
                    'C' => number,
                    '<' => state.colour + number,
                    _ => state.colour - number,
                };
                write(paint, Some(state.colour));
            }
            (_, Action::Push) => {
                stack.push(state);
                write(symbol, None);
            }
            (_, Action::Pop) => {
                state = stack.pop().unwrap_or(state);
                write(symbol, None);
            }
            _ => {}
        }
    }
    plain
}
