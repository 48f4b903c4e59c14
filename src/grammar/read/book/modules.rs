//! Cutting a word into modules.

use std::collections::BTreeSet;

use super::cpfg;
use crate::Diagnostic;
use crate::grammar::expression::is_name_char;
use crate::grammar::text::Text;
use crate::source::Source;

/// The longest name of a module.
const MAX_NAME_CHARS: usize = 64;

/// A module as it is written.
pub struct Written<'a> {
    pub name: Text<'a>,
    pub arguments: Vec<Text<'a>>,
}

/// The names that rules rewrite or `bind` lines define. One of several letters is a single module
/// wherever it stands.
pub struct Names {
    names: BTreeSet<String>,
    longest: usize,
    is_cpfg: bool,
}

impl Names {
    pub fn new(is_cpfg: bool) -> Self {
        let known: &[&str] = if is_cpfg {
            &cpfg::NAMES
        } else {
            &["F", "f", "G", "L"]
        };
        Self {
            names: known.iter().map(|&name| name.to_owned()).collect(),
            longest: 3,
            is_cpfg,
        }
    }

    pub fn declare(&mut self, name: Text<'_>) {
        let is_name = name.len() == 1 || name.skip(1).chars().all(is_name_char);
        if is_name && (1..=MAX_NAME_CHARS).contains(&name.len()) {
            self.names.insert(name.to_string());
            self.longest = self.longest.max(name.len());
        }
    }

    /// The length of the longest declared name that `text` starts with.
    fn declared(&self, text: Text<'_>) -> Option<usize> {
        let mut name = text.take(self.longest).to_string();
        while !name.is_empty() && !self.names.contains(&name) {
            name.pop();
        }
        (!name.is_empty()).then(|| name.chars().count())
    }

    fn name_length(&self, text: Text<'_>) -> usize {
        match text.strip("~") {
            Some(rest) => 1 + rest.split_while(is_name_char).0.len(),
            None => self.declared(text).unwrap_or(1),
        }
    }

    /// `Fl` and `Fr` are one module each, unless the grammar has an `l` or an `r` of its own.
    pub fn add_edges(&mut self) {
        if !self.is_cpfg && !["l", "r"].iter().any(|&name| self.names.contains(name)) {
            self.names
                .extend(["Fl", "Fr", "F_l", "F_r"].map(String::from));
        }
    }

    /// `text` up to a comment. `//` is also two rolls, and `#` and `{` can be symbols, so they start
    /// a comment only beside a space, and when prose follows before any turn or bracket does.
    pub fn without_comment<'a>(&self, text: Text<'a>) -> Text<'a> {
        let mut marker = None;
        let mut skip_to = 0;
        for (index, c) in text.top_level() {
            let rest = text.skip(index);
            let after_space = index == 0 || text.get(index - 1).is_some_and(char::is_whitespace);
            let is_slashes = rest.starts_with("// ")
                || after_space && rest.starts_with("//") && !rest.starts_with("///");
            if index < skip_to {
                continue;
            } else if is_slashes || after_space && !self.is_cpfg && matches!(c, '#' | '{') {
                (marker, skip_to) = (Some(index), index + 1 + usize::from(is_slashes));
            } else if c == '~' {
                skip_to = index + self.name_length(rest);
            } else if "[]+-&^/\\|!$".contains(c) {
                marker = None;
            } else if let Some(marker) = marker {
                let (word, _) = rest.split_while(char::is_alphanumeric);
                skip_to = index + word.len();
                // No expression has two names side by side.
                let aside = rest
                    .parenthesised()
                    .map(|(inside, _)| inside.fields())
                    .unwrap_or_default();
                let is_aside = after_space
                    && aside.len() > 1
                    && aside[..2].iter().all(|&word| self.is_prose(word));
                if is_aside || self.is_prose(word) {
                    return text.take(marker).trim();
                }
            }
        }
        text
    }

    /// Whether a run of letters has too many that mean nothing in this grammar.
    fn is_prose(&self, word: Text<'_>) -> bool {
        let (mut rest, mut unknown) = (word, 0);
        while !rest.is_empty() {
            let length = self.declared(rest);
            unknown += usize::from(length.is_none());
            rest = rest.skip(length.unwrap_or(1));
        }
        match word.chars().any(char::is_lowercase) {
            true => word.len() >= 2 && unknown >= 1,
            false => word.len() >= 4 && unknown >= 2,
        }
    }

    pub fn modules<'a>(
        &self,
        source: &Source,
        text: Text<'a>,
    ) -> Result<Vec<Written<'a>>, Diagnostic> {
        let mut modules = Vec::new();
        let mut rest = text.trim();
        while let Some(first) = rest.get(0) {
            let name = rest.take(self.name_length(rest));
            if let Some(message) = misplaced(first, rest, self.names.contains(">")) {
                return Err(source.error(name.span(), message));
            }
            if let Some(what) = cpfg::refused_module(name, rest).filter(|_| self.is_cpfg) {
                return Err(cpfg::unsupported(source, name, &what));
            }
            rest = rest.skip(name.len()).trim_start();
            let mut arguments = Vec::new();
            if rest.starts_with("(") {
                let unclosed = || source.error(rest.take(1).span(), "unmatched `(`");
                let (inside, after) = rest.parenthesised().ok_or_else(unclosed)?;
                if !inside.trim().is_empty() {
                    arguments = inside.split(|c| c == ',');
                }
                rest = after.trim_start();
            }
            modules.push(Written { name, arguments });
        }
        Ok(modules)
    }
}

/// Why a module cannot start here.
fn misplaced(first: char, rest: Text<'_>, has_greater: bool) -> Option<&'static str> {
    match first {
        '(' => Some("these arguments have no module before them"),
        ')' => Some("unmatched `)`"),
        '[' | ']' if rest.skip(1).trim_start().starts_with("(") => Some(
            "a bracket takes no arguments; a probability goes after the arrow, as in `F -> (0.5) FF`",
        ),
        '→' => Some("a second arrow: put each rule on a line of its own"),
        '-' if rest.starts_with("->") && !has_greater => {
            Some("a second arrow: put each rule on a line of its own")
        }
        _ if first.is_control() || first == char::REPLACEMENT_CHARACTER => {
            Some("this character cannot be a symbol")
        }
        _ => None,
    }
}
