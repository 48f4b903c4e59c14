use std::collections::HashSet;

use crate::images::assert_looks_as_stored;
use crate::kernels::edited;
use crate::sandbox::{Sandbox, assert_has};

const MESAS: &str = include_str!("../../examples/kernels/mesas.wgsl");

#[test]
fn from_orbit_and_from_the_ground() {
    assert_looks_as_stored("planet", "planet");
    assert_looks_as_stored(
        "planet-ground",
        "planet --set camera.altitude=2 --set planet.scheme=mars",
    );
}

#[test]
fn the_exported_mesh_is_closed_and_within_its_budget() {
    let sandbox = Sandbox::new();
    sandbox.ok("export planet -o p.obj --set planet.triangles=3000 --set planet.radius=100");
    let obj = sandbox.read("p.obj");
    let rows = |tag: &'static str| {
        obj.lines()
            .filter_map(move |line| line.strip_prefix(tag))
            .map(|line| {
                line.split(' ')
                    .map(|word| word.split('/').next().unwrap())
                    .collect::<Vec<_>>()
            })
    };
    let edges: HashSet<_> = rows("f ")
        .flat_map(|f| [(f[0], f[1]), (f[1], f[2]), (f[2], f[0])])
        .collect();
    let faces = rows("f ").count();
    assert!((2000..=3000).contains(&faces) && edges.len() == 3 * faces);
    assert!(edges.iter().all(|&(a, b)| edges.contains(&(b, a))));
    assert_eq!(rows("v ").count() + faces, edges.len() / 2 + 2);
    let near = rows("v ")
        .filter(|vertex| !vertex[2].starts_with('-'))
        .count();
    assert!(
        (30..70).contains(&(100 * near / rows("v ").count())),
        "one side is coarse"
    );
    for vertex in rows("v ") {
        let radius = vertex
            .iter()
            .map(|word| word.parse::<f64>().unwrap().powi(2))
            .sum::<f64>()
            .sqrt();
        assert!((99.99..108.01).contains(&radius), "{radius}");
    }
}

#[test]
fn the_height_map_has_sixteen_bits_with_north_up_and_east_to_the_right() {
    let sandbox = Sandbox::new();
    let tilted = "//@ import terrain/contract\nfn terrain(place: vec3i) -> f32 { return dot(direction_of(place), vec3f(0.2, 0.6, 0.1)); }";
    sandbox
        .write("t.wgsl", tilted)
        .ok("export planet -o h.png --size 16x8 --kernel terrain=t.wgsl");
    let file = std::io::BufReader::new(std::fs::File::open(sandbox.path("h.png")).unwrap());
    let mut bytes = [0; 16 * 8 * 2];
    let info = png::Decoder::new(file)
        .read_info()
        .unwrap()
        .next_frame(&mut bytes)
        .unwrap();
    assert_eq!(
        (info.width, info.height, info.bit_depth),
        (16, 8, png::BitDepth::Sixteen)
    );
    for (index, pixel) in bytes.chunks(2).enumerate() {
        let longitude = (-168.75 + 22.5 * (index % 16) as f64).to_radians();
        let latitude = (78.75 - 22.5 * (index / 16) as f64).to_radians();
        let expected =
            0.6 * latitude.sin() + latitude.cos() * (0.2 * longitude.sin() + 0.1 * longitude.cos());
        let found = f64::from(u16::from_be_bytes([pixel[0], pixel[1]])) / 32767.5 - 1.0;
        assert!((found - expected).abs() < 1e-4, "pixel {index}");
    }
}

#[test]
fn a_value_out_of_range_names_its_key_and_its_range() {
    for (setting, range) in [
        ("planet.radius=-5", "100 to 6371000"),
        ("planet.radius=nan", "100 to 6371000"),
        ("planet.craters=inf", "0 to 1"),
        ("planet.triangles=4000000000", "8 to 4,000,000"),
        ("planet.amplitude=50 --set planet.radius=100", "0 to 20"),
        ("planet.scheme=pluto", "mars"),
    ] {
        let message = Sandbox::new().fails(&format!("render planet -o p.png --set {setting}"));
        assert_has(&message, &[setting.split('=').next().unwrap(), range]);
    }
}

#[test]
fn the_example_terrain_passes_and_one_with_cliffs_or_holes_does_not() {
    let sandbox = Sandbox::new();
    assert_has(
        &sandbox
            .write("t.wgsl", MESAS)
            .ok("kernel check terrain=t.wgsl"),
        &["passed all"],
    );
    for (from, to, complaint) in [
        ("smoothstep(0.7, 1.0, fract(land))", "0.0", "millimetres"),
        ("floor(land)", "sqrt(land)", "finite"),
    ] {
        sandbox.write("t.wgsl", edited(MESAS, from, to));
        assert_has(&sandbox.fails("kernel check terrain=t.wgsl"), &[complaint]);
    }
}

#[test]
fn what_a_planet_cannot_use_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("t.wgsl", "//@ import terrain/contract\nfn terrain(place: vec3i) -> f32 { return sqrt(direction_of(place).x + 0.3); }");
    for (arguments, complaint) in [
        ("planet --kernel terrain=t.wgsl", "not finite"),
        ("planet -n 5", "which has no grammar"),
        ("planet --kernel turtle=nonsense", "nonsense"),
        ("plant-a --kernel terrain=missing.wgsl", "missing.wgsl"),
    ] {
        assert_has(
            &sandbox.fails(&format!("render {arguments} -o p.png --size 64x64")),
            &[complaint],
        );
    }
}

#[test]
fn a_level_of_detail_that_cracks_or_leaks_is_caught() {
    let roam = include_str!("../../kernels/lod/roam.wgsl");
    for (from, to, complaint) in [
        ("give_back(slot);", "", "lost"),
        (
            "select(triangles[former].heir, former, has_edge)",
            "former",
            "after iteration",
        ),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("l.wgsl", edited(roam, from, to));
        assert_has(&sandbox.fails("kernel check lod=l.wgsl"), &[complaint]);
    }
}
