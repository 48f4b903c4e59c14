//! Scenes that move.

use crate::images::{Picture, assert_looks_as_stored};
use crate::sandbox::{Sandbox, assert_has};

#[test]
fn the_globe_in_each_season() {
    for (season, time) in [("spring", 5), ("autumn", 21), ("fire", 30), ("winter", 42)] {
        let stats =
            assert_looks_as_stored(&format!("globe-{season}"), &format!("globe --time {time}"))
                .json("stats.json");
        assert!(stats["upload_bytes"].as_u64().unwrap() < 16_000);
        assert_eq!(
            stats["particles"].as_u64().unwrap() > 500,
            season != "spring"
        );
    }
}

#[test]
fn the_pot_in_the_rain() {
    assert!(
        assert_looks_as_stored("pot", "pot --time 20").json("stats.json")["hits"]
            .as_i64()
            .unwrap()
            > 500
    );
}

#[test]
fn a_frame_is_the_same_whichever_range_it_is_in() {
    let sandbox = Sandbox::new();
    for scene in [
        "pot --set weather.confetti=true --time 2",
        "pot --set year.fire=4 --time 1",
        "globe --time 24.5",
    ] {
        sandbox.ok(&format!(
            "render {scene} --size 160x120 --fps 7 --frames 0..8 -o all.png"
        ));
        sandbox.ok(&format!(
            "render {scene} --size 160x120 --fps 7 --frames 7..8 -o one.png"
        ));
        let [last, alone, first] = ["all_0007.png", "one_0007.png", "all_0000.png"]
            .map(|name| std::fs::read(sandbox.path(name)).unwrap());
        assert!(last == alone && last != first, "{scene}");
    }
}

const PUFF: &str = "version = 1\nplant.grammar = 'plant-a'\n[emitters.puff]\nburst = 1\nspeed = 0\norigin = [0, 0.5, 0.2]\nsize = 0.6\nglow = 1\n";

#[test]
fn textures_shaders_blends_and_billboards_each_change_the_picture() {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("in")).unwrap();
    sandbox.write("in/puff.toml", PUFF).write("in/red.wgsl", "//@ import sprite/contract\nfn shade(f: Fragment) -> vec4f { return vec4f(f.uv.x, 0.0, 0.0, 1.0); }");
    sandbox.ok("render koch-island -n 0 --size 33x17 -o in/own.png");
    let looks = [
        "",
        "texture = 'own.png'",
        "texture = 'leaf'\ncolours = '#040'",
        "shader = 'red.wgsl'",
        "colours = '#008'",
        "colours = '#008'\nblend = 'additive'",
        "colours = '#008'\nblend = 'opaque'",
        "colours = '#008'\nbillboard = 'none'",
        "colours = '#008'\nbillboard = 'cylindrical'",
    ];
    let pictures = looks.map(|keys| {
        sandbox.write("in/puff.toml", format!("{PUFF}{keys}"));
        sandbox.ok("render in/puff.toml --set camera.latitude=60 --set studio.floor=#555 --size 96x96 -o out.png");
        Picture::load(&sandbox.path("out.png"))
    });
    for (index, picture) in pictures.iter().enumerate() {
        assert!(
            pictures[..index]
                .iter()
                .all(|other| other.difference(picture) > 0.01),
            "{}",
            looks[index]
        );
    }
}

#[test]
fn faults_in_an_emitter_are_named_with_or_without_a_gpu() {
    let sandbox = Sandbox::new();
    sandbox.write("cut.png", b"\x89PNG\r\n\x1a\n\0\0").write(
        "bad.wgsl",
        "//@ import sprite/contract\nfn shade(f: Fragment) -> vec4f { return f.color; }",
    );
    for (keys, expected) in [
        ("lifetme = 1", &["emitters.puff.lifetime", "a.toml:9:1"][..]),
        ("lifetime = [2, 1]", &["a least and a most", "a.toml:9:12"]),
        ("shape = 'cone'", &["one of point, hemisphere"]),
        ("max = 4000001", &["4,000,000"]),
        ("texture = 'smok'", &["did you mean `smoke`"]),
        ("texture = 'gone.png'", &["cannot read", "gone.png"]),
        ("texture = 'cut.png'", &["cut.png", "not a sound PNG"]),
        ("shader = 'bad.wgsl'", &["bad.wgsl:2:"]),
        ("[[colliders]]\nradius = 1", &["[colliders.NAME]"]),
    ] {
        sandbox.write("a.toml", format!("{PUFF}{keys}"));
        assert_has(&sandbox.fails("check a.toml"), expected);
        assert_has(
            &sandbox.fails("render a.toml --size 8x8 -o a.png"),
            expected,
        );
    }
    assert_has(
        &sandbox.fails("render pot --kernel turtle=scan -o a.png"),
        &["handles forces"],
    );
}

#[test]
fn an_export_is_fully_grown_and_without_wind() {
    let sandbox = Sandbox::new();
    sandbox.ok("export plant-c -o plain.csv --set plant.rooted=true");
    sandbox.ok("export plant-c -o alive.csv --set plant.rooted=true --set wind.intensity=3 --set growth.mode=generation --set year.fire=5");
    assert_eq!(sandbox.read("plain.csv"), sandbox.read("alive.csv"));
}
