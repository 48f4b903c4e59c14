mod obj;

use glam::Vec3;
use proptest::prelude::*;

use super::*;
use crate::Result;
use crate::gpu::tests::seeded;

fn load(name: &str, bytes: &[u8]) -> Result<Model> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    std::fs::write(folder.path().join("a.mtl"), "newmtl red\nKd 1 0 0").unwrap();
    Prop {
        model: folder.path().join(name).to_string_lossy().into_owned(),
        size: Some(8.0),
        ..Default::default()
    }
    .load("test", |_| {})
}

const CORNERS: [[f32; 3]; 4] = [
    [1.0, 5.0, 0.0],
    [5.0, 5.0, 0.0],
    [5.0, 7.0, 0.0],
    [1.0, 7.0, 0.0],
];

/// One quad, perhaps with normals and red corners.
fn quad(format: &str, [float, byte, int]: [&str; 3], is_rich: bool, end: &str) -> Vec<u8> {
    let more = format!(
        "property {float} nx\nproperty {float} ny\nproperty {float} nz\nproperty {byte} red\nproperty {byte} green\nproperty {byte} blue\n"
    );
    let more = if is_rich { &more } else { "" };
    let header = format!(
        "ply\nformat {format} 1.0\ncomment café\nelement vertex 4\nproperty {float} x\nproperty {float} y\nproperty {float} z\n{more}element face 1\nproperty list {byte} {int} vertex_indices\nend_header\n"
    );
    let mut file = header.replace('\n', end).into_bytes();
    let word = |bits: u32| {
        if format.contains("big") {
            bits.to_be_bytes()
        } else {
            bits.to_le_bytes()
        }
    };
    for corner in CORNERS {
        let floats = corner
            .into_iter()
            .chain([0.0, 0.6, 0.8].into_iter().filter(|_| is_rich));
        let bytes = [255u8, 0, 0].into_iter().filter(|_| is_rich);
        match format {
            "ascii" => file.extend(
                (floats
                    .map(|v| format!("{v} "))
                    .chain(bytes.map(|v| format!("{v} ")))
                    .collect::<String>()
                    + end)
                    .bytes(),
            ),
            _ => file.extend(floats.flat_map(|value| word(value.to_bits())).chain(bytes)),
        }
    }
    match format {
        "ascii" => file.extend(format!("4 0 1 2 3{end}").bytes()),
        _ => file.extend([4].into_iter().chain((0..4).flat_map(word))),
    }
    file
}

const FORMATS: [&str; 3] = ["ascii", "binary_little_endian", "binary_big_endian"];
const TYPES: [[&str; 3]; 2] = [["float", "uchar", "int"], ["float32", "uint8", "int32"]];

fn assert_is_the_quad(model: &Model, normal: Vec3, is_red: bool) {
    let expected = [
        [-4.0, 0.0],
        [4.0, 0.0],
        [4.0, 4.0],
        [-4.0, 0.0],
        [4.0, 4.0],
        [-4.0, 4.0],
    ]
    .map(|[x, y]| Vec3::new(x, y, 0.0));
    assert_eq!(
        model
            .vertices
            .iter()
            .map(|vertex| vertex.position)
            .collect::<Vec<_>>(),
        expected
    );
    assert!(
        model
            .vertices
            .iter()
            .all(|vertex| vertex.normal.abs_diff_eq(normal, 1e-6)
                && (vertex.colour == Vec3::X) == is_red)
    );
}

#[test]
fn every_form_of_ply_gives_the_same_prop_scaled_and_standing() {
    for (format, types) in FORMATS
        .into_iter()
        .flat_map(|format| TYPES.map(|types| (format, types)))
    {
        for (is_rich, end) in [(false, "\n"), (true, "\n"), (false, "\r\n"), (true, "\r\n")] {
            let normal = if is_rich {
                Vec3::new(0.0, 0.6, 0.8)
            } else {
                Vec3::Z
            };
            assert_is_the_quad(
                &load("a.PLY", &quad(format, types, is_rich, end)).unwrap(),
                normal,
                is_rich,
            );
        }
    }
    let with_mark = [&b"\xef\xbb\xbf"[..], &quad("ascii", TYPES[0], false, "\r")].concat();
    assert_is_the_quad(&load("a.ply", &with_mark).unwrap(), Vec3::Z, false);
}

#[test]
fn an_obj_gives_it_too_with_its_material() {
    let text = "mtllib a.mtl\nusemtl red\nv 1 5 0\nv 5 5 0\nv 5 7 0\nv 1 7 0\nf 1 2 3 4\n";
    assert_is_the_quad(&load("a.obj", text.as_bytes()).unwrap(), Vec3::Z, true);
    assert!(
        load("a.obj", text.replace("3 4", "3 9").as_bytes())
            .unwrap_err()
            .to_string()
            .contains("out of bounds")
    );
}

#[test]
fn a_file_that_is_cut_anywhere_is_an_error() {
    for format in FORMATS {
        let whole = quad(format, TYPES[0], true, "\n");
        for length in 0..whole.len() - 1 {
            let error = load("a.ply", &whole[..length])
                .expect_err(format)
                .to_string();
            assert!(error.contains("a.ply"), "{error}");
        }
    }
}

#[test]
fn faults_are_named() {
    let text = String::from_utf8(quad("ascii", TYPES[0], false, "\n")).unwrap();
    for (from, to, expected) in [
        ("4 0 1 2 3", "4 0 1 2 4", "face 0 names vertex 4"),
        ("4 0 1 2 3", "4 0 -1 2 3", "names vertex -1"),
        (
            "vertex 4",
            "vertex 4000000000000",
            "promises 4,000,000,000,000",
        ),
        (
            "element face",
            "element void 99999999999\nelement face",
            "promises",
        ),
        ("5 7 0", "5 1e39 0", "not finite"),
        ("5 7 0", "5 seven 0", "13"),
        ("float z", "float w", "lack x, y or z"),
        ("4 0 1 2 3", "3 0 0 1", "no face with any area"),
        ("ply\n", "solid\n", "not a sound PLY"),
    ] {
        let error = load("a.ply", text.replace(from, to).as_bytes())
            .unwrap_err()
            .to_string();
        assert!(error.contains(expected), "{to}: {error}");
    }
}

#[test]
fn a_stray_header_line_is_a_comment_unless_it_is_a_mistyped_keyword() {
    for format in FORMATS {
        let with = |line: &str| {
            let mut file = quad(format, TYPES[0], false, "\n");
            file.splice(4..4, line.bytes());
            load("a.ply", &file)
        };
        for line in [
            "Made with Modeller 2.4\n",
            "\n",
            "# a note\n",
            "  comment end_header\n",
        ] {
            assert_is_the_quad(&with(line).unwrap(), Vec3::Z, false);
        }
        let error = with("proprety float w\n").unwrap_err().to_string();
        assert!(
            error.contains("Line 2") && error.contains("proprety"),
            "{error}"
        );
    }
}

#[test]
fn a_damaged_file_gives_an_error_or_a_finite_prop() {
    seeded(
        400,
        (
            0..3usize,
            prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..4),
        ),
        |(format, damage)| {
            let mut file = quad(FORMATS[format], TYPES[0], true, "\n");
            damage
                .iter()
                .for_each(|(place, byte)| *place.get_mut(&mut file) = *byte);
            let vertices = load("a.ply", &file).unwrap_or_default().vertices;
            assert!(
                vertices
                    .iter()
                    .all(|vertex| vertex.position.is_finite() && vertex.normal.is_normalized())
            );
        },
    );
}

#[test]
fn every_built_in_stands_on_the_ground_at_its_size() {
    for name in builtin::names() {
        let model = Prop {
            model: name.to_owned(),
            size: Some(3.0),
            ..Default::default()
        }
        .load(name, |_| {})
        .unwrap();
        let (low, high) = model
            .vertices
            .iter()
            .fold((Vec3::MAX, Vec3::MIN), |(low, high), vertex| {
                (low.min(vertex.position), high.max(vertex.position))
            });
        assert!(
            low.y.abs() < 1e-6 && ((high - low).max_element() - 3.0).abs() < 1e-5,
            "{name}"
        );
    }
}

#[test]
fn a_polycylinder_keeps_its_radius_around_its_points() {
    let points = [
        [0.0; 3],
        [0.0, 2.0, 0.0],
        [0.0, 2.0, 0.0],
        [3.0, 2.0, 1.0],
        [3.0, 0.0, 1.0],
    ];
    let model = Polycylinder {
        points: points.into(),
        radius: 0.25,
        ..Default::default()
    }
    .model();
    let centres: Vec<Vec3> = model
        .vertices
        .iter()
        .map(|vertex| vertex.position - vertex.normal * 0.25)
        .collect();
    let is_near =
        |centre: &Vec3, point: &[f64; 3]| centre.as_dvec3().distance((*point).into()) < 0.07;
    assert!(
        centres
            .iter()
            .all(|centre| points.iter().any(|point| is_near(centre, point)))
    );
    assert!(
        points
            .iter()
            .all(|point| centres.iter().any(|centre| is_near(centre, point)))
    );
}
