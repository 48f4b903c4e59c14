//! Cutting WGSL into words, for the few rewritings that come before naga.

use std::ops::Range;

pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Words and single marks, without comments.
pub fn tokens(text: &str) -> Vec<Range<usize>> {
    let (mut tokens, mut at, mut comments) = (Vec::new(), 0, 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let (length, is_token) = if rest.starts_with("/*") {
            comments += 1;
            (2, false)
        } else if comments > 0 && rest.starts_with("*/") {
            comments -= 1;
            (2, false)
        } else if comments == 0 && rest.starts_with("//") {
            (rest.find('\n').unwrap_or(rest.len()), false)
        } else if is_in_word(first) {
            (
                rest.find(|next| !is_in_word(next)).unwrap_or(rest.len()),
                true,
            )
        } else {
            (first.len_utf8(), !first.is_whitespace())
        };
        tokens.extend((is_token && comments == 0).then_some(at..at + length));
        at += length;
    }
    tokens
}

/// Where these tokens follow one another, other than after a dot.
pub fn sequences(text: &str, wanted: &[&str]) -> Vec<Vec<Range<usize>>> {
    if !wanted.iter().all(|word| text.contains(word)) {
        return Vec::new();
    }
    let tokens = tokens(text);
    let is_wanted = |&(index, run): &(usize, &[Range<usize>])| {
        let before = index
            .checked_sub(1)
            .map(|before| &text[tokens[before].clone()]);
        before != Some(".")
            && run
                .iter()
                .map(|span| &text[span.clone()])
                .eq(wanted.iter().copied())
    };
    let found = tokens.windows(wanted.len()).enumerate().filter(is_wanted);
    found.map(|(_, run)| run.to_vec()).collect()
}
