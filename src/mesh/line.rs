//! A line of an OBJ or an MTL file.

/// A statement's first word, and the rest of its line.
pub fn keyword_and_rest(line: &str) -> (&str, &str) {
    let line = line.trim();
    let (keyword, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
    (keyword, rest.trim_start())
}

pub fn without_comment(line: &str) -> &str {
    line.split('#').next().unwrap_or(line).trim_end()
}
