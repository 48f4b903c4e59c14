//! From the text to statements: block comments, continued lines, and what each line is.

use super::rule::Parts;
use crate::Diagnostic;
use crate::grammar::expression::is_name_char;
use crate::grammar::text::{Char, Text, characters};
use crate::source::{Source, suggestion};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    Define,
    Axiom,
    Generations,
    Angle,
    Step,
    Width,
    Tropism,
    Ignore,
    Consider,
    Bind,
    Set,
    Variables,
    Constants,
    Productions,
    Decomposition,
    Homomorphism,
    Depth,
    Seed,
    /// `Lsystem:` and `endlsystem`, which say nothing.
    Frame,
}

/// Keys that are followed by `:` or `=`. A spelling comes before any that it starts with.
const SETTINGS: &[(&str, Key)] = &[
    ("axiom", Key::Axiom),
    ("start", Key::Axiom),
    ("ω", Key::Axiom),
    ("omega", Key::Axiom),
    ("generations", Key::Generations),
    ("iterations", Key::Generations),
    ("derivation length", Key::Generations),
    ("n", Key::Generations),
    ("angles", Key::Angle),
    ("angle", Key::Angle),
    ("delta", Key::Angle),
    ("δ", Key::Angle),
    ("step", Key::Step),
    ("width", Key::Width),
    ("tropism", Key::Tropism),
    ("ignore", Key::Ignore),
    ("consider", Key::Consider),
    ("variables", Key::Variables),
    ("alphabet", Key::Variables),
    ("constants", Key::Constants),
    ("rules", Key::Productions),
    ("rule", Key::Productions),
    ("productions", Key::Productions),
    ("maximum depth", Key::Depth),
    ("seed", Key::Seed),
    ("lsystem", Key::Frame),
    ("θ", Key::Angle),
];

/// Keys that need no `:`.
const DIRECTIVES: &[(&str, Key)] = &[
    ("#define", Key::Define),
    ("#ignore", Key::Ignore),
    ("#consider", Key::Consider),
    ("#set", Key::Set),
    ("bind", Key::Bind),
    ("endlsystem", Key::Frame),
    ("decomposition", Key::Decomposition),
    ("homomorphism", Key::Homomorphism),
];

pub struct Statement<'a> {
    pub text: Text<'a>,
    pub kind: Kind<'a>,
}

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Setting(Key, Text<'a>),
    Rule(Parts<'a>),
}

/// The lines that say something, with continued ones joined. In cpfg, any line that is no statement
/// of its own carries on the one before, and only block comments are comments.
pub fn lines(source: &Source, is_cpfg: bool) -> Result<Vec<Vec<Char>>, Diagnostic> {
    let mut lines: Vec<Vec<Char>> = Vec::new();
    let mut adjacent = false;
    for mut line in without_block_comments(source)? {
        while line.last().is_some_and(|c| c.value.is_whitespace()) {
            line.pop();
        }
        let text = Text::new(&line).trim();
        let is_indented = line.first().is_some_and(|c| c.value.is_whitespace());
        let previous = lines
            .last_mut()
            .filter(|_| adjacent || is_cpfg && is_indented);
        let has_backslash = previous
            .as_ref()
            .is_some_and(|l| l[l.len() - 1].value == '\\');
        let may_continue = previous.is_some() && (has_backslash || is_cpfg && is_indented);
        let is_word = may_continue && (is_cpfg || is_rolls(text));
        let is_preprocessor =
            is_cpfg && text.starts_with("#") && text.get(1).is_some_and(char::is_lowercase);
        adjacent = !text.is_empty() && (is_word || is_preprocessor || !is_comment(text));
        match previous {
            _ if !adjacent => {}
            Some(previous)
                if may_continue
                    && classify(text).is_none()
                    && !(is_cpfg && text.find(":").is_some_and(|at| at < 10)) =>
            {
                let end = previous.len() - 1;
                if has_backslash && !is_cpfg {
                    previous[end].value = ' ';
                }
                previous.extend(line);
            }
            _ => lines.push(line),
        }
    }
    Ok(lines)
}

fn is_comment(line: Text<'_>) -> bool {
    line.starts_with("//") || line.starts_with("#") && directive(line).is_none()
}

/// Whether a continuation that starts with `//` reads as turtle symbols.
fn is_rolls(line: Text<'_>) -> bool {
    line.strip("//")
        .is_some_and(|rest| !rest.starts_with(" ") || rest.find("[").is_some())
}

fn without_block_comments(source: &Source) -> Result<Vec<Vec<Char>>, Diagnostic> {
    let mut lines = Vec::new();
    let mut opened: Option<usize> = None;
    for (start, line) in source.lines() {
        let chars = characters(start, line);
        let text = Text::new(&chars);
        if opened.is_none() && is_comment(text.trim()) && text.find("/*").is_some() {
            lines.push(Vec::new());
            continue;
        }
        let mut kept = Vec::with_capacity(chars.len());
        let mut index = 0;
        while let Some(&c) = chars.get(index) {
            let marker = if opened.is_some() { "*/" } else { "/*" };
            if text.skip(index).starts_with(marker) {
                opened = opened.xor(Some(c.offset as usize));
                kept.push(Char { value: ' ', ..c });
                index += 1;
            } else if opened.is_none() {
                kept.push(c);
            }
            index += 1;
        }
        lines.push(kept);
    }
    match opened {
        Some(at) => Err(source.error(at..at + 2, "this comment is never closed with `*/`")),
        None => Ok(lines),
    }
}

pub fn split<'a>(source: &Source, lines: &[Text<'a>]) -> Result<Vec<Statement<'a>>, Diagnostic> {
    let mut statements = Vec::new();
    for mut line in lines.iter().copied() {
        if let Some(Kind::Setting(Key::Productions, rules)) = classify(line) {
            let kind = Kind::Setting(Key::Productions, rules);
            statements.push(Statement { text: line, kind });
            line = rules;
        }
        for text in pieces(line) {
            let kind = classify(text).ok_or_else(|| not_a_statement(source, text))?;
            statements.push(Statement { text, kind });
        }
    }
    Ok(statements)
}

/// The statements of one line: `n=5, δ=25°` and `(A → AB), (B → A)` are two each.
fn pieces<'a>(line: Text<'a>) -> Vec<Text<'a>> {
    let unwrap = |piece: Text<'a>| match piece.parenthesised() {
        Some((inside, rest)) if rest.is_empty() => inside.trim(),
        _ => piece,
    };
    // A rule that a comment quotes is no statement.
    let comment = [" // ", " # ", "\t// ", "\t# "]
        .iter()
        .filter_map(|marker| line.find(marker))
        .min();
    let listed = line
        .take(comment.unwrap_or(line.len()))
        .split(|c| c == ',' || c == ';');
    let listed: Vec<Text<'_>> = listed
        .into_iter()
        .filter(|p| !p.is_empty())
        .map(unwrap)
        .collect();
    let listed = if listed.len() == 1 {
        assignments(listed[0]).unwrap_or(listed)
    } else {
        listed
    };
    let is_list = listed.len() != 1 || line.starts_with("(");
    match is_list && listed.iter().all(|&piece| classify(piece).is_some()) {
        true => listed,
        false => vec![line],
    }
}

/// `n=5 δ=25°`, with no comma.
fn assignments(line: Text<'_>) -> Option<Vec<Text<'_>>> {
    let is_assignment = |field: &Text<'_>| {
        field.find("=").is_some() && setting(*field).is_some_and(|(_, value)| !value.is_empty())
    };
    Some(line.fields()).filter(|fields| fields.iter().all(is_assignment))
}

fn classify(line: Text<'_>) -> Option<Kind<'_>> {
    let setting = directive(line).or_else(|| setting(line));
    let setting = setting.map(|(key, value)| Kind::Setting(key, value));
    setting.or_else(|| Parts::of(line).map(Kind::Rule))
}

fn directive(line: Text<'_>) -> Option<(Key, Text<'_>)> {
    DIRECTIVES.iter().find_map(|&(spelling, key)| {
        let rest = line.strip_any_case(spelling)?;
        let value = rest.trim();
        let is_whole_word = !rest.get(0).is_some_and(is_name_char);
        let is_rule =
            !spelling.starts_with('#') && (value.starts_with("->") || value.starts_with("→"));
        (is_whole_word && !is_rule).then(|| (key, value.strip(":").unwrap_or(value).trim()))
    })
}

fn setting(line: Text<'_>) -> Option<(Key, Text<'_>)> {
    // The book's ω comes out of a PDF as w.
    let omega = line.strip("w").map(|rest| ("w", Key::Axiom, rest));
    let spelled = SETTINGS
        .iter()
        .filter_map(|&(spelling, key)| match spelling {
            "n" => Some((spelling, key, line.strip(spelling)?)),
            _ => Some((spelling, key, line.strip_any_case(spelling)?)),
        });
    spelled.chain(omega).find_map(|(spelling, key, rest)| {
        let value = rest.trim_start();
        let marked = value
            .strip(":")
            .or(value.strip("=").filter(|_| spelling != "w"));
        // `axiom F` and `angle 25` need no mark.
        let is_bare = matches!(key, Key::Axiom | Key::Angle)
            && spelling.len() > 2
            && value.len() < rest.len();
        let value = marked
            .or((is_bare && Parts::arrow(value).is_none()).then_some(value))?
            .trim();
        // `n : x > 0 -> F` is a rule for n.
        let is_rule = spelling.len() == 1 && Parts::arrow(value).is_some();
        (!is_rule).then_some((key, value))
    })
}

fn not_a_statement(source: &Source, line: Text<'_>) -> Diagnostic {
    let (word, _) = line.split_while(is_name_char);
    let keys = SETTINGS
        .iter()
        .chain(DIRECTIVES)
        .map(|&(spelling, _)| spelling);
    let near = suggestion(&word.to_string(), keys).filter(|_| word.len() > 2);
    source
        .error(line.span(), "this line is neither a rule nor a setting")
        .hints(near)
        .hint("a rule looks like `F -> F[+F]F`, a setting like `angle: 25`; `\\` continues a line")
}
