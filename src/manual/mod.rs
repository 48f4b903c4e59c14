//! Tests that keep the manual true.

mod slots;

use crate::scene::Settings;
use crate::settings::Fields;

const KERNELS: &str = include_str!("../../docs/kernels.md");

/// Holds a page of the manual, from `marker` on, to a generated text.
fn assert_page_ends_with(name: &str, marker: &str, generated: &str) {
    let path = format!("{}/docs/{name}", env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(&path).unwrap();
    let blessed = format!("{}{generated}", &page[..page.find(marker).unwrap()]);
    if std::env::var_os("LINDEN_BLESS").is_some() {
        std::fs::write(&path, &blessed).unwrap();
    }
    let is_current = std::fs::read_to_string(&path).unwrap() == blessed;
    assert!(
        is_current,
        "{name} is out of date, and LINDEN_BLESS=1 rewrites it"
    );
}

#[test]
fn the_tutorial_and_the_recipes_are_the_files_that_are_tested() {
    assert!(KERNELS.contains(include_str!("../../examples/kernels/jump.wgsl")));
    assert!(KERNELS.contains(include_str!("../../examples/kernels/fog.wgsl")));
    assert!(KERNELS.contains(include_str!("../../examples/kernels/vortex.wgsl")));
}

#[test]
fn the_slot_page_is_the_contracts_own_comments() {
    assert_page_ends_with("slots.md", "| slot |", &slots::reference());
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
    assert_page_ends_with("scenes.md", "| key |", &table);
}
