//! What cpfg's files (`Lsystem:` … `endlsystem`) do differently from the book, and what of them is
//! refused.

use super::super::draft::Draft;
use super::meaning::{self, NARROWING};
use crate::Diagnostic;
use crate::grammar::alphabet::{Digraph, Letter};
use crate::grammar::text::Text;
use crate::grammar::{Action, Alphabet, Symbol};
use crate::source::Source;

/// The angle where the view file gives none.
pub const DEFAULT_DEGREES: f64 = 45.0;

/// The `@` commands that are understood. Rules see each as two modules, and the turtle as one.
pub const COMMANDS: [&str; 3] = ["@O", "@o", "@v"];

/// How a line starts, and what that is.
const REFUSED_LINES: &[(&[&str], &str)] = &[
    (
        &["start:", "end:", "starteach:", "endeach:", "define:"],
        "C statements",
    ),
    (
        &["#include", "#if", "#else", "#endif", "#undef"],
        "preprocessor directives other than `#define`",
    ),
];

pub fn recognises(source: &Source) -> bool {
    source.lines().any(|(_, line)| {
        let key = line.split_once(':').map(|(key, _)| key.trim());
        key.is_some_and(|key| key.eq_ignore_ascii_case("lsystem"))
    })
}

pub fn unsupported(source: &Source, at: Text<'_>, what: &str) -> Diagnostic {
    source.error(at.span(), format!("Linden does not support cpfg's {what}"))
}

/// Refuses the first thing that is not supported, naming every kind that the file has.
pub fn screen(source: &Source, lines: &[Text<'_>]) -> Result<(), Diagnostic> {
    let mut found: Vec<(Text<'_>, &str)> = lines.iter().flat_map(|&line| refusals(line)).collect();
    let systems = lines
        .iter()
        .filter(|line| line.strip_any_case("lsystem").is_some());
    found.extend(systems.skip(1).map(|&line| (line, "sub-L-systems")));
    let Some(&(at, what)) = found.first() else {
        return Ok(());
    };
    let mut others: Vec<&str> = found
        .iter()
        .map(|&(_, other)| other)
        .filter(|&other| other != what)
        .collect();
    others.sort_unstable();
    others.dedup();
    let also = (!others.is_empty())
        .then(|| format!("nor these, which the file also uses: {}", others.join("; ")));
    Err(unsupported(source, at, what).hints(also))
}

fn refusals(line: Text<'_>) -> Vec<(Text<'_>, &'static str)> {
    let squeezed: String = line
        .chars()
        .filter(|c| !c.is_whitespace())
        .take(12)
        .collect::<String>()
        .to_lowercase();
    let starts = REFUSED_LINES
        .iter()
        .filter(|(starts, _)| starts.iter().any(|start| squeezed.starts_with(start)));
    let mut found: Vec<_> = starts.map(|&(_, what)| (line, what)).collect();
    let arrow = line.find("-->");
    let mut note = |index: Option<usize>, length: usize, what| {
        found.extend(index.map(|at| (line.skip(at).take(length), what)))
    };
    note(
        line.find("{")
            .filter(|&brace| arrow.is_some_and(|arrow| brace < arrow)),
        1,
        "C statements",
    );
    note(line.find("func("), 4, "function files (`func`)");
    let query = ["?E", "?P", "?H", "?L", "?U"]
        .iter()
        .find_map(|query| line.find(query));
    note(query, 2, "environment queries");
    note(line.find("?("), 1, "sub-L-systems");
    found
}

/// Why a module cannot be used, if so. `rest` starts with it.
pub fn refused_module(name: Text<'_>, rest: Text<'_>) -> Option<String> {
    let whole = |length: usize| {
        rest.take(
            1 + rest
                .skip(1)
                .split_while(char::is_alphabetic)
                .0
                .len()
                .min(length),
        )
    };
    // A context may end with the `@` of a command.
    let is_known = rest.len() == 1 || COMMANDS.iter().any(|known| rest.starts_with(known));
    match name.get(0)? {
        '@' if name.len() == 1 && !is_known => Some(format!("module `{}`", whole(2))),
        '~' => Some(format!("surface files (`{}`)", whole(1))),
        '_' => Some("elasticity module `_`".to_owned()),
        _ => None,
    }
}

/// Gives the alphabet a letter for each `@` command whose two modules it has.
pub fn add_commands(draft: &mut Draft<'_>) -> Result<(), Diagnostic> {
    let letters: Vec<(Symbol, Letter)> = (draft.alphabet.iter())
        .map(|(symbol, letter)| (symbol, letter.clone()))
        .collect();
    let is_at = |(_, letter): &&(Symbol, Letter)| letter.name == "@" && letter.arity == 0;
    let Some(&(at, _)) = letters.iter().find(is_at) else {
        return Ok(());
    };
    for (symbol, letter) in &letters {
        let name = format!("@{}", letter.name);
        if COMMANDS.contains(&&*name) {
            let whole = draft.symbol(&name, letter.arity.into(), Text::new(&[]))?;
            draft.digraphs.push(Digraph {
                pair: [at, *symbol],
                whole,
            });
        }
    }
    Ok(())
}

/// Takes each `=` out of a right context. In cpfg it skips to the end of the branch, and a `]` with
/// no `=` before it must come next. Returns the indices of those, or `None` if a module other than
/// `]` follows an `=`.
pub fn exact_ends(alphabet: &Alphabet, context: &mut Vec<Symbol>) -> Option<Vec<usize>> {
    let (mut exact, mut skips) = (Vec::new(), false);
    for symbol in std::mem::take(context) {
        match (&*alphabet[symbol].name, skips) {
            ("=", _) => {
                skips = true;
                continue;
            }
            ("]", false) => exact.push(context.len()),
            ("]", true) | (_, false) => skips = false,
            (_, true) => return None,
        }
        context.push(symbol);
    }
    Some(exact)
}

/// `width_step` is the view file's line width increment.
pub fn meaning(letter: &Letter, width_step: Option<f64>) -> Action {
    let width = |sign: f64| match width_step {
        Some(0.0) if letter.arity == 0 => Action::None,
        Some(step) => Action::Width {
            factor: 1.0,
            step: sign * step,
        },
        None => Action::Width {
            factor: NARROWING.powf(-sign),
            step: 0.0,
        },
    };
    match &*letter.name {
        "G" => Action::Draw,
        "g" => Action::Skip,
        "#" => width(1.0),
        "!" => width(-1.0),
        ";" => Action::Colour { change: 1 },
        "," => Action::Colour { change: -1 },
        "L" | "t" | "'" => Action::None,
        _ => meaning::of(letter, false),
    }
}
