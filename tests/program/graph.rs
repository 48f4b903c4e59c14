//! The size of the command buffer, and plants too large to write out.

use crate::sandbox::{Sandbox, assert_has};

#[test]
fn a_trillion_segments_are_drawn_from_kilobytes() {
    let sandbox = Sandbox::new();
    sandbox.ok("render plant-f -n 20 -o f.png --size 160x120 --stats f.json");
    let stats = sandbox.json("f.json");
    assert_eq!(stats["segments"], 1_649_265_868_800u64);
    assert!((1..64_000).contains(&stats["command_bytes"].as_u64().unwrap()));
    assert!(stats["gpu_bytes"].as_u64().unwrap() < 300 << 20);
}

#[test]
fn the_oak_takes_at_most_20_bytes_a_piece_and_check_agrees_with_stats() {
    let sandbox = Sandbox::new();
    sandbox.ok("render oak -o f.png --size 32x32 --stats f.json");
    let stats = sandbox.json("f.json");
    let [bytes, segments, leaves] =
        ["command_bytes", "segments", "leaves"].map(|name| stats[name].as_u64().unwrap());
    assert!(bytes <= 20 * (segments + leaves), "{bytes}");
    assert_has(
        &sandbox.ok("check oak").replace(',', ""),
        &[&format!(" {bytes} bytes")],
    );
}

#[test]
fn check_says_which_path_and_why() {
    let sandbox = Sandbox::new();
    for (arguments, expected) in [
        ("plant-f -n 20", "graph, because its expansions repeat"),
        ("plant-f -n 4", "flat, because it has under 500,000"),
        (
            "plant-f -n 4 --set plant.path=graph",
            "graph, because `plant.path`",
        ),
        ("plant-f -n 10 --set wind.intensity=1", "flat, because wind"),
        ("oak", "flat, because "),
    ] {
        assert_has(&sandbox.ok(&format!("check {arguments}")), &[expected]);
    }
    assert_has(
        &sandbox.fails("check plant-f -n 20 --set wind.intensity=1"),
        &["--max-symbols", "wind"],
    );
    assert_has(
        &sandbox.fails("check oak --set plant.path=graph"),
        &["cannot be, because the grammar is stochastic"],
    );
    assert_has(&sandbox.fails("check plant-f -n 1000"), &["up to `-n 98`"]);

    sandbox.write(
        "bush.lsys",
        "angle: 30\naxiom: A\nA -> F[&A]/(120)[&A]/(120)[&A]L",
    );
    assert_has(
        &sandbox.ok("check bush.lsys -n 12"),
        &["flat, because its branches overlap"],
    );
    assert_has(&sandbox.ok("check bush.lsys -n 20"), &["graph, because"]);
    sandbox.write("dust.lsys", "axiom: F\nF -> FfF\nf -> fff");
    assert_has(&sandbox.fails("check dust.lsys -n 90"), &["1e30 steps"]);
    sandbox.write(
        "late.lsys",
        "axiom: A(40)\nA(k) : k > 0 -> A(k-1)+A(k-1)\nA(k) : k == 0 -> F",
    );
    sandbox.ok("check late.lsys -n 41 --set growth.mode=generation");

    assert_has(
        &sandbox.ok("check plant-f -n 10 --set kernels.cull=frustum"),
        &["flat, because a `cull`"],
    );
    let (said, told) = sandbox.told("check fractal --set kernels.cull=frustum");
    assert_has(&said, &["graph, because"]);
    assert_has(
        &told,
        &["`cull=frustum` does nothing: the plant is a graph"],
    );
}

#[test]
fn counting_needs_no_word_and_what_does_stops_at_the_limit() {
    let sandbox = Sandbox::new();
    sandbox.write("twice.lsys", "axiom: F\nF -> FF");
    assert_eq!(
        sandbox.ok("derive twice.lsys --count -n 127").trim(),
        (1u128 << 127).to_string()
    );
    assert_eq!(
        sandbox
            .ok("derive twice.lsys --count -n 100000")
            .trim()
            .len(),
        30_103
    );
    assert_eq!(
        sandbox.ok("derive plant-f --count -n 11").trim(),
        "25861799"
    );
    sandbox.write("carried.lsys", "axiom: F(1)\nF(x) -> F(x)F(x)");
    assert_eq!(
        sandbox.ok("derive carried.lsys --count -n 200"),
        sandbox.ok("derive twice.lsys --count -n 200")
    );
    for command in ["derive", "export -o f.csv"] {
        assert_has(
            &sandbox.fails(&format!("{command} plant-f -n 20")),
            &["--max-symbols"],
        );
    }
}

#[test]
fn fractint_and_wpi_files_can_be_graphs() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "dragon.l",
        "Dragon {\n Angle 8\n Axiom FX\n F=\n Y=+FX--FY+\n X=-FX++FY-\n}\n",
    );
    sandbox.write(
        "bush.txt",
        "len: 1\niter: 3\nrot: 25 25 25\nstart: F\nF: F[+F]F[&F]F\n",
    );
    for arguments in ["dragon.l -n 40", "bush.txt -n 17"] {
        sandbox.ok(&format!(
            "render {arguments} -o f.png --size 64x48 --stats f.json"
        ));
        assert!(sandbox.json("f.json")["segments"].as_u64().unwrap() > 1 << 39);
    }
}
