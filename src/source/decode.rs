//! From the bytes that an editor saved to plain text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// DOS editors end a text with this byte, and may leave anything after it.
const DOS_END_OF_FILE: char = '\x1a';

/// The text in `bytes`, or `None` for binary data.
pub fn decode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let (text, ..) = encoding(bytes).decode(bytes);
    let content = text.split(DOS_END_OF_FILE).next().unwrap_or_default();
    (!content.trim_end_matches('\0').contains('\0')).then_some(text)
}

fn encoding(bytes: &[u8]) -> &'static Encoding {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        return marked;
    }
    // Our formats are mostly ASCII, so UTF-16 without a mark has a zero in most byte pairs.
    let mostly_zero = |offset: usize| {
        let zeros = bytes.iter().skip(offset).step_by(2).filter(|&&b| b == 0);
        zeros.count() * 4 > bytes.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// Ends every line with `\n`, makes every kind of space a plain one and drops invisible marks.
pub fn tidy(text: &str) -> String {
    let content = text.split(DOS_END_OF_FILE).next().unwrap_or_default();
    content
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .chars()
        .filter_map(|c| match c {
            '\r' | '\n' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
            '\0' | '\u{feff}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' => None,
            c if c.is_whitespace() && c != '\t' => Some(' '),
            c => Some(c),
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "# café\naxiom: F\n";

    fn read(bytes: &[u8]) -> String {
        tidy(&decode(bytes).unwrap())
    }

    #[test]
    fn every_encoding_reads_as_the_clean_text() {
        let units = || CLEAN.encode_utf16();
        let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
        for bytes in [
            [b"\xef\xbb\xbf", CLEAN.as_bytes()].concat(),
            [b"\xff\xfe", &little[..]].concat(),
            [b"\xfe\xff", &big[..]].concat(),
            little,
            big,
            b"# caf\xe9\r\naxiom:\xa0F\r\n\x1a\0junk".to_vec(),
            CLEAN.replace('\n', "\r").into_bytes(),
        ] {
            assert_eq!(read(&bytes), CLEAN, "{bytes:?}");
        }
    }

    #[test]
    fn binary_data_is_not_text() {
        assert_eq!(decode(b"glTF\x02\0\0\0 and a good deal more"), None);
    }
}
