//! Users' names in text formats.

/// A name that cannot end its line, or continue it.
pub fn one_line(name: &str) -> String {
    name.replace(
        |c: char| {
            c.is_control() || matches!(c, '\\' | '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}')
        },
        "_",
    )
}
