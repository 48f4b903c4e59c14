//! Keeping a user's names apart from those of the kernel that hosts the user's function.
//!
//! WGSL has one namespace, and a later release may host a function in a kernel that did not exist when it
//! was written. So where both declare a name, the user's gets a suffix.

use std::ops::Range;

use super::tokens::{is_in_word, tokens};
use crate::source::Source;

/// A name in a file that could refer to something at the top level.
struct Mention {
    span: Range<usize>,
    is_declaration: bool,
}

/// `guests` has, for each source, the slot that it fills if it is a user's file, or is imported by one.
pub fn keep_apart(sources: &mut [Source], guests: &[Option<String>]) {
    for slot in guests.iter().flatten() {
        let is_own = |guest: &Option<String>| guest.as_ref() == Some(slot);
        let declared = |own: bool| -> Vec<String> {
            let files = sources
                .iter()
                .zip(guests)
                .filter(|(_, guest)| is_own(guest) == own);
            files
                .flat_map(|(source, _)| declarations(source.text()))
                .collect()
        };
        let (mut clashes, taken) = (declared(true), declared(false));
        clashes.retain(|name| taken.contains(name));
        for (source, _) in sources
            .iter_mut()
            .zip(guests)
            .filter(|(_, guest)| is_own(guest))
        {
            *source = source.with_text(&with_suffix(
                source.text(),
                &clashes,
                &format!("_of_{slot}"),
            ));
        }
    }
}

fn declarations(text: &str) -> impl Iterator<Item = String> {
    let declared = mentions(text)
        .into_iter()
        .filter(|mention| mention.is_declaration);
    declared.map(|mention| text[mention.span].to_owned())
}

fn with_suffix(text: &str, names: &[String], suffix: &str) -> String {
    let mut renamed = text.to_owned();
    for Mention { span, .. } in mentions(text).into_iter().rev() {
        if names.iter().any(|name| *name == text[span.clone()]) {
            renamed.insert_str(span.end, suffix);
        }
    }
    renamed
}

/// All words but attributes, and the names of members.
fn mentions(text: &str) -> Vec<Mention> {
    const DECLARING: [&str; 6] = ["fn", "const", "struct", "alias", "override", "var"];
    let tokens = tokens(text);
    let token = |index: usize| tokens.get(index).map_or("", |span| &text[span.clone()]);
    let (mut depth, mut keyword, mut declares_at, mut mentions) = (0, "", None, Vec::new());
    for (index, span) in tokens.iter().enumerate() {
        match token(index) {
            "{" => depth += 1,
            "}" => depth -= 1,
            word if depth == 0 && DECLARING.contains(&word) => {
                // An address space may come between `var` and its name.
                let last = (index + 1..tokens.len())
                    .take_while(|_| token(index + 1) == "<")
                    .find(|&at| token(at) == ">");
                (keyword, declares_at) = (word, Some(last.unwrap_or(index) + 1));
            }
            word if word.starts_with(is_in_word) => {
                let is_member = keyword == "struct" && token(index + 1) == ":";
                if !is_member && ![".", "@"].contains(&token(index.wrapping_sub(1))) {
                    mentions.push(Mention {
                        span: span.clone(),
                        is_declaration: declares_at == Some(index),
                    });
                }
            }
            _ => {}
        }
    }
    mentions
}

#[test]
fn only_names_that_both_declare_change_and_members_keep_theirs() {
    let own = "// fn free\nvar<private> keys: u32; struct Kind { keys: u32, next: Tree } /* /* */ fn hidden */
        struct Tree { size: f32 } fn size(keys: Kind) -> u32 { let free = keys.keys; return free; } const own = 1;";
    let host = "fn keys() {} struct Tree { own: u32 } fn size() { let Kind = 1; } fn free() {} fn hidden() {}";
    let mut sources = [Source::new("host", host), Source::new("own", own)];
    keep_apart(&mut sources, &[None, Some("x".to_owned())]);
    assert_eq!(sources[0].text(), host);
    assert_eq!(
        sources[1].text(),
        "// fn free\nvar<private> keys_of_x: u32; struct Kind { keys: u32, next: Tree_of_x } /* /* */ fn hidden */
        struct Tree_of_x { size: f32 } fn size_of_x(keys_of_x: Kind) -> u32 { let free = keys_of_x.keys; return free; } const own = 1;"
    );
}
