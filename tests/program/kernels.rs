use crate::commands::rows;
use crate::sandbox::{Sandbox, assert_has};

const TUTORIAL: &str = include_str!("../../examples/kernels/jump.wgsl");

/// The plainest turtle there is: each command walks up to its root.
pub const SIMPLE: &str = "//@ import turtle/contract
//@ pass main over commands
@compute @workgroup_size(32)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let i = invocation(id);
    if i >= dispatch.count { return; }
    var frame = Frame(NO_ROTATION, vec3f());
    var at = i;
    while !is_root(at) {
        frame = compose(transform_of(command(at)), frame);
        at = command(at).parent;
    }
    frames[i] = compose(frames[at], frame);
}";

pub fn edited(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "no `{from}`");
    text.replace(from, to)
}

#[test]
fn the_tutorials_turtle_is_right_and_can_be_chosen_in_every_way() {
    let sandbox = Sandbox::new();
    assert_has(
        &sandbox
            .write("jump.wgsl", TUTORIAL)
            .ok("kernel check turtle=jump.wgsl"),
        &["passed all"],
    );
    let grammar = "n: 2\nangle: 90\naxiom: F\nF -> F[+F]&F";
    assert_eq!(
        rows(&sandbox, grammar, "--kernel turtle=jump.wgsl"),
        rows(&sandbox, grammar, "")
    );

    std::fs::create_dir(sandbox.path("inner")).unwrap();
    sandbox.write(
        "inner/s.toml",
        "version = 1\nplant.grammar = 'plant-a'\nkernels.turtle = '../jump.wgsl'",
    );
    let table =
        sandbox.ok("bench inner/s.toml --against cull=frustum --passes --runs 1 --size 32x32");
    assert_has(&table, &["plant/turtle.to_odd+to_even"]);
}

#[test]
fn the_library_swaps_a_kernel_and_keeps_the_old_one_on_failure() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "flat.wgsl",
        edited(
            SIMPLE,
            "frames[at], frame);",
            "frames[at], frame); frames[i].position.z = 0.0;",
        ),
    );
    sandbox.write(
        "huge.wgsl",
        edited(TUTORIAL, "even[commands]", "even[commands * 9999999]"),
    );
    let gpu = linden::Gpu::new(&Default::default()).unwrap();
    let mut scene =
        linden::Scene::new(&gpu, &linden::SceneDescription::open("hilbert-3d").unwrap()).unwrap();
    let first = scene.render([64, 64]).unwrap();
    assert!(
        scene
            .set_kernel("turtle", sandbox.path("huge.wgsl").to_str().unwrap())
            .is_err()
    );
    assert_eq!(scene.render([64, 64]).unwrap(), first);
    scene
        .set_kernel("turtle", sandbox.path("flat.wgsl").to_str().unwrap())
        .unwrap();
    assert_ne!(scene.render([64, 64]).unwrap(), first);
}

#[test]
fn every_built_in_variant_passes_its_check() {
    let report = Sandbox::new().ok("kernel check");
    assert_has(
        &report,
        &[
            "turtle=scan passed",
            "turtle=branch passed",
            "cull=frustum passed",
        ],
    );
}

#[test]
fn a_new_kernel_works_and_never_replaces_a_file() {
    let sandbox = Sandbox::new();
    assert_has(
        &sandbox.ok("kernel list"),
        &[
            "turtle:",
            "scan (default)  ",
            "branch",
            "cull:",
            "continents (default)  ",
        ],
    );
    for slot in ["turtle", "cull"] {
        sandbox.ok(&format!("kernel new {slot} {slot}.wgsl"));
        assert_has(
            &sandbox.fails(&format!("kernel new {slot} {slot}.wgsl")),
            &["already there"],
        );
    }
    sandbox.ok("render plant-a -o own.png --size 64x64 --kernel turtle=turtle.wgsl --kernel cull=cull.wgsl");
    sandbox.ok("render plant-a -o built-in.png --size 64x64");
    assert_eq!(
        std::fs::read(sandbox.path("own.png")).unwrap(),
        std::fs::read(sandbox.path("built-in.png")).unwrap()
    );
}

#[test]
fn wrong_turtles_are_caught_on_a_small_input() {
    let write = "frames[i] = compose(frames[at], frame);";
    for (from, to, expected) in [
        (
            write,
            &*format!("{write} frames[i].position.x *= -1.0;"),
            &["[-0.422618, ", "[0.422618, ", "axiom: +F\n"][..],
        ),
        (
            "i >= dispatch.count",
            "i + 1u >= dispatch.count",
            &["command 0, of 1", "never written", "axiom: F\n"],
        ),
        (
            write,
            &format!("{write} frames[i].position.y = sqrt(-f32(page.commands));"),
            &["NaN", "[0.0, 1.0, 0.0]"],
        ),
        (write, "", &["never written"]),
        (
            write,
            &format!("{write} frames[i].rotation = NO_ROTATION;"),
            &["the rotation of"],
        ),
        (
            "i >= dispatch.count",
            "i >= min(dispatch.count, 40u)",
            &["command 40, of 41"],
        ),
        ("compose(frames[at], frame)", "frame", &["in pages of"]),
    ] {
        let sandbox = Sandbox::new();
        let report = sandbox
            .write("k.wgsl", edited(SIMPLE, from, to))
            .fails("kernel check turtle=k.wgsl");
        assert_has(
            &report,
            &["is wrong", "expected:", "found:", "smallest failing input"],
        );
        assert_has(&report, expected);
    }
}

#[test]
fn wrong_cull_kernels_are_caught() {
    let frustum = include_str!("../../kernels/cull/frustum.wgsl");
    for (from, to, expected) in [
        (
            "select_pieces over commands",
            "select_pieces over commands - 1",
            "which is in view",
        ),
        (
            "max(dot(plane.xyz, p.start), dot(plane.xyz, p.end))",
            "dot(plane.xyz, p.start)",
            "which is in view",
        ),
        ("        draw_speck(p);", "", "room for one instance"),
        ("write_arguments(invocation(id));", "", "the indirect draw"),
    ] {
        let sandbox = Sandbox::new();
        assert_has(
            &sandbox
                .write("k.wgsl", edited(frustum, from, to))
                .fails("kernel check cull=k.wgsl"),
            &[expected],
        );
    }
}

#[test]
fn a_broken_contract_is_refused_by_binding_and_field() {
    let body = "//@ pass main over commands\n@compute @workgroup_size(1) fn main() {}\n";
    for (declarations, expected) in [
        (
            "struct F { rotation: vec4f, position: vec4f }\n@group(0) @binding(0) var<storage, read_write> frames: array<F>;",
            &[
                "k.wgsl:4:",
                "`frames[].position`: expected vec3<f32>, found vec4<f32>",
            ][..],
        ),
        (
            "struct F { position: vec3f, rotation: vec4f }\n@group(0) @binding(0) var<storage, read_write> frames: array<F>;",
            &["expected `rotation: vec4<f32>` at byte 0, found `position: vec3<f32>` at byte 0"],
        ),
        (
            "@group(0) @binding(0) var<storage> page: u32;",
            &["`page`: expected var<uniform>, found var<storage, read>"],
        ),
        (
            "@group(0) @binding(0) var<storage> frame: array<u32>;",
            &["no binding `frame`", "did you mean `frames`?"],
        ),
        ("//@ handles wind", &["no ability `wind`"]),
        (
            "//@ pass main over segments",
            &["no size `segments`", "commands, lanes"],
        ),
        ("fn f() -> u32 { return 1.5; }", &["k.wgsl:3:"]),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("k.wgsl", format!("{body}{declarations}"));
        assert_has(
            &sandbox.fails("check plant-a --kernel turtle=k.wgsl"),
            expected,
        );
    }
}

#[test]
fn no_wgsl_mistake_is_a_crash() {
    let nested = format!("let x = {}1{};", "(".repeat(20_000), ")".repeat(20_000));
    let chained = format!("let x = true{};", " + i".repeat(20_000));
    for (from, to) in [
        ("var at = i;", &*format!("var at = i; {nested}")),
        ("var at = i;", &format!("var at = i; {chained}")),
        ("@workgroup_size(32)", "@workgroup_size(32, 32)"),
        (
            "@compute",
            "var<workgroup> big: array<u32, 100000>;\n@compute",
        ),
        (
            "@compute",
            "//@ scratch own[1]\n@group(0) @binding(4) var<storage, read_write> own: array<u32>;\n@compute",
        ),
        (
            "@compute",
            "//@ scratch own[1]\n@group(9) @binding(0) var<storage, read_write> own: array<u32>;\n@compute",
        ),
        ("@compute", "override unset: f32;\n@compute"),
        ("frames[i] =", "frames[i + 9999999u] ="),
        (
            "frames[at], frame);",
            "frames[at], frame); frames[i].position *= 1e30;",
        ),
    ] {
        let uses = [
            ("big:", "big[i] = 1u;"),
            ("own:", "own[0] = 1u;"),
            ("unset:", "_ = unset * f32(i);"),
        ];
        let extra = uses
            .iter()
            .find(|(name, _)| to.contains(name))
            .map_or("", |(_, statement)| statement);
        let text =
            edited(SIMPLE, from, to).replace("    var frame =", &format!("{extra} var frame ="));
        println!("{to:.60}");
        let error = Sandbox::new()
            .write("k.wgsl", text)
            .fails("render hilbert-3d -o a.png --size 8x8 --kernel turtle=k.wgsl");
        assert!(
            error.starts_with("error: ") && !error.contains("panicked"),
            "{error}"
        );
    }
}
