//! OBJ and MTL files, and the faces of any mesh file.

use std::cell::RefCell;

use super::*;
use crate::settings::Colour;

const QUAD: &str = "v 1 5 0\nv 5 5 0\nv 5 7 0\nv 1 7 0\n";

/// The prop, at the file's own size, and its warnings.
fn load_with(obj: &[u8], mtl: &[u8]) -> (Result<Model>, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.obj");
    std::fs::write(&path, obj).unwrap();
    std::fs::write(folder.path().join("a b.mtl"), mtl).unwrap();
    let warnings = RefCell::new(String::new());
    let warn = |warning: &crate::Diagnostic| *warnings.borrow_mut() += &warning.to_string();
    let model = files::load(path.to_str().unwrap(), None, warn);
    (model, warnings.into_inner())
}

#[test]
fn every_way_to_write_a_face_gives_the_same_quad() {
    for text in [
        format!("{QUAD}f 1 2 \\\n 3 \\\n4"),
        format!("{QUAD}f -4 -3 -2 -1 # a note \\\ng end"),
        format!("f 1 2 3 4#note\n{QUAD}"),
        format!("# C:\\models\\\n{QUAD}vt 0\nusemtl\nf 1/1 2/1 3/1 4/9"),
        format!("{QUAD}vn 0 0 2\nf 1//1 2//1 3 4//"),
        format!("{QUAD}l 1 3 4\nf 1 2 3 4"),
        "v 2 10 0 2\nv 5 5 0 # a note\nv 5 7 \\\n0\n\tv\t1 7 0\nf 1 2 3 4".to_owned(),
    ] {
        assert_is_the_quad(&load("a.obj", text.as_bytes()).unwrap(), Vec3::Z, false);
    }
}

#[test]
fn a_vertex_with_no_colour_takes_the_default() {
    for red in ["1 0 0", "255 0 0", "1 0 0 1"] {
        let text = format!("v 0 0 0\nv 1 0 0\nv 0 1 0 {red}\nf 1 2 3");
        let model = load("a.obj", text.as_bytes()).unwrap();
        let colours: Vec<Vec3> = model.vertices.iter().map(|vertex| vertex.colour).collect();
        let plain = Colour(0xb8b2a6).linear();
        assert_eq!(colours, [plain, plain, Vec3::X]);
    }
}

#[test]
fn every_form_of_kd_gives_its_colour_or_a_warning() {
    let obj = format!("mtllib a b.mtl\n{QUAD}usemtl Material #2\nf 1 2 3");
    for (before, lines, colour, warning) in [
        ("", "Kd 0.2", 0x333333, ""),
        (
            "",
            "Ka 1\nKs\nKe 1 1\nNs high\nKd 0.2 0.4 1 # blue",
            0x3366ff,
            "",
        ),
        ("", "kd 0,2 0,4 1,0", 0x3366ff, ""),
        ("", "Kd xyz 0.9505 1 1.089", 0xffffff, ""),
        ("# Blender 4.1 MTL File\n", "Kd 0.2159", 0x808080, ""),
        (
            "# Linden writes linear colours.\n",
            "Kd 0.2159",
            0x808080,
            "",
        ),
        ("", "Kd 0.2159 0 1\nKs 0.03 0.03 0.03\nNs 24", 0x8000ff, ""),
        ("", "Kd 0.2 0.4", 0xb8b2a6, "a b.mtl:2:1"),
        ("", "Kd spectral leaf.rfl", 0xb8b2a6, "one number or three"),
    ] {
        let mtl = format!("{before}newmtl Material #2\n{lines}\nnewmtl Material #3\nKd 0");
        let (model, warned) = load_with(obj.as_bytes(), mtl.as_bytes());
        assert_eq!(
            model.unwrap().vertices[0].colour,
            Colour(colour).linear(),
            "{lines}"
        );
        assert!(
            warned.contains(warning) && warned.is_empty() == warning.is_empty(),
            "{warned}"
        );
    }
}

#[test]
fn what_is_left_out_is_named() {
    for (lines, expected) in [
        ("l 1 2 3", "polylines"),
        ("surf 0 1 0 1 1 2 3 4", "free-form"),
        ("mtllib gone.mtl", "no file `gone.mtl`"),
        ("mtllib a b.mtl\nusemtl oak", "no material has this name"),
    ] {
        let (model, warned) =
            load_with(format!("{QUAD}{lines}\nf 1 2 3").as_bytes(), b"newmtl ash");
        assert!(model.is_ok() && warned.contains(expected), "{warned}");
    }
    for (lines, expected) in [
        ("l 1 2 3 4", "polylines, but no faces\n  ┌─ "),
        ("", "no faces"),
        ("f 1 2 x", "a.obj:5:7"),
        ("v 0,5 1 1", "decimals take a point"),
        (
            "vn 0 0 1\nf 1//2 2 3",
            "a normal is out of bounds in line 6",
        ),
        ("f 1 2 -5", "a vertex is out of bounds in line 5"),
        ("v 1 nan 1\nf 1 2 5", "not finite"),
    ] {
        let error = load("a.obj", format!("{QUAD}{lines}").as_bytes()).unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn a_concave_face_is_covered_exactly_and_keeps_its_winding() {
    let heights = prop::collection::vec(1..9u8, 2..12);
    let turn = prop::array::uniform3(-3.0..3.0f32);
    seeded(
        100,
        (heights, turn, 0..40usize),
        |(heights, turn, first)| {
            // The outline of a bar chart, counter-clockwise, from any of its corners.
            let mut outline = vec![[0, 0], [heights.len(), 0]];
            for (bar, &height) in heights.iter().enumerate().rev() {
                outline.extend([[bar + 1, height.into()], [bar, height.into()]]);
            }
            outline.dedup();
            let turn = glam::Quat::from_scaled_axis(turn.into());
            let (mut obj, mut face) = (String::new(), "f".to_owned());
            for (index, &[x, y]) in outline.iter().enumerate() {
                let at = turn * Vec3::new(x as f32, y as f32, 0.0);
                obj += &format!("v {} {} {}\n", at.x, at.y, at.z);
                face += &format!(" {}", 1 + (first + index) % outline.len());
            }
            let vertices = load_with((obj + &face).as_bytes(), b"").0.unwrap().vertices;
            let areas = vertices.as_chunks().0.iter().map(|[a, b, c]| {
                (b.position - a.position)
                    .cross(c.position - a.position)
                    .dot(turn * Vec3::Z)
                    / 2.0
            });
            let expected: f32 = heights.iter().map(|&height| f32::from(height)).sum();
            assert!((areas.clone().sum::<f32>() - expected).abs() < 1e-3);
            assert!((areas.map(f32::abs).sum::<f32>() - expected).abs() < 1e-3);
        },
    );
}

#[test]
fn a_damaged_obj_or_mtl_file_gives_a_finite_prop_or_an_error_that_names_it() {
    let obj = format!(
        "mtllib a b.mtl\n{QUAD}v 3 6 0 1 0 0\nvn 0 0 1\nusemtl m\nf 1//1 2 3 5/1 -2\nl 1 2\n"
    );
    let mtl = "newmtl m\nKa 0 0 0\nKd 0.5 0.25 1\nNs 9\nmap_Kd a.png\n";
    let pieces = [
        "",
        " ",
        "\n",
        "\\\n",
        "/",
        "-",
        "#",
        "0",
        "9",
        "1e38",
        "nan",
        "é",
        "\0",
        "99999999999999999999",
    ];
    let edit = (
        any::<bool>(),
        any::<prop::sample::Index>(),
        0..6usize,
        prop::sample::select(pieces.to_vec()),
    );
    seeded(1500, prop::collection::vec(edit, 1..5), |edits| {
        let mut files = [obj.clone().into_bytes(), mtl.into()];
        for (is_mtl, place, removed, inserted) in edits {
            let file = &mut files[usize::from(is_mtl)];
            let at = place.index(file.len());
            file.splice(at..(at + removed).min(file.len()), inserted.bytes());
        }
        match load_with(&files[0], &files[1]).0 {
            Ok(model) => assert!(model.vertices.iter().all(|vertex| {
                vertex.position.is_finite()
                    && vertex.normal.is_normalized()
                    && vertex.colour.is_finite()
            })),
            Err(error) => assert!(error.to_string().contains("a.obj"), "{error}"),
        }
    });
}
