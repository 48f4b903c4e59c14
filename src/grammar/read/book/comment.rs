//! Where the comment of a line starts.
//!
//! After a number, `//` and `#` always start one. In a word, `//` is also two rolls and `#` and `{`
//! can be symbols, so there they start one only beside a space, and when what follows is no word.

use std::ops::Range;

use super::modules::Names;
use super::parts::Parts;
use super::statement::{Key, Kind, classify, directive, pieces};
use crate::grammar::text::Text;
use crate::source::Span;

/// The symbols that show that a word goes on.
const TURNS_AND_BRACKETS: &str = "[]+-&^/\\|!$";

/// Indices count the line's characters.
pub enum Finding {
    Nothing,
    /// A comment runs from here to the end of the line.
    Comment(usize),
    /// Prose in braces, after which the word goes on.
    Aside(Range<usize>),
    /// This mark is read as symbols, but what follows it looks like no word either.
    Doubt(Span),
}

/// `line` is trimmed, and has no block comment.
pub fn find(line: Text<'_>, names: &Names) -> Finding {
    if !line.chars().any(|c| matches!(c, '/' | '#' | '{')) {
        return Finding::Nothing;
    }
    let from = match directive(line) {
        Some((Key::Ignore | Key::Consider, _)) => return in_word(line, 1, names),
        // The symbol that is bound may be `#`.
        Some((Key::Bind, value)) => {
            let colon = value.skip(1).find(":");
            line.len() - value.len() + colon.map_or(value.len(), |colon| colon + 1)
        }
        Some(_) => 1,
        None => {
            return match after_value(line, names) {
                Some(start) => Finding::Comment(start),
                None => match (in_word(line, 0, names), in_open_arguments(line)) {
                    (Finding::Nothing | Finding::Doubt(_), Some(start)) => Finding::Comment(start),
                    (finding, _) => finding,
                },
            };
        }
    };
    first_unquoted_mark(line, from).map_or(Finding::Nothing, Finding::Comment)
}

fn is_mark(line: Text<'_>, index: usize) -> bool {
    line.get(index) == Some('#') || line.skip(index).starts_with("//")
}

fn first_unquoted_mark(line: Text<'_>, from: usize) -> Option<usize> {
    let mut quote = None;
    (from..line.len()).find(|&index| {
        quote = match (quote, line.get(index)) {
            (None, opening @ Some('"' | '\'')) => opening,
            (opening, c) => opening.filter(|_| opening != c),
        };
        quote.is_none() && is_mark(line, index)
    })
}

/// The first mark, if it follows a numeric setting or a rule in parentheses.
fn after_value(line: Text<'_>, names: &Names) -> Option<usize> {
    let (start, _) = line.top_level().find(|&(index, _)| is_mark(line, index))?;
    let code = line.take(start).trim();
    let last = pieces(code, names).pop()?;
    let is_number = match classify(last) {
        // `n = F//n` may be a rule.
        Some(Kind::Setting(Key::Generations, value)) if last.starts_with("n") => {
            value.get(0).is_some_and(|c| c.is_ascii_digit())
        }
        Some(Kind::Setting(key, _)) => key.takes_numbers(),
        _ => false,
    };
    let group = code.top_level().filter(|&(_, c)| c == '(').last();
    let group = group.and_then(|(index, _)| code.skip(index).parenthesised());
    let is_wrapped = |(inside, rest): (_, Text<'_>)| rest.is_empty() && Parts::of(inside).is_some();
    (is_number || code.find("→").or(code.find("->")).is_some() && group.is_some_and(is_wrapped))
        .then_some(start)
}

/// The first mark in arguments that go on in the next line. No expression has one.
fn in_open_arguments(line: Text<'_>) -> Option<usize> {
    let (last, _) = line.top_level().last().filter(|&(_, c)| c == '(')?;
    (last..line.len()).find(|&index| is_mark(line, index))
}

/// A run of `/` or of `#`.
#[derive(Clone, Copy)]
struct Mark {
    /// Where a comment would start, and where the run ends.
    start: usize,
    end: usize,
    can_start_comment: bool,
    has_space_after: bool,
}

impl Mark {
    fn at(line: Text<'_>, index: usize, is_cpfg: bool) -> Option<Self> {
        let c = line.get(index)?;
        let least = match c {
            '/' => 2,
            '#' => 1,
            _ => return None,
        };
        let run = line.skip(index).split_while(|other| other == c).0.len();
        let end = Some(index + run).filter(|_| run >= least)?;
        let has_space_before = is_after_space(line, index);
        let has_space_after = line.get(end).is_some_and(char::is_whitespace);
        let is_spaced = has_space_after || has_space_before && (c == '#' || run == least);
        let is_module = line.get(end) == Some('(') || c == '#' && is_cpfg;
        Some(Self {
            start: if has_space_before { index } else { end - least },
            end,
            can_start_comment: is_spaced && !is_module,
            has_space_after,
        })
    }
}

fn is_after_space(line: Text<'_>, index: usize) -> bool {
    index == 0 || line.get(index - 1).is_some_and(char::is_whitespace)
}

/// What a scan of a line has passed since its latest [`Mark`].
#[derive(Clone, Copy)]
struct Tail {
    mark: Mark,
    has_turn: bool,
    has_separator: bool,
    open_brackets: usize,
    has_name: bool,
    has_unknown: bool,
}

fn in_word(line: Text<'_>, from: usize, names: &Names) -> Finding {
    let body = Parts::arrow(line).map(|(_, body)| line.len() - body.len());
    let mut tail: Option<Tail> = None;
    let (mut brace, mut doubt, mut skip_to) = (None, None, from);
    let (mut has_context, mut is_list, mut is_in_weight) = (false, false, false);
    for (index, c) in line.top_level() {
        if index < skip_to || c.is_whitespace() {
            continue;
        }
        let rest = line.skip(index);
        let is_in_body = body.is_some_and(|body| index >= body);
        if let Some(mark) = Mark::at(line, index, names.is_cpfg) {
            if is_in_weight && !is_list {
                return Finding::Comment(index);
            }
            // A mark that cannot start a comment is a turn to one that can.
            match tail.as_mut().filter(|tail| tail.mark.can_start_comment) {
                Some(tail) if !mark.can_start_comment => tail.has_turn |= c == '/',
                _ => tail = Some(Tail::after(mark)),
            }
            (brace, skip_to) = (None, mark.end);
            continue;
        }
        has_context |= tail.is_none() && matches!(c, '<' | '>');
        is_list |= is_in_body && matches!(c, ',' | ';');
        if is_in_body && c == ':' && tail.is_none_or(Tail::is_blank) {
            (tail, is_in_weight) = (None, true);
        }
        if c == '~' {
            skip_to = index + names.name_length(rest);
            continue;
        }
        let (word, after) = rest.split_while(char::is_alphanumeric);
        skip_to = index + word.len();
        let is_prose = (tail.is_some() || brace.is_some())
            && (is_prose(word, names) || is_after_space(line, index) && is_aside(rest, names));
        if let Some(tail) = &mut tail {
            // Before the rule's own arrow, a mark can be a part of its head.
            let can_be_head = has_context || tail.is_blank() && tail.mark.start > 0;
            let is_rule = starts_with_arrow(rest, names) && (is_in_body || !can_be_head);
            let next_word = after.trim_start().split_while(char::is_alphabetic).0;
            let is_sentence = is_long_prose(word, names) && is_long_prose(next_word, names);
            let is_comment = !tail.has_turn
                && (is_prose || tail.is_blank() && is_number(word, names))
                || is_rule && !tail.has_separator
                || is_sentence && tail.mark.has_space_after && tail.open_brackets == 0;
            if is_comment && tail.mark.can_start_comment {
                return Finding::Comment(tail.mark.start);
            }
            doubt = doubt.or(is_long_prose(word, names).then_some(tail.mark));
            tail.pass(c, word, names);
        }
        match brace {
            Some(start) if is_prose => return braced(line, start, names),
            _ if c == '{' && !names.is_cpfg && is_after_space(line, index) => brace = Some(index),
            _ if TURNS_AND_BRACKETS.contains(c) => brace = None,
            _ => {}
        }
    }
    let is_meaningless = |tail: &Tail| {
        tail.mark.can_start_comment && tail.has_unknown && !tail.has_name && !tail.has_turn
    };
    match doubt.or(tail.filter(is_meaningless).map(|tail| tail.mark)) {
        Some(mark) => Finding::Doubt(line.take(mark.end).skip(mark.start).span()),
        None => Finding::Nothing,
    }
}

impl Tail {
    fn after(mark: Mark) -> Self {
        Self {
            mark,
            has_turn: false,
            has_separator: false,
            open_brackets: 0,
            has_name: false,
            has_unknown: false,
        }
    }

    /// Whether no letter or digit has followed the mark.
    fn is_blank(self) -> bool {
        !self.has_name && !self.has_unknown
    }

    /// `word` is the run of letters and digits that `c` starts, if it starts one.
    fn pass(&mut self, c: char, word: Text<'_>, names: &Names) {
        self.has_turn |= TURNS_AND_BRACKETS.contains(c);
        self.has_separator |= matches!(c, ',' | ';');
        self.open_brackets += usize::from(c == '[');
        self.open_brackets = self.open_brackets.saturating_sub(usize::from(c == ']'));
        let unknown = names.count_unknown(word);
        self.has_name |= unknown < word.len();
        self.has_unknown |= unknown > 0;
    }
}

/// The prose that the `{` at `start` opens ends at its `}`, if a word and nothing else follows that.
fn braced(line: Text<'_>, start: usize, names: &Names) -> Finding {
    let Some(length) = line.skip(start).find("}") else {
        return Finding::Comment(start);
    };
    let end = start + length + 1;
    let words = line.skip(end).split(|c| !c.is_alphanumeric());
    match words.iter().any(|&word| is_prose(word, names)) || line.skip(end).find("}").is_some() {
        true => Finding::Comment(start),
        false => Finding::Aside(start..end),
    }
}

/// Whether `rest` starts with an arrow or an `=` that is not made of the grammar's symbols.
fn starts_with_arrow(rest: Text<'_>, names: &Names) -> bool {
    rest.starts_with("→")
        || rest.starts_with("->") && !names.has(">")
        || rest.starts_with("=") && !names.has("=") && !names.is_cpfg
}

/// Whether a run of letters has too many that mean nothing in this grammar.
fn is_prose(word: Text<'_>, names: &Names) -> bool {
    let has = |test: fn(char) -> bool| word.chars().any(test);
    let (length, unknown) = match () {
        _ if has(char::is_lowercase) => (2, 1),
        // Some scripts have no letter case, and words of one character.
        _ if has(|c| c.is_alphabetic() && !c.is_uppercase()) => (1, 1),
        _ => (4, 2),
    };
    word.len() >= length && names.count_unknown(word) >= unknown
}

fn is_long_prose(word: Text<'_>, names: &Names) -> bool {
    word.len() >= 3 && word.skip(1).chars().all(char::is_lowercase) && is_prose(word, names)
}

/// Whether `word` is a number, in a grammar that has no digits among its symbols.
fn is_number(word: Text<'_>, names: &Names) -> bool {
    word.get(0).is_some_and(|c| c.is_ascii_digit()) && !names.has_digit()
}

/// Whether `rest` starts with prose in parentheses. No expression has two names side by side.
fn is_aside(rest: Text<'_>, names: &Names) -> bool {
    let words = rest.parenthesised().map(|(inside, _)| inside.fields());
    words.is_some_and(|words| words.len() > 1 && words[..2].iter().all(|&w| is_prose(w, names)))
}
