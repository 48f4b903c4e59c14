use crate::sandbox::{Sandbox, assert_has, stderr};

/// The first six columns of each row, to four decimals.
pub fn rows(sandbox: &Sandbox, grammar: &str, options: &str) -> Vec<[f64; 6]> {
    sandbox
        .write("g", grammar)
        .ok(&format!("export g -o g.csv {options}"));
    let csv = sandbox.read("g.csv");
    assert!(csv.starts_with("x0,y0,z0,x1,y1,z1"));
    let row = |line: &str| {
        let mut cells = line
            .split(',')
            .map(|cell| (cell.parse::<f64>().unwrap() * 1e4).round() / 1e4);
        std::array::from_fn(|_| cells.next().unwrap())
    };
    csv.lines().skip(1).map(row).collect()
}

/// Where each segment ends.
pub fn ends(grammar: &str) -> Vec<[f64; 3]> {
    rows(&Sandbox::new(), grammar, "")
        .iter()
        .map(|row| [row[3], row[4], row[5]])
        .collect()
}

#[test]
fn derive_prints_the_word_or_its_length_with_no_gpu() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "axiom: AB\nA -> AB\nB -> BA");
    for (arguments, expected) in [
        ("derive g.txt -n 1", "ABBA\n"),
        ("derive plant-f -n 11 --count", "25861799\n"),
    ] {
        let output = sandbox
            .command(arguments)
            .env("WGPU_BACKEND", "noop")
            .output()
            .unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
    }
}

#[test]
fn the_books_turtle_turns_as_the_book_says() {
    let expected = [
        [-1., 0., 0.],
        [1., 0., 0.],
        [0., 0., -1.],
        [0., 0., 1.],
        [0., 0., 1.],
        [0., 0., -1.],
        [0., -1., 0.],
    ];
    assert_eq!(ends("axiom: [+F][-F][&F][^F][/+F][\\+F][|F]"), expected);
}

#[test]
fn the_wpi_turtle_turns_about_its_own_axes_by_its_own_angles() {
    let expected = [
        [0., 0., 2.],
        [1., 1.7321, 0.],
        [1.7321, 0., 1.],
        [0., -2., 0.],
        [0., 4., 0.],
    ];
    assert_eq!(
        ends("len: 2\niter: 0\nrot: 90 30 60\nstart: [+F][&F][\\+F][|F]fF"),
        expected
    );
}

#[test]
fn check_reports_sizes_and_faults() {
    let sandbox = Sandbox::new();
    assert_has(
        &sandbox.ok("check plant-f -n 5"),
        &["no errors", "1,488", "6,263"],
    );
    sandbox.write("bad.lsys", "axiom: F\nF -> F[+F");
    assert_has(
        &sandbox.fails("check bad.lsys"),
        &["bad.lsys:2:7", "unmatched `[`"],
    );
    assert_has(
        &sandbox.fails("check plant-f -n 13 --set plant.path=flat"),
        &["256,000,000", "`-n 12`"],
    );
    assert_has(
        &sandbox.fails("check plant-f --max-symbols 100"),
        &["6,263 symbols", "`-n 2`"],
    );
}

#[test]
fn list_and_info_say_what_there_is() {
    let sandbox = Sandbox::new();
    assert_has(
        &sandbox.ok("list"),
        &[
            "plant ",
            "plant-a",
            "plant-f",
            "koch-island",
            "hilbert-3d",
            "oak",
        ],
    );
    assert_has(
        &sandbox.ok("list --keys"),
        &["plant.leaf.size = 1.0", "kernels.turtle"],
    );
    assert_has(
        &sandbox.ok("info"),
        &["(in use)", "largest storage binding"],
    );
}

#[test]
fn bad_input_exits_with_1_and_wrong_usage_with_2() {
    let sandbox = Sandbox::new();
    for (arguments, expected) in [
        ("render plnt -o a.png", "did you mean `plant`?"),
        ("render missing.lsys -o a.png", "cannot read missing.lsys"),
        ("render plant-a -o a.jpg", "must end in .png"),
        (
            "render plant-a -o nowhere/a.png --size 8x8",
            "cannot write nowhere/a.png",
        ),
        (
            "render plant-a -o a.png --size 99999x10",
            "cannot draw 99999x10",
        ),
        (
            "render plant-a -o a.png --adapter abacus",
            "no usable adapter is named `abacus`",
        ),
        (
            "render plant-a -o a.png --kernel turtle=scna",
            "did you mean `scan`?",
        ),
        (
            "render plant-a -o a.png --kernel turtel=scan",
            "did you mean `turtle`?",
        ),
        (
            "render plant-a -o a.png --set sun.elevation=120",
            "from -90 to 90",
        ),
        ("export plant-a -o a.xyz", "must end in"),
        ("view plant-a", "linden render"),
    ] {
        assert_has(&sandbox.fails(arguments), &[expected]);
    }
    for arguments in [
        "render plant",
        "render plant -o a.png --size 0x0",
        "derive plant -n many",
        "--nonsense",
    ] {
        assert_eq!(
            sandbox.command(arguments).output().unwrap().status.code(),
            Some(2),
            "{arguments}"
        );
    }
}

#[test]
fn with_no_adapter_the_error_says_what_to_install() {
    let output = Sandbox::new()
        .command("render plant-a -o a.png")
        .env("WGPU_BACKEND", "noop")
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_has(&stderr(&output), &["no graphics adapter", "Install"]);
}

#[test]
fn stats_give_counts_and_pass_times() {
    let sandbox = Sandbox::new();
    sandbox.ok("render plant-f -o a.png --size 160x120 --stats s.json");
    let stats = sandbox.json("s.json");
    assert_eq!(
        (stats["segments"].as_u64(), stats["plants_visible"].as_u64()),
        (Some(1488), Some(1))
    );
    for key in [
        "triangles",
        "draw_calls",
        "dispatches",
        "upload_bytes",
        "cpu_ms",
    ] {
        assert!(stats[key].as_f64().unwrap() > 0.0, "{key}");
    }
    let draw = stats["passes"]
        .as_array()
        .unwrap()
        .iter()
        .find(|pass| pass["name"] == "camera/draw");
    assert!(draw.unwrap()["gpu_ms"].as_f64().unwrap() > 0.0);
    assert_has(
        &stats["draws"].to_string(),
        &["camera/draw.plants", "camera/draw.ground"],
    );
    let is_counted = |pass: &serde_json::Value| {
        pass["name"] == "camera/cull.select_pieces" && pass["invocations"] == 1536
    };
    assert!(
        stats["passes"].as_array().unwrap().iter().any(is_counted),
        "{stats}"
    );
}

#[test]
fn a_frame_is_the_same_in_any_range() {
    let sandbox = Sandbox::new();
    let options = "--size 160x120 --set camera.spin=90 --fps 4";
    sandbox.ok(&format!(
        "render hilbert-3d -o a.png --frames 0..3 {options}"
    ));
    sandbox.ok(&format!(
        "render hilbert-3d -o b.png --frames 2..3 {options}"
    ));
    let bytes = |name| std::fs::read(sandbox.path(name)).unwrap();
    assert!(
        bytes("a_0002.png") == bytes("b_0002.png") && bytes("a_0002.png") != bytes("a_0001.png")
    );
}
