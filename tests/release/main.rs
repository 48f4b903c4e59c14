//! The promises of release 0.1.0, which every later release keeps.
//!
//! All that is stored in this folder came from that release, and these tests pass on it. If one fails,
//! mend the engine: none of this is edited or regenerated.

mod api;
mod commands;
mod files;
#[path = "../program/sandbox.rs"]
#[allow(dead_code)]
mod sandbox;
mod seeds;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use linden::{Gpu, GpuOptions};
use serde_json::Value;

fn gpu() -> &'static Gpu {
    static GPU: OnceLock<Gpu> = OnceLock::new();
    GPU.get_or_init(|| Gpu::new(&GpuOptions::default()).unwrap())
}

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/release")
        .join(name)
}

/// Compares with a stored file. Numbers with a fraction may differ by `tolerance`, as adapters round
/// differently. A file that is missing is written, for a new release to pin, and the test still fails.
#[track_caller]
fn assert_as_released(name: &str, found: &Value, tolerance: f64) {
    let Ok(text) = std::fs::read_to_string(stored(name)) else {
        let entries = found.as_object().unwrap().iter();
        let lines: Vec<String> = entries
            .map(|(key, value)| format!("  {key:?}: {value}"))
            .collect();
        std::fs::write(stored(name), format!("{{\n{}\n}}\n", lines.join(",\n"))).unwrap();
        panic!("{name} was missing, and has been written");
    };
    compare(
        name,
        &serde_json::from_str(&text).unwrap(),
        found,
        tolerance,
    );
}

#[track_caller]
fn compare(path: &str, released: &Value, found: &Value, tolerance: f64) {
    match (released, found) {
        (Value::Object(released), Value::Object(found)) => {
            assert!(
                released.keys().eq(found.keys()),
                "{path}: {released:?}\nis now {found:?}"
            );
            for (key, value) in released {
                compare(&format!("{path}/{key}"), value, &found[key], tolerance);
            }
        }
        (Value::Array(released), Value::Array(found)) if released.len() == found.len() => {
            for (index, (released, found)) in released.iter().zip(found).enumerate() {
                compare(&format!("{path}/{index}"), released, found, tolerance);
            }
        }
        (Value::Number(then), Value::Number(now)) if then.is_f64() => {
            let gap = (then.as_f64().unwrap() - now.as_f64().unwrap()).abs();
            assert!(gap <= tolerance, "{path} was {then}, and is now {now}");
        }
        _ => assert_eq!(released, found, "{path}"),
    }
}
