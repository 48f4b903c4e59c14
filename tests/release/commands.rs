//! Every command and option.

use crate::sandbox::{Sandbox, assert_has, stderr};

/// Each command line, what it prints, and the files that it writes.
const COMMAND_LINES: &[(&str, &str, &str)] = &[
    ("--version", "linden", ""),
    ("--help", "Usage", ""),
    ("list", "hilbert-3d", ""),
    ("list --keys", "planet.seed", ""),
    ("info", "", ""),
    ("completions bash", "linden", ""),
    ("derive own.lsys -n 1", "F[+F]F", ""),
    ("derive own.lsys --generations 2 --count", "21", ""),
    (
        "derive own.lsys --interpreted --seed 4 --max-symbols 1000",
        "F[+F]F",
        "",
    ),
    ("derive two.l --entry second -n 1", "F-F", ""),
    ("check own.lsys", "no errors", ""),
    ("check park --set forest.count=5", "no errors", ""),
    (
        "render own.lsys --size 32x24 --time 1.5 --wireframe --output a.png --stats a.json",
        "a.png",
        "a.png a.json",
    ),
    (
        "render own.lsys --size 32x24 --frames 2..4 --fps 10 -o b.png",
        "",
        "b_0002.png b_0003.png",
    ),
    (
        "render own.lsys --size 32x24 --kernel turtle=branch --set wind.intensity=1 --wgsl . -o c.png",
        "",
        "c.png",
    ),
    (
        "render planet --size 32x24 --seed 3 --set planet.triangles=500 --set camera.altitude=100 -o d.png",
        "",
        "d.png",
    ),
    ("export own.lsys -o a.csv", "a.csv", "a.csv"),
    ("export own.lsys -o a.svg", "", "a.svg"),
    ("export own.lsys --detail 4 -o a.glb", "", "a.glb"),
    ("export own.lsys -o a.obj", "", "a.obj a.mtl"),
    ("export own.lsys -o a.ply", "", "a.ply"),
    (
        "export planet --set planet.triangles=500 -o planet.obj",
        "",
        "planet.obj",
    ),
    (
        "export planet --size 16x8 -o heights.png",
        "",
        "heights.png",
    ),
    ("kernel list", "frustum", ""),
    ("kernel show", "turtle/contract", ""),
    ("kernel show lod/contract", "take_slot", ""),
    ("kernel new noise mine.wgsl --from hash", "", "mine.wgsl"),
    ("kernel check noise=mine.wgsl terrain", "passed", ""),
    ("bench --list", "turtle/bush-24k", ""),
    (
        "bench turtle/bush-24k --runs 1 --passes --json r.json --trace t.json",
        "segments/s",
        "r.json t.json",
    ),
    (
        "bench turtle/bush-24k --runs 1 --baseline r.json",
        "% (was",
        "",
    ),
    (
        "bench noise/fbm-130k --runs 1 --against noise=mine.wgsl",
        "B is",
        "",
    ),
    (
        "bench bare own.lsys --runs 1 --size 16x16 --quality fast",
        "frames/s",
        "",
    ),
];

fn with_grammars() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("own.lsys", "n: 2\nangle: 25\naxiom: F\nF -> F[+F]F");
    sandbox.write(
        "two.l",
        "first {\nAngle 4\nAxiom F\nF=F+F\n}\nsecond {\nAngle 4\nAxiom F\nF=F-F\n}",
    );
    sandbox
}

#[test]
fn each_command_line_still_does_its_job() {
    let sandbox = with_grammars();
    for (arguments, printed, files) in COMMAND_LINES {
        assert_has(&sandbox.ok(arguments), &[printed]);
        for file in files.split_whitespace() {
            assert!(
                sandbox.path(file).metadata().unwrap().len() > 0,
                "{arguments}"
            );
        }
    }
    assert!(
        sandbox
            .read("a.csv")
            .starts_with("x0,y0,z0,x1,y1,z1,radius0,radius1,colour")
    );
}

#[test]
fn the_exit_status_still_tells_bad_input_from_wrong_usage() {
    let sandbox = with_grammars();
    for (arguments, status) in [
        ("check missing.lsys", 1),
        ("derive own.lsys --max-symbols 5", 1),
        ("render own.lsys --adapter no-such-adapter -o a.png", 1),
        ("render own.lsys", 2),
    ] {
        let output = sandbox.command(arguments).output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{arguments}");
    }
}

/// These need a window or RenderDoc to go on, so each is given a target that is not there.
#[test]
fn the_viewer_and_capture_still_take_their_options() {
    for arguments in [
        "missing.toml --frames 2",
        "view missing.toml --frames 2 --size 64x48 --quality full --renderdoc --kernel turtle=scan",
        "capture missing.toml --size 64x48 --time 1 -o a.rdc",
    ] {
        let output = Sandbox::new().command(arguments).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{arguments}");
        let is_left_out = !cfg!(feature = "viewer") && !arguments.starts_with("capture");
        assert_has(
            &stderr(&output),
            &[if is_left_out {
                "no viewer"
            } else {
                "missing.toml"
            }],
        );
    }
}
