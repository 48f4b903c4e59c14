//! Tests that keep the manual true.

use crate::gpu::wgsl::Library;
use crate::scene::{SLOTS, Settings};
use crate::settings::Fields;

const KERNELS: &str = include_str!("../docs/kernels.md");

#[test]
fn the_tutorial_is_the_file_that_is_tested() {
    assert!(KERNELS.contains(include_str!("../examples/kernels/jump.wgsl")));
}

#[test]
fn the_kernel_page_has_every_public_name_of_every_contract() {
    let is_mentioned = |name: &str| {
        let mut code = KERNELS
            .split("## Every slot")
            .skip(1)
            .flat_map(|part| part.split('`').skip(1).step_by(2));
        code.any(|span| {
            span.split(|c: char| !c.is_alphanumeric() && c != '_')
                .any(|word| word == name)
        })
    };
    let library = Library::default();
    for slot in SLOTS {
        let contract = library.builtin(&format!("{}/contract", slot.name)).unwrap();
        let naga = contract.naga();
        let mut names: Vec<&Option<String>> =
            naga.functions.iter().map(|(_, item)| &item.name).collect();
        names.extend(naga.global_variables.iter().map(|(_, item)| &item.name));
        names.extend(naga.constants.iter().map(|(_, item)| &item.name));
        let is_public = |name: &&str| !name.starts_with("ln_") && !name.starts_with("__");
        for (_, ty) in naga
            .types
            .iter()
            .filter(|(_, ty)| ty.name.as_deref().as_ref().is_some_and(is_public))
        {
            if let naga::TypeInner::Struct { members, .. } = &ty.inner {
                names.extend(members.iter().map(|member| &member.name).chain([&ty.name]));
            }
        }
        let declared = names
            .into_iter()
            .flatten()
            .map(String::as_str)
            .filter(is_public);
        let all = declared
            .chain(slot.sizes.iter().chain(slot.abilities).copied())
            .chain(slot.variants());
        let missing: Vec<&str> = all.filter(|name| !is_mentioned(name)).collect();
        assert!(
            missing.is_empty(),
            "the slot `{}` has {missing:?}",
            slot.name
        );
    }
}

#[test]
fn every_signature_on_the_kernel_page_is_in_the_source() {
    let library = Library::default();
    let sources: String = Library::names()
        .iter()
        .map(|name| library.source(name).unwrap().text().to_owned())
        .collect();
    let signatures: Vec<&str> = KERNELS
        .split('`')
        .filter(|span| span.starts_with("fn "))
        .collect();
    assert!(signatures.len() > 20);
    for signature in signatures {
        assert!(sources.contains(&format!("{signature} {{")), "{signature}");
    }
}

#[test]
fn the_scene_page_ends_with_the_table_of_keys() {
    let mut table = "| key | default | takes | |\n|---|---|---|---|\n".to_owned();
    for field in Settings::specimen().fields() {
        let default = field
            .value
            .current()
            .map_or(String::new(), |value| format!("`{value}`"));
        table += &format!(
            "| `{}` | {default} | {} | {} |\n",
            field.key,
            field.value.expected(),
            field.help
        );
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/scenes.md");
    let page = std::fs::read_to_string(path).unwrap();
    let blessed = format!("{}{table}", &page[..page.find("| key |").unwrap()]);
    if std::env::var_os("LINDEN_BLESS").is_some() {
        std::fs::write(path, &blessed).unwrap();
    }
    assert_eq!(
        std::fs::read_to_string(path).unwrap(),
        blessed,
        "LINDEN_BLESS=1 rewrites it"
    );
}
