//! The `//@` lines of a file.

use crate::Diagnostic;
use crate::source::{Source, Span, suggestion};

const VERBS: [&str; 8] = [
    "import",
    "scratch",
    "pass",
    "handles",
    "param",
    "requires",
    "deviates",
    "interacts",
];

/// A piece of a file that can be blamed.
#[derive(Clone, Copy)]
pub struct Phrase<'a> {
    pub source: &'a Source,
    /// A slice of the source's text.
    pub text: &'a str,
}

impl<'a> Phrase<'a> {
    /// `part` must be a slice of this phrase's source.
    pub fn part(self, part: &'a str) -> Self {
        let text = part.trim();
        Self { text, ..self }
    }

    pub fn span(self) -> Span {
        let start = self.text.as_ptr().addr() - self.source.text().as_ptr().addr();
        start..start + self.text.len()
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        self.source.error(self.span(), message)
    }

    /// What stands before and after a whole word.
    pub fn split_at_word(self, word: &str) -> Option<(Self, Self)> {
        let found = self.text.split_whitespace().find(|&each| each == word)?;
        let start = self.part(found).span().start - self.span().start;
        Some((
            self.part(&self.text[..start]),
            self.part(&self.text[start + word.len()..]),
        ))
    }

    /// Of a `pass` line: each entry point with its count, and any rounds. `None` if an `over` is missing.
    pub fn stages(mut self) -> Option<(Vec<[Self; 2]>, Option<Self>)> {
        let mut all = Vec::new();
        loop {
            let (names, rest) = self.split_at_word("over")?;
            let (later, rounds) = (rest.split_at_word("then"), rest.split_at_word("repeat"));
            let count = later.or(rounds).map_or(rest, |(count, _)| count);
            all.extend(names.text.split(',').map(|name| [names.part(name), count]));
            match later {
                Some((_, later)) => self = later,
                None => return Some((all, rounds.map(|(_, rounds)| rounds))),
            }
        }
    }
}

/// Each directive's verb, and the rest of its line without any further comment.
pub fn directives(source: &Source) -> Result<Vec<(&str, Phrase<'_>)>, Diagnostic> {
    let lines = source
        .lines()
        .filter_map(|(_, line)| line.trim_start().strip_prefix("//@"));
    let read = |line| {
        let text = str::split(line, "//").next().unwrap_or(line).trim();
        let (verb, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
        let phrase = Phrase { source, text };
        match VERBS.contains(&verb) {
            true => Ok((verb, phrase.part(rest))),
            false => Err((phrase
                .part(verb)
                .error(format!("there is no directive `{verb}`")))
            .hints(suggestion(verb, VERBS))
            .hint(format!("the directives are {}", VERBS.join(", ")))),
        }
    };
    lines.map(read).collect()
}

/// The rest of each line that has this verb.
pub fn with_verb<'a>(source: &'a Source, verb: &str) -> Result<Vec<Phrase<'a>>, Diagnostic> {
    let all = directives(source)?.into_iter();
    Ok(all
        .filter(|&(own, _)| own == verb)
        .map(|(_, rest)| rest)
        .collect())
}
