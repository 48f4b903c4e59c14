//! Reading scene files.

use super::describe;
use crate::SceneDescription;
use crate::source::{GRAMMARS, SCENES};

#[test]
fn every_built_in_is_sound_and_has_a_summary() {
    for assets in [&SCENES, &GRAMMARS] {
        for name in assets.names() {
            let ready = SceneDescription::open(name)
                .unwrap()
                .prepare(&mut |warning| panic!("{warning}"));
            assert!(ready.is_ok() && assets.summary(name).is_some(), "{name}");
        }
    }
}

#[test]
fn a_grammar_that_draws_nothing_says_why() {
    for (text, expected) in [
        ("axiom: AB\nA -> AB\nB -> BA", "`bind A B: draw`"),
        ("n: 0\naxiom: X\nX -> F", "generation 0 has no `F`"),
        ("n: 1\naxiom: F\nF ->", "the word is empty"),
        ("axiom: F(0)+F(0)", "every segment has length 0"),
        ("iter: 1\nstart: A\nA: AA", "`rep: A,F`"),
    ] {
        let error = describe("g", text)
            .unwrap()
            .prepare(&mut |_| {})
            .err()
            .unwrap()
            .to_string();
        assert!(
            error.contains("draws nothing") && error.contains(expected),
            "{error}"
        );
    }
}

#[test]
fn a_key_takes_its_value_from_the_most_specific_place() {
    let folder = tempfile::tempdir().unwrap();
    let grammar =
        "axiom: F\n#set sun.azimuth = 1\n#set sun.elevation = 1\n#set sun.intensity = 1.5";
    std::fs::write(folder.path().join("own.lsys"), grammar).unwrap();
    let scene = "version = 1\nplant.grammar = 'own.lsys'\n[sun]\nazimuth = 2\nelevation = 2";
    std::fs::write(folder.path().join("a.toml"), scene).unwrap();
    let mut description = SceneDescription::open(folder.path().join("a.toml")).unwrap();
    let light = description
        .set("sun.azimuth", "3")
        .unwrap()
        .resolve()
        .unwrap()
        .1
        .light;
    assert_eq!(
        (light.azimuth, light.elevation, light.intensity),
        (3.0, 2.0, 1.5)
    );
}

#[test]
fn mistakes_in_a_scene_file_are_named_in_place() {
    for (text, expected, place) in [
        ("[plant]\nseed = 1", "has no `version`", "a.toml"),
        ("version = 2", "version 1", ":1:11"),
        (
            "version = 1\n[plant]\nsead = 1",
            "did you mean `plant.seed`?",
            ":3:1",
        ),
        (
            "version = 1\nzoom = 2",
            "did you mean `camera.zoom`?",
            ":2:1",
        ),
        (
            "version = 1\nsun.elevation = nan",
            "`sun.elevation` must be a number from -90 to 90",
            ":2:17",
        ),
        (
            "version = 1\nplant.bark = 'brown'",
            "must be a colour",
            ":2:14",
        ),
        ("version = 1\n[plant", "expected", ":2:7"),
    ] {
        let error = describe("a.toml", text).unwrap_err().to_string();
        assert!(error.contains(expected) && error.contains(place), "{error}");
    }
}
