//! The colours of a grammar's or a kernel's text.

use std::ops::Range;

use egui::Color32;

const PLAIN: Color32 = Color32::from_gray(235);
const COMMENT: Color32 = Color32::from_rgb(128, 140, 146);
const DIRECTIVE: Color32 = Color32::from_rgb(150, 200, 90);
const KEYWORD: Color32 = Color32::from_rgb(205, 150, 240);
const TYPE: Color32 = Color32::from_rgb(110, 200, 220);
const NUMBER: Color32 = Color32::from_rgb(240, 180, 110);
const FUNCTION: Color32 = Color32::from_rgb(235, 220, 150);

const WGSL_KEYWORDS: &str = "alias break case const const_assert continue continuing default discard else enable false fn for if \
                             let loop override return struct switch true var while";
const WGSL_TYPES: &str = "array atomic bool f16 f32 i32 u32 ptr sampler";

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Grammar,
    Wgsl,
}

/// The bytes that a token takes from the start of what is left of a line, and its colour.
type Token = (usize, Color32);

/// Every byte of the text is in one span.
pub fn spans(text: &str, language: Language) -> Vec<(Range<usize>, Color32)> {
    let (mut spans, mut at, mut line_start, mut is_in_comment) =
        (Vec::<(Range<usize>, Color32)>::new(), 0, 0, false);
    for line in text.split_inclusive('\n') {
        while at < line_start + line.len() {
            let (before, rest) = line.split_at(at - line_start);
            let (length, colour) = match language {
                _ if is_in_comment || rest.starts_with("/*") => {
                    is_in_comment = !rest.contains("*/");
                    (rest.find("*/").map_or(rest.len(), |end| end + 2), COMMENT)
                }
                Language::Wgsl => wgsl_token(rest),
                Language::Grammar => grammar_token(before, rest),
            };
            match spans.last_mut() {
                Some((span, last)) if *last == colour => span.end += length,
                _ => spans.push((at..at + length, colour)),
            }
            at += length;
        }
        line_start = at;
    }
    spans
}

/// The bytes of the first character, and of all that follow it and pass the test.
fn run_of(rest: &str, is_part: impl Fn(char) -> bool) -> usize {
    let mut later = rest.char_indices().skip(1);
    later
        .find(|&(_, next)| !is_part(next))
        .map_or(rest.len(), |(end, _)| end)
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn wgsl_token(rest: &str) -> Token {
    let word = &rest[..run_of(rest, is_in_word)];
    let is_among = |words: &str| words.split_whitespace().any(|known| known == word);
    let has_shape = ["vec", "mat"].iter().any(|start| {
        word.strip_prefix(start)
            .is_some_and(|size| size.starts_with(['2', '3', '4']))
    });
    match rest.chars().next().unwrap_or_default() {
        _ if rest.starts_with("//@") => (
            rest[3..].find("//").map_or(rest.len(), |end| end + 3),
            DIRECTIVE,
        ),
        _ if rest.starts_with("//") => (rest.len(), COMMENT),
        '@' => (word.len(), KEYWORD),
        '0'..='9' => (
            run_of(rest, |next| next.is_ascii_alphanumeric() || next == '.'),
            NUMBER,
        ),
        first if !is_in_word(first) => (first.len_utf8(), PLAIN),
        _ if is_among(WGSL_KEYWORDS) => (word.len(), KEYWORD),
        _ if !word.contains(char::is_lowercase) => (word.len(), NUMBER),
        first if first.is_uppercase() || has_shape || is_among(WGSL_TYPES) => (word.len(), TYPE),
        _ if rest[word.len()..].starts_with('(') => (word.len(), FUNCTION),
        _ => (word.len(), PLAIN),
    }
}

/// Only a whole line is taken for a comment, as `//` is also two rolls.
fn grammar_token(before: &str, rest: &str) -> Token {
    let (word, starts_line) = (run_of(rest, char::is_alphabetic), before.trim().is_empty());
    let arrow = ["-->", "->", "→"]
        .into_iter()
        .find(|arrow| rest.starts_with(arrow));
    let starts_setting = starts_line || before.trim_end().ends_with(',');
    match rest.chars().next().unwrap_or_default() {
        _ if starts_line
            && ["# ", "#\n", "//", ";"]
                .iter()
                .any(|marker| rest.starts_with(marker)) =>
        {
            (rest.len(), COMMENT)
        }
        '#' if starts_line => (word, DIRECTIVE),
        _ if let Some(arrow) = arrow => (arrow.len(), KEYWORD),
        first if starts_setting && first.is_alphabetic() && rest[word..].starts_with(':') => {
            (word + 1, KEYWORD)
        }
        '0'..='9' => (
            run_of(rest, |next| next.is_ascii_digit() || next == '.'),
            NUMBER,
        ),
        '[' | ']' | '{' | '}' => (1, FUNCTION),
        '+' | '-' | '&' | '^' | '\\' | '/' | '|' => (1, TYPE),
        first => (first.len_utf8(), PLAIN),
    }
}

#[test]
fn every_byte_has_one_colour_and_the_kinds_of_token_differ() {
    let coloured = |text: &'static str, language| {
        let spans = spans(text, language);
        assert_eq!(
            spans
                .iter()
                .map(|(span, _)| &text[span.clone()])
                .collect::<String>(),
            text
        );
        let marked = spans.into_iter().filter(|(_, colour)| *colour != PLAIN);
        marked
            .map(|(span, colour)| (text[span].trim_end(), colour))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        coloured(
            "//@ pass é // why\nfn go(x: vec3f) { 1.5; } /* a\nb */ ω",
            Language::Wgsl
        ),
        [
            ("//@ pass é", DIRECTIVE),
            ("// why", COMMENT),
            ("fn", KEYWORD),
            ("go", FUNCTION),
            ("vec3f", TYPE),
            ("1.5", NUMBER),
            ("/* a\nb */", COMMENT)
        ]
    );
    assert_eq!(
        coloured("# ω\nn: 3\nF → F//[F]", Language::Grammar),
        [
            ("# ω", COMMENT),
            ("n:", KEYWORD),
            ("3", NUMBER),
            ("→", KEYWORD),
            ("//", TYPE),
            ("[", FUNCTION),
            ("]", FUNCTION)
        ]
    );
}
