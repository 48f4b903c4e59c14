//! The reference to the slots, made from the comments in their WGSL.

use std::collections::BTreeSet;

use crate::gpu::Slot;
use crate::gpu::wgsl::Library;
use crate::scene::SLOTS;
use crate::source::Source;

/// What a variant may import besides its contract.
const OPTIONAL_IMPORTS: [&str; 3] = ["shared/detail", "shared/forces", "shared/log"];

/// Declarations that share one comment.
#[derive(Default)]
struct Entry {
    forms: Vec<String>,
    comment: String,
}

fn comment_of(line: &str) -> Option<&str> {
    let text = line.trim_start().strip_prefix("//")?;
    (!text.starts_with('@')).then(|| text.strip_prefix(' ').unwrap_or(text))
}

/// The comment that a file starts with, by lines.
fn heading_comment(text: &str) -> Vec<&str> {
    text.lines().map_while(comment_of).collect()
}

/// The name that a line declares, and how to show it. `owner` is the struct that the line is in.
fn declaration(line: &str, owner: Option<&str>) -> Option<(String, String)> {
    let mut rest = line.trim_start();
    if owner.is_none() && rest.len() < line.len() {
        return None;
    }
    while rest.starts_with('@') {
        rest = rest.split_once(' ')?.1;
    }
    let name_in = |text: &str| text.split([':', '(', ' ']).next().map(str::to_owned);
    if let Some(owner) = owner {
        return Some((
            name_in(rest)?,
            format!("{owner}.{}", rest.strip_suffix(',')?),
        ));
    }
    let after_keyword = match rest.split_once(' ')? {
        ("fn" | "struct" | "const" | "var", after) => after,
        _ if rest.starts_with("var<") => rest.split_once("> ")?.1,
        _ => return None,
    };
    let shown = if rest.starts_with("var") {
        after_keyword
    } else {
        rest
    };
    Some((
        name_in(after_keyword)?,
        shown.trim_end_matches([' ', '{', ';']).to_owned(),
    ))
}

/// The public declarations of a file. One that directly follows another shares its comment.
fn entries(text: &str) -> Vec<Entry> {
    let (mut entries, mut comment) = (Vec::<Entry>::new(), Vec::new());
    let (mut owner, mut is_adjacent) = (None::<String>, false);
    for line in text.lines() {
        if let Some(words) = comment_of(line) {
            comment.push(words);
            continue;
        }
        if line == "}" {
            owner = None;
        }
        let declared = declaration(line, owner.as_deref());
        let is_hidden = |name: &str| name.starts_with("ln_");
        let public = (declared.clone())
            .filter(|(name, _)| !is_hidden(name) && !owner.as_deref().is_some_and(is_hidden));
        if let Some((_, form)) = &public {
            if !comment.is_empty() || !is_adjacent {
                entries.push(Entry {
                    comment: comment.join(" "),
                    ..Entry::default()
                });
            }
            entries.last_mut().unwrap().forms.push(form.clone());
        }
        if line.starts_with("struct ") {
            owner = declared.map(|(name, _)| name);
        }
        is_adjacent = public.is_some();
        comment.clear();
    }
    entries
}

fn table(file: &str, text: &str) -> String {
    let blank = entries(text)
        .into_iter()
        .filter(|entry| entry.comment.is_empty());
    let blank: Vec<_> = blank.map(|entry| entry.forms).collect();
    assert!(blank.is_empty(), "{file}: {blank:?} have no comment");
    let row = |entry: Entry| {
        let cells = [format!("`{}`", entry.forms.join("`<br>`")), entry.comment];
        format!(
            "| {} |\n",
            cells.map(|cell| cell.replace('|', "\\|")).join(" | ")
        )
    };
    match entries(text).into_iter().map(row).collect::<String>() {
        rows if rows.is_empty() => rows,
        rows => format!("| name | what it is |\n|---|---|\n{rows}\n"),
    }
}

fn link(import: &str) -> String {
    let heading = import.strip_suffix("/contract").unwrap_or(import);
    format!("[`{heading}`](#{})", heading.replace('/', ""))
}

/// A slot's contract and all that it imports, but for what the scene fills in.
fn files(library: &Library, slot: &Slot) -> Vec<(String, Source)> {
    let (mut files, mut wanted) = (Vec::new(), vec![format!("{}/contract", slot.name)]);
    while let Some(name) = wanted.pop() {
        if !name.contains("/*") && files.iter().all(|(known, _)| *known != name) {
            let source = library.source(&name).unwrap();
            let lines = source.text().lines();
            wanted.extend(
                lines.filter_map(|line| Some(line.strip_prefix("//@ import ")?.to_owned())),
            );
            files.push((name, source));
        }
    }
    files
}

/// Those of the imports that have public names.
fn imports(library: &Library, slot: &Slot) -> BTreeSet<String> {
    let imported = files(library, slot).into_iter().skip(1);
    let public = imported.filter(|(_, source)| !entries(source.text()).is_empty());
    public.map(|(name, _)| name).collect()
}

fn section(library: &Library, slot: &Slot) -> String {
    let contract = library.source(&format!("{}/contract", slot.name)).unwrap();
    let mut text = heading_comment(contract.text())
        .join("\n")
        .replace("\nSize `", "\n- Size `");
    for size in slot.sizes.iter().filter(|&&size| size != "lanes") {
        assert!(
            text.contains(&format!("Size `{size}`")),
            "{}: {size}",
            slot.name
        );
    }
    text = format!(
        "## `{}`\n\n{text}\n\n| variant | what it does |\n|---|---|\n",
        slot.name
    );
    for variant in slot.variants() {
        let source = library.variant(slot.name, variant).unwrap();
        let summary = heading_comment(source.text())
            .into_iter()
            .take_while(|line| !line.is_empty());
        text += &format!(
            "| `{variant}` | {} |\n",
            summary.collect::<Vec<_>>().join(" ")
        );
    }
    let links: Vec<String> = imports(library, slot)
        .iter()
        .map(|name| link(name))
        .collect();
    format!(
        "{text}\n{}It also has the names of {}.\n\n",
        table(slot.name, contract.text()),
        links.join(", ")
    )
}

pub fn reference() -> String {
    let library = Library::default();
    let mut page = "| slot | what it does |\n|---|---|\n".to_owned();
    page.extend(
        SLOTS
            .iter()
            .map(|slot| format!("| {} | {} |\n", link(slot.name), slot.summary)),
    );
    page.push('\n');
    page.extend(SLOTS.iter().map(|slot| section(&library, slot)));
    let shared: BTreeSet<String> = (SLOTS.iter().flat_map(|slot| imports(&library, slot)))
        .filter(|name| !name.ends_with("/contract"))
        .chain(OPTIONAL_IMPORTS.map(String::from))
        .collect();
    for name in shared {
        let source = library.source(&name).unwrap();
        let about = heading_comment(source.text()).join("\n");
        page += &format!("## `{name}`\n\n{about}\n\n{}", table(&name, source.text()));
    }
    page.trim_end().to_owned() + "\n"
}

#[test]
fn no_public_name_of_a_contract_is_left_out() {
    let (library, page) = (Library::default(), reference());
    for slot in SLOTS {
        let contract = library.builtin(&format!("{}/contract", slot.name)).unwrap();
        let (naga, files) = (contract.naga(), files(&library, slot));
        let is_written = |name: &&String| {
            let mut texts = files.iter().flat_map(|(_, source)| source.text().lines());
            texts.any(|line| declaration(line, None).is_some_and(|(own, _)| own == **name))
        };
        let names = (naga.functions.iter().map(|(_, item)| &item.name))
            .chain(naga.global_variables.iter().map(|(_, item)| &item.name))
            .chain(naga.constants.iter().map(|(_, item)| &item.name))
            .chain(naga.types.iter().map(|(_, item)| &item.name));
        for name in names
            .flatten()
            .filter(|name| !name.starts_with("ln_"))
            .filter(is_written)
        {
            let forms = [
                format!("`fn {name}("),
                format!("`{name}:"),
                format!("`const {name}"),
                format!("`struct {name}`"),
            ];
            assert!(
                forms.iter().any(|form| page.contains(form)),
                "{}: {name}",
                slot.name
            );
        }
    }
}
