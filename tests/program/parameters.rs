//! A kernel's params, overrides and features, and sweeping them.

use linden::{Gpu, Scene, SceneDescription};

use crate::kernels::edited;
use crate::sandbox::{Sandbox, assert_has};
use crate::slots::{FOG, picture};

/// Its workgroup size is an override with no default.
fn sized() -> String {
    edited(
        FOG,
        "@compute @workgroup_size(64)",
        "override SIZE: u32;\n@compute @workgroup_size(SIZE)",
    )
}

#[test]
fn a_param_changes_with_no_compiling_and_an_override_compiles_again() {
    let sandbox = Sandbox::new();
    sandbox.write("fog.wgsl", sized());
    sandbox.write(
        "s.toml",
        "version = 1\nplant.grammar = 'plant-a'\nkernels.post = 'fog.wgsl'\nparams.post.SIZE = 32",
    );
    let description = SceneDescription::open(sandbox.path("s.toml")).unwrap();
    let mut scene = Scene::new(&Gpu::new(&Default::default()).unwrap(), &description).unwrap();
    let first = scene.render([48, 32]).unwrap();
    // Any compiling would now fail.
    sandbox.write("fog.wgsl", "broken");
    scene.set("params.post.visibility", "5").unwrap();
    let thick = scene.render([48, 32]).unwrap();
    assert_ne!(thick, first);
    assert!(scene.set("params.post.SIZE", "7").is_err());
    assert!(scene.set("params.post.visibility", "1").is_err());
    assert_eq!(scene.render([48, 32]).unwrap(), thick);
    sandbox.write("fog.wgsl", sized());
    scene.set("params.post.SIZE", "7").unwrap();
    assert_eq!(scene.render([48, 32]).unwrap(), thick);
}

#[test]
fn a_bad_parameter_is_an_error_at_its_line() {
    let sandbox = Sandbox::new();
    for (text, keys, expected) in [
        (
            sized(),
            "",
            ["the override `SIZE` has no value", "k.wgsl:9:1"],
        ),
        (
            sized(),
            "--set params.post.SIZE=1.5",
            ["a whole number", "k.wgsl:9:1"],
        ),
        (sized(), "--set params.post.SIZE=512", ["256", "k.wgsl:"]),
        (sized(), "--set params.post.SIZE=0", ["SIZE = 0", "k.wgsl:"]),
        (
            FOG.to_owned(),
            "--set params.post.visibility=1",
            ["from 5 to 2000", "k.wgsl:4:11"],
        ),
        (
            edited(FOG, "60 in 5", "1 in 5"),
            "",
            ["the default must be from 5", "k.wgsl:4:24"],
        ),
        (
            edited(FOG, "params.visibility", "params.visability"),
            "",
            ["`visibility`", "k.wgsl:13:59"],
        ),
        (
            edited(FOG, "//@ pass", "//@ requires f64\n//@ pass"),
            "",
            ["subgroups and f16", "k.wgsl:5:14"],
        ),
        (
            edited(FOG, "let pixel", "let sum = subgroupAdd(1u); let pixel"),
            "",
            ["//@ requires subgroups", "k.wgsl:12:19"],
        ),
    ] {
        sandbox.write("k.wgsl", text);
        assert_has(
            &sandbox.fails(&format!("kernel check post=k.wgsl {keys}")),
            &expected,
        );
    }
    let (_, warnings) =
        sandbox.told("render plant-a -o p.png --size 16x16 --set params.post.visibility=9");
    assert_has(&warnings, &["`params.post.visibility` does nothing"]);
}

#[test]
fn a_param_works_in_a_function_that_the_engine_hosts() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", "version = 1\nforest.count = 30\nspecies.a = { grammar = 'plant-a', variants = 1 }\nkernels.place = 'rows'");
    assert!(
        picture(&sandbox, "s.toml --set params.place.size=0")
            != picture(&sandbox, "s.toml --set params.place.size=1")
    );
}

#[test]
fn a_feature_works_where_the_adapter_has_it_and_is_refused_where_not() {
    let sandbox = Sandbox::new();
    let info = sandbox.ok("info");
    let in_use = info.split("(in use)").nth(1).unwrap();
    let features = in_use
        .lines()
        .find(|line| line.contains("features"))
        .unwrap();
    // A device of the caller's, which has asked for no feature.
    let adapter =
        pollster::block_on(wgpu::Instance::default().request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    let plain = Gpu::from_device(device, queue);
    let mut scene = Scene::new(&plain, &SceneDescription::open("plant-a").unwrap()).unwrap();
    for (feature, usage) in [
        ("subgroups", "f32(subgroupMax(1u))"),
        ("f16", "f32(f16(picture.seconds) + 1h)"),
    ] {
        let text = edited(
            FOG,
            "let clear = ",
            &format!("let clear = {usage} * 0.25 * "),
        );
        sandbox.write("k.wgsl", format!("//@ requires {feature}\n{text}"));
        let refusal = format!("this kernel requires {feature}");
        match features.contains(&format!("{feature}: yes")) {
            true => assert_has(&sandbox.ok("kernel check post=k.wgsl"), &["passed all"]),
            false => assert_has(&sandbox.fails("kernel check post=k.wgsl"), &[&refusal]),
        }
        let error = scene
            .set_kernel("post", sandbox.path("k.wgsl").to_str().unwrap())
            .unwrap_err();
        assert_has(&error.to_string(), &[&refusal, "k.wgsl:1:14"]);
    }
}

#[test]
fn a_sweep_checks_each_value_and_ranks_them() {
    let sandbox = Sandbox::new();
    sandbox.write("k.wgsl", sized());
    let table = sandbox.ok("bench post/360p --kernel post=k.wgsl --sweep post.SIZE=16,64 --sweep post.visibility=10,20 --runs 3 --json b.json");
    assert_has(
        &table,
        &[
            "with post.SIZE=16 post.visibility=20",
            "the fastest",
            "interval",
        ],
    );
    let json = sandbox.json("b.json");
    let results = json["results"].as_array().unwrap();
    let of = |field: &str| {
        Vec::from_iter(
            results
                .iter()
                .map(|result| result.pointer(field).unwrap().as_f64().unwrap()),
        )
    };
    assert_eq!(of("/rank/place"), [1.0, 2.0, 3.0, 4.0]);
    assert!(of("/gpu_ms/median").is_sorted());
    assert_eq!(of("/params/post.SIZE").iter().sum::<f64>(), 160.0);
    assert_has(
        &sandbox.fails("bench sort/random-6k --kernel sort=histogram --sweep sort.ROW=1,2"),
        &["`sort.ROWS`"],
    );
}
