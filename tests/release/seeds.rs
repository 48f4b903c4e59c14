//! A seed keeps giving the same plant and the same planet.

use linden::{ExportOptions, Planet, Scene, SceneDescription};
use serde_json::{Map, Value, json};

use crate::sandbox::Sandbox;
use crate::{assert_as_released, gpu};

const GRAMMARS: &str = "birch cherry fig flowering ghost hawthorn hilbert-3d koch-island linden maple oak \
                        plant-a plant-b plant-c plant-d plant-e plant-f spruce three-axes";

/// The 64-bit FNV-1a hash.
fn fingerprint(text: &str) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", text.bytes().fold(0xcbf2_9ce4_8422_2325, step))
}

fn rounded(value: f64) -> f64 {
    (value * 1e8).round() / 1e8
}

#[test]
fn each_grammar_derives_the_same_word() {
    let sandbox = Sandbox::new();
    let words = GRAMMARS.split(' ').map(|name| {
        let word = |seed| fingerprint(sandbox.ok(&format!("derive {name} {seed}")).trim());
        (name.to_owned(), json!(["", "--seed 7"].map(word)))
    });
    assert_as_released("words.json", &Value::Object(words.collect()), 0.0);
}

#[test]
fn each_grammar_draws_the_same_segments() {
    let (sandbox, mut plants) = (Sandbox::new(), Map::new());
    for name in GRAMMARS.split(' ') {
        let mut description = SceneDescription::open(name).unwrap();
        description.set("plant.seed", "7").unwrap();
        let mut scene = Scene::new(gpu(), &description).unwrap();
        scene
            .export(sandbox.path("a.csv"), &ExportOptions::default())
            .unwrap();
        let numbers = |row: &str| {
            row.split(',')
                .take(8)
                .map(|cell| cell.parse().unwrap())
                .collect()
        };
        let rows: Vec<Vec<f64>> = sandbox.read("a.csv").lines().skip(1).map(numbers).collect();
        let extent = rows
            .iter()
            .flatten()
            .fold(0.0, |most, value| value.abs().max(most));
        let scaled = |row: &[f64]| {
            row.iter()
                .map(|value| rounded(value / extent))
                .collect::<Vec<_>>()
        };
        let mean = |column| rows.iter().map(|row| row[column]).sum::<f64>() / rows.len() as f64;
        let plant = json!({
            "segments": rows.len(),
            "log_extent": rounded(extent.ln()),
            "mean": scaled(&(0..8).map(mean).collect::<Vec<_>>()),
            "samples": ([0, 1, 2, 3].map(|third| scaled(&rows[third * (rows.len() - 1) / 3]))),
        });
        plants.insert(name.to_owned(), plant);
    }
    assert_as_released("plants.json", &Value::Object(plants), 2e-4);
}

#[test]
fn each_planet_has_the_same_heights() {
    let schemes = ["earth", "mars", "moon", "venus", "desert", "ice"]
        .map(|scheme| format!("planet planet.scheme={scheme} planet.seed=7 planet.radius=5000"));
    let others = ["planet", "world", "planet kernels.noise=hash"].map(str::to_owned);
    let heights = others.into_iter().chain(schemes).map(|words| {
        // The built-in `world` names the terrain `eroded`, so the released heights are those of the released file.
        let target = match words.split(' ').next().unwrap() {
            "world" => concat!(
                env!("CARGO_MANIFEST_DIR"),
                "/tests/release/scenes/world.toml"
            ),
            name => name,
        };
        let mut description = SceneDescription::open(target).unwrap();
        for (key, value) in words.split(' ').filter_map(|pair| pair.split_once('=')) {
            description.set(key, value).unwrap();
        }
        let planet = Planet::new(gpu(), &description).unwrap();
        let height = |step: i32| {
            let direction = [step * 7 % 11 - 5, step * 5 % 13 - 6, step * 3 % 7 - 3].map(f64::from);
            rounded(planet.surface_radius(direction).unwrap() / planet.radius() - 1.0)
        };
        (words, json!((0..24).map(height).collect::<Vec<_>>()))
    });
    assert_as_released("planets.json", &Value::Object(heights.collect()), 2e-6);
}
