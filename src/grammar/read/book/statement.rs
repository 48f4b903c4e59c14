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
    ("production rules", Key::Productions),
    ("iter", Key::Generations),
    ("len", Key::Step),
    ("α", Key::Angle),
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

/// The lines that say something, with continued ones joined.
pub fn lines(source: &Source, is_cpfg: bool) -> Result<Vec<Vec<Char>>, Diagnostic> {
    let mut lines: Vec<Vec<Char>> = Vec::new();
    // The statement that the last line belonged to: its indentation, and whether it has an arrow.
    let mut open: Option<(usize, bool)> = None;
    for mut line in without_block_comments(source)? {
        while line.last().is_some_and(|c| c.value.is_whitespace()) {
            line.pop();
        }
        let text = Text::new(&line).trim();
        let (indent, arrow) = (line.len() - text.len(), Parts::arrow(text));
        if let (Some(previous), Some((first_indent, is_rule))) = (lines.last_mut(), open) {
            let end = previous.len() - 1;
            let has_backslash = previous[end].value == '\\' && !is_cpfg;
            let is_word = !text.is_empty()
                && classify(text).is_none()
                && (!is_comment(text) || is_rolls(text) || is_cpfg && indent > 0);
            // The book wraps a long rule with no mark, and so does cpfg.
            let is_set_off = indent > first_indent
                || !text
                    .get(0)
                    .is_some_and(|c| c.is_alphanumeric() || c == '#' || c == '/');
            let is_wrapped =
                (is_rule || is_cpfg) && is_set_off && (is_cpfg || text.split_once(':').is_none());
            let completes_head = !is_rule && arrow.is_some_and(|(head, _)| head.is_empty());
            if completes_head || is_word && (has_backslash || is_wrapped) {
                if has_backslash {
                    previous[end].value = ' ';
                }
                open = Some((first_indent, is_rule || completes_head));
                previous.extend(line);
                continue;
            }
        }
        let is_preprocessor =
            is_cpfg && text.starts_with("#") && text.get(1).is_some_and(char::is_lowercase);
        if !text.is_empty() && (is_preprocessor || !is_comment(text)) {
            open = Some((indent, arrow.is_some()));
            lines.push(line);
        } else if !is_cpfg {
            open = None;
        }
    }
    Ok(lines)
}

/// A comment that is one slip away from `#define`, `#ignore` or `#consider` is probably meant as one.
pub fn mistyped_directives(source: &Source) -> impl Iterator<Item = Diagnostic> {
    let suspect = |(start, line): (usize, &str)| {
        let word = line
            .trim_start()
            .split([' ', '\t', ':'])
            .next()
            .filter(|word| word.starts_with('#'))?;
        let near = |meant: &&str| strsim::osa_distance(&word.to_lowercase(), meant) == 1;
        let meant = ["#define", "#ignore", "#consider"]
            .into_iter()
            .filter(|_| word.len() < 12)
            .find(near)?;
        let at = start + line.len() - line.trim_start().len();
        let warning = source.error(at..at + word.len(), "this line is read as a comment");
        Some(
            warning
                .hint(format!("did you mean `{meant}`?"))
                .into_warning(),
        )
    };
    source.lines().filter_map(suspect).take(5)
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
    let is_axiom = |kind| matches!(kind, Some(Kind::Setting(Key::Axiom, _)));
    let mut lacks_axiom = !lines
        .iter()
        .flat_map(|&line| pieces(line))
        .any(|text| is_axiom(classify(text)));
    for mut line in lines.iter().copied() {
        if let Some(Kind::Setting(Key::Productions, rules)) = classify(line) {
            let kind = Kind::Setting(Key::Productions, rules);
            statements.push(Statement { text: line, kind });
            line = rules;
        }
        for text in pieces(line) {
            // The book's figures print the axiom with no label.
            let unlabelled =
                (lacks_axiom && is_bare_word(text)).then_some(Kind::Setting(Key::Axiom, text));
            let kind = classify(text)
                .or(unlabelled)
                .ok_or_else(|| not_a_statement(source, text))?;
            lacks_axiom &= !is_axiom(Some(kind)) && !matches!(kind, Kind::Rule(_));
            statements.push(Statement { text, kind });
        }
    }
    Ok(statements)
}

/// Whether a line is neither prose nor a mistyped setting.
fn is_bare_word(line: Text<'_>) -> bool {
    let runs = line.split(|c| !c.is_lowercase());
    runs.iter().all(|run| run.len() < 3) && !line.chars().any(|c| c == ':' || c == '=')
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
    // Whatever letter is set to so many degrees is the angle.
    let equation = line
        .split_once('=')
        .filter(|(name, value)| name.len() == 1 && value.chars().next_back() == Some('°'));
    if let Some((_, degrees)) = equation.filter(|(_, value)| value.find("=").is_none()) {
        return Some((Key::Angle, degrees));
    }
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
        .hint("a rule looks like `F -> F[+F]F`, a setting like `axiom: F` or `angle: 25`")
}
