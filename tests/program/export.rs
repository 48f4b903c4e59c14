use std::collections::HashMap;

use glam::DVec3;
use serde_json::Value;

use crate::sandbox::{Sandbox, assert_has};

pub struct Obj {
    pub positions: Vec<[f64; 3]>,
    faces: Vec<[usize; 3]>,
}

impl Obj {
    pub fn read(sandbox: &Sandbox, name: &str) -> Self {
        fn triples<T: std::str::FromStr<Err: std::fmt::Debug>>(
            text: &str,
            key: &str,
        ) -> Vec<[T; 3]> {
            let triple = |line: &str| {
                let mut fields = line
                    .split(' ')
                    .map(|field| field.split('/').next().unwrap().parse().unwrap());
                std::array::from_fn(|_| fields.next().unwrap())
            };
            text.lines()
                .filter_map(|line| line.strip_prefix(key))
                .map(triple)
                .collect()
        }
        let text = sandbox.read(name);
        Self {
            positions: triples(&text, "v "),
            faces: triples(&text, "f "),
        }
    }

    fn triangles(&self) -> impl Iterator<Item = [DVec3; 3]> {
        self.faces
            .iter()
            .map(|face| face.map(|index| self.positions[index - 1].into()))
    }

    pub fn area(&self) -> f64 {
        self.triangles()
            .map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0)
            .sum()
    }

    fn volume(&self) -> f64 {
        self.triangles()
            .map(|[a, b, c]| a.dot(b.cross(c)) / 6.0)
            .sum()
    }

    /// Whether every edge is crossed as often one way as the other.
    fn is_closed(&self) -> bool {
        let mut edges: HashMap<_, i32> = HashMap::new();
        for [a, b, c] in self
            .triangles()
            .map(|corners| corners.map(|corner| corner.to_array().map(f64::to_bits)))
        {
            for (from, to) in [(a, b), (b, c), (c, a)] {
                *edges.entry((from.min(to), from.max(to))).or_default() +=
                    if from < to { 1 } else { -1 };
            }
        }
        edges.values().all(|&balance| balance == 0)
    }
}

#[test]
fn a_branch_is_one_closed_tube_with_the_volume_of_its_cylinders() {
    let sandbox = Sandbox::new();
    sandbox
        .write("g", "width: 0.2\naxiom: F+F/(70)&(40)F-(100)F")
        .ok("export g -o g.obj --detail 64");
    let obj = Obj::read(&sandbox, "g.obj");
    assert_eq!(
        obj.faces.len(),
        4 * 2 * 64 + 2 * 62,
        "it has caps only at its two ends"
    );
    assert!(
        obj.is_closed() && (obj.volume() / (4.0 * std::f64::consts::PI * 0.01) - 1.0).abs() < 0.005,
        "{}",
        obj.volume()
    );

    sandbox
        .write("g", "n: 3\nangle: 30\naxiom: F\nF -> F[+F]/F(0)F|F(-1)&F")
        .ok("export g -o g.obj --detail 3");
    assert!(Obj::read(&sandbox, "g.obj").is_closed());
}

fn glb(sandbox: &Sandbox, name: &str) -> Value {
    let bytes = std::fs::read(sandbox.path(name)).unwrap();
    let word = |at: usize| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize;
    assert_eq!((&bytes[..4], word(8)), (&b"glTF"[..], bytes.len()));
    serde_json::from_slice(&bytes[20..20 + word(12)]).unwrap()
}

#[test]
fn the_mesh_formats_hold_the_same_triangles_with_their_materials() {
    let sandbox = Sandbox::new();
    for format in ["glb", "obj", "ply"] {
        sandbox.ok(&format!("export hawthorn -n 4 -o t.{format}"));
    }
    let (document, faces) = (
        glb(&sandbox, "t.glb"),
        Obj::read(&sandbox, "t.obj").faces.len(),
    );
    let primitives = document["meshes"][0]["primitives"].as_array().unwrap();
    let count = |primitive: &Value| {
        document["accessors"][primitive["indices"].as_u64().unwrap() as usize]["count"]
            .as_u64()
            .unwrap()
    };
    assert_eq!(primitives.iter().map(count).sum::<u64>(), 3 * faces as u64);
    assert!(
        primitives
            .iter()
            .all(|p| p["attributes"]["NORMAL"].is_u64() && p["attributes"]["TEXCOORD_0"].is_u64())
    );
    assert_has(
        &document["materials"].to_string(),
        &["\"bark\"", "\"leaf\""],
    );
    assert_has(&sandbox.read("t.mtl"), &["newmtl bark", "newmtl leaf"]);
    let ply = std::fs::read(sandbox.path("t.ply")).unwrap();
    assert_has(
        &String::from_utf8_lossy(&ply[..400]),
        &[&format!("element face {faces}\n")],
    );
}

#[test]
fn an_svg_has_joined_lines_seen_face_on() {
    let sandbox = Sandbox::new();
    let lines = |grammar: &str| {
        sandbox.write("g", grammar).ok("export g -o g.svg");
        let svg = sandbox.read("g.svg");
        svg.lines()
            .filter_map(|line| line.strip_prefix("<polyline points=\""))
            .map(|line| line.trim_end_matches("\"/>").to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        lines("axiom: FF-F"),
        ["5.000,195.000 5.000,100.000 5.000,5.000 100.000,5.000"]
    );
    assert_eq!(lines("iter: 0\nstart: FF-F"), lines("axiom: FF-F"));
    assert_eq!(lines("axiom: F[+F]FFfF").len(), 3);
}

#[cfg(unix)]
#[test]
fn a_name_stays_text_in_every_format() {
    let sandbox = Sandbox::new();
    let name = "a<b>&\"c\"\nv 9 9 9\\";
    sandbox.write(name, "axiom: F");
    for format in ["svg", "obj", "glb", "ply"] {
        assert!(
            sandbox
                .command(&format!("export -o out.{format}"))
                .arg(name)
                .status()
                .unwrap()
                .success()
        );
    }
    assert_has(
        &sandbox.read("out.svg"),
        &["<title>a&lt;b&gt;&amp;\"c\"_v 9 9 9_</title>"],
    );
    assert!(!Obj::read(&sandbox, "out.obj").positions.contains(&[9.0; 3]));
    assert_eq!(glb(&sandbox, "out.glb")["nodes"][0]["name"], name);
}

#[test]
fn a_mesh_that_is_too_large_is_refused_and_the_old_file_stays() {
    let sandbox = Sandbox::new();
    assert_has(
        &sandbox
            .write("t.glb", "old")
            .fails("export plant-f -n 9 --detail 64 -o t.glb"),
        &["vertices", "--detail"],
    );
    assert_eq!(sandbox.read("t.glb"), "old");
}
