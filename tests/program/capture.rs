use std::process::Command;

use serde_json::Value;

use crate::sandbox::{Sandbox, assert_has, stderr};

/// Replays a capture, and checks that it holds the whole making of the frame.
pub fn assert_complete(sandbox: &Sandbox, capture: &str) -> Value {
    // Debian's module is for Debian's interpreter.
    let mut python = Command::new("/usr/bin/python3");
    python
        .arg(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/tests/program/replay.py"
        ))
        .arg(sandbox.path(capture));
    let output = python.output().unwrap();
    assert!(
        output.status.success(),
        "this needs python3-renderdoc: {}",
        stderr(&output)
    );
    let replay: Value = serde_json::from_slice(&output.stdout).unwrap();

    let actions = replay["actions"].as_array().unwrap();
    let named = |path: &'static str| {
        actions
            .iter()
            .filter(move |action| action["path"].as_str().unwrap().starts_with(path))
    };
    for path in [
        "plant/turtle.reduce",
        "plant/turtle.spine",
        "plant/turtle.rest",
        "shadow/cull.select_pieces",
        "camera/cull.arguments",
    ] {
        assert!(
            named(path).any(|action| action["dispatch"] == true),
            "no {path} in {actions:#?}"
        );
    }
    let is_real =
        |action: &Value| action["indirect"] == true && action["instances"].as_u64() > Some(100);
    assert!(named("camera/draw/Ribbons").any(is_real), "{actions:#?}");
    replay
}

#[test]
fn a_capture_replays_with_named_dispatches_draws_and_resources() {
    let sandbox = Sandbox::new();
    // As in a release build, where wgpu would otherwise drop the names.
    let mut command = sandbox.command("capture plant-f -o frame.rdc --size 200x150");
    let output = command
        .env("WGPU_DEBUG", "0")
        .env("WGPU_VALIDATION", "0")
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", stderr(&output));
    let replay = assert_complete(&sandbox, "frame.rdc");
    assert_has(
        &replay["named"].to_string(),
        &[
            "\"frames\"",
            "\"shadow maps\"",
            "\"turtle.jump\"",
            "\"kernels/turtle/scan.wgsl: jump\"",
            "\"indirect draws\"",
        ],
    );
    assert_eq!(replay["unnamed"], serde_json::json!([]));
}

#[test]
fn a_failure_under_renderdoc_keeps_its_message_and_its_status() {
    assert_has(
        &Sandbox::new().fails("capture plant-f -n 13 --set plant.path=flat -o frame.rdc"),
        &["over the limit"],
    );
}

#[test]
fn with_no_renderdoc_it_says_how_to_get_it() {
    let output = Sandbox::new()
        .command("capture plant-f -o frame.rdc")
        .env("PATH", "")
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_has(&stderr(&output), &["apt install renderdoccmd"]);
}
