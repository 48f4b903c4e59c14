//! What `linden bench` reports. Nothing here depends on how fast anything is.

use crate::kernels::{SIMPLE, edited};
use crate::sandbox::{Sandbox, assert_has};

#[test]
fn results_go_to_a_table_a_report_and_a_trace() {
    let sandbox = Sandbox::new();
    let table = sandbox.ok("bench turtle/bush-24k cull/bush-24k plant --runs 4 --size 64x48 --json r.json --trace t.json");
    assert_has(
        &table,
        &[
            "p95",
            "p99",
            "CPU",
            "turtle/bush-24k",
            "segments/s",
            "scene/plant",
            "frames/s",
        ],
    );

    let report = sandbox.json("r.json");
    assert_eq!(report["format_version"], 1);
    let conditions = &report["conditions"];
    assert!(conditions["wgpu_flags"].is_array() && conditions["driver"].is_string());
    assert_has(&table, &[conditions["adapter"].as_str().unwrap()]);
    let turtle = &report["results"][0];
    assert_eq!(
        (turtle["items"].as_u64(), turtle["runs"].as_u64()),
        (Some(24_384), Some(4))
    );
    let [median, p95, p99] =
        ["median", "p95", "p99"].map(|key| turtle["gpu_ms"][key].as_f64().unwrap());
    assert!(0.0 < median && median <= p95 && p95 <= p99);

    let trace = sandbox.json("t.json");
    let events = trace["traceEvents"].as_array().unwrap();
    for name in ["turtle.reduce", "camera/draw", "scene/plant"] {
        assert_eq!(
            events
                .iter()
                .filter(|event| event["name"] == name && event["ph"] == "X")
                .count(),
            4,
            "{name}"
        );
    }
}

#[test]
fn a_stored_report_of_version_1_is_a_baseline() {
    let sandbox = Sandbox::new();
    let stored = include_str!("../stored/bench-1.json");
    let table = sandbox
        .write("old.json", stored)
        .ok("bench turtle/bush-24k cull/bush-24k --runs 2 --baseline old.json");
    assert_has(
        &table,
        &[
            "% (was 1234.500)",
            "not in the baseline",
            "adapter was \"an earlier adapter\"",
        ],
    );

    sandbox.write(
        "new.json",
        edited(stored, "\"format_version\": 1", "\"format_version\": 7"),
    );
    assert_has(
        &sandbox.fails("bench --baseline new.json"),
        &["format version 7"],
    );
    assert_has(
        &sandbox
            .write("cut.json", &stored[..200])
            .fails("bench --baseline cut.json"),
        &["cut.json:"],
    );
}

#[test]
fn against_checks_both_sides_and_gives_an_interval_and_a_verdict() {
    let sandbox = Sandbox::new();
    let table = sandbox.ok("bench turtle/bush-24k --against turtle=branch --runs 12 --json r.json");
    assert_has(
        &table,
        &[
            "turtle=scan passed",
            "turtle=branch passed",
            "A is scan, B is branch",
        ],
    );
    let against = &sandbox.json("r.json")["results"][0]["against"];
    let [low, median, high] =
        ["low", "median", "high"].map(|key| against["ratio"][key].as_f64().unwrap());
    assert!(
        0.0 < low && low <= median && median <= high && against["ratio"]["verdict"].is_string()
    );
    assert_eq!(against["result"]["passes"][0]["name"], "turtle.walk");
}

#[test]
fn a_wrong_kernel_gets_no_verdict() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "k.wgsl",
        edited(SIMPLE, "over commands", "over commands / 2"),
    );
    let output = sandbox
        .command("bench --kernel turtle=k.wgsl --against turtle=scan")
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), &output.stdout[..]),
        (Some(1), &b""[..])
    );
    assert_has(&crate::sandbox::stderr(&output), &["is wrong", "not timed"]);
}

#[test]
fn mistakes_are_refused_before_anything_is_timed() {
    let sandbox = Sandbox::new();
    assert_has(&sandbox.fails("bench turtel"), &["did you mean `turtle`?"]);
    assert_has(
        &sandbox.fails("bench --json nowhere/r.json"),
        &["cannot write nowhere/r.json"],
    );
}

#[test]
fn a_group_leaves_out_the_scenes_that_a_turtle_cannot_draw() {
    let sandbox = Sandbox::new();
    let common = "--kernel turtle=scan --runs 1 --size 16x16 --json a.json";
    let output = sandbox
        .command(&format!("bench scene {common}"))
        .output()
        .unwrap();
    assert!(
        output.status.success()
            && crate::sandbox::stderr(&output).contains("scene/pot is left out")
    );
    assert!(sandbox.read("a.json").contains("scene/planet"));
    assert!(
        sandbox
            .fails(&format!("bench pot {common}"))
            .contains("handles forces")
    );
}

#[test]
fn a_slot_that_a_workload_leaves_idle_gets_a_warning_and_no_verdict() {
    let sandbox = Sandbox::new();
    let small = "--set forest.count=3 --set species.hawthorn.generations=2";
    for (target, against) in [
        ("planet --set planet.triangles=500", "particles=euler"),
        (&*format!("plant-a {small}"), "cull=frustum"),
        ("noise/fbm-130k", "particles=euler"),
    ] {
        let (table, told) = sandbox.told(&format!(
            "bench {target} --against {against} --runs 1 --size 16x16 --json r.json"
        ));
        assert_has(&told, &[&format!("never runs `{against}`")]);
        assert_has(&table, &["none: it does not run"]);
        assert!(
            !table.contains("no difference")
                && sandbox.json("r.json")["results"][0]["against"].is_null()
        );
    }
    let (_, told) = sandbox.told("bench noise/fbm-130k --kernel turtle=branch --runs 1");
    assert_has(&told, &["`turtle=branch` is in none of these times"]);
}

#[test]
fn each_rival_gets_a_row_that_names_what_really_ran() {
    let sandbox = Sandbox::new();
    sandbox.ok("kernel new noise mine.wgsl");
    let (table, told) = sandbox.told("bench noise/fbm-130k --against noise=hash --against noise=mine.wgsl --runs 1 --json r.json");
    assert_has(
        &table,
        &["(A is perlin, B is hash)", "(A is perlin, B is mine.wgsl)"],
    );
    assert_eq!(
        (table.matches("noise=perlin passed").count(), &*told),
        (1, "")
    );
    let results = sandbox.json("r.json")["results"].clone();
    assert_eq!(
        [0, 1].map(|row| results[row]["against"]["result"]["kernels"]["noise"].clone()),
        ["hash", "mine.wgsl"]
    );

    // Under the sun's pull, the engine picks `branch` for the first side too.
    let table =
        sandbox.ok("bench plant-a --set sun.pull=1 --against turtle=branch --runs 1 --size 16x16");
    assert_has(&table, &["(A is branch, B is branch)"]);
}
