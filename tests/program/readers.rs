//! Mesh files, as props and as a grammar's meshes.

use crate::sandbox::{Sandbox, assert_has, stderr};

const PLY: &str = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n\
    element face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n2 1 0\n0 2 0\n1 1 0\n4 0 1 2 3\n";
const OBJ: &str = "mtllib a.mtl\nv 0 0 0\nv 2 1 0\nv 0 2 0\nv 1 1 0\nusemtl m\nf 1 2 3 4\n";
const MTL: &str = "newmtl m\nKa 0.1 0.1 0.1\nKd 0.2 0.4 0.6\n";

#[test]
fn a_grammar_reads_the_files_that_a_prop_does() {
    let sandbox = Sandbox::new();
    sandbox.write("a.ply", PLY).write("a.obj", OBJ);
    for file in ["a.ply", "a.obj"] {
        sandbox.write("g", format!("bind ~Dart: mesh {file}\naxiom: ~Dart(1)"));
        sandbox.ok("export g -o g.obj");
        let area = crate::export::Obj::read(&sandbox, "g.obj").area();
        assert!((area - 1.0).abs() < 1e-4, "{file}: {area}");
    }
    let check = sandbox
        .command("check plant-a --set props.a.model=a.obj")
        .output();
    assert_has(&stderr(&check.unwrap()), &["no file `a.mtl`", "a.obj:1:8"]);
}

#[test]
fn an_exported_obj_is_the_same_colour_as_a_prop_as_an_exported_ply() {
    let sandbox = Sandbox::new();
    sandbox.write("g", "axiom: F\nwidth: 0.5\n#set plant.bark = '#55692b'");
    let pictures = ["obj", "ply"].map(|format| {
        sandbox.ok(&format!("export g -o p.{format}"));
        sandbox.ok(&format!(
            "render g --size 48x48 -o a.png --set props.a.model=p.{format} --set props.a.size=2"
        ));
        let file = std::fs::File::open(sandbox.path("a.png")).unwrap();
        let mut reader = png::Decoder::new(std::io::BufReader::new(file))
            .read_info()
            .unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut bytes).unwrap();
        bytes
    });
    let differences = pictures[0]
        .iter()
        .zip(&pictures[1])
        .map(|(a, b)| a.abs_diff(*b));
    assert!(differences.max() <= Some(2));
}

#[test]
fn no_damaged_mesh_file_prints_a_panic() {
    let sandbox = Sandbox::new();
    let mut state = 1968u64;
    let mut below = |limit: usize| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) as usize % limit
    };
    for (file, text, model) in [
        ("a.ply", PLY, "a.ply"),
        ("a.obj", OBJ, "a.obj"),
        ("a.mtl", MTL, "a.obj"),
    ] {
        for _ in 0..20 {
            let mut damaged = text.as_bytes().to_vec();
            damaged[below(text.len())] = b"\n -9\xff"[below(5)];
            sandbox.write(file, damaged);
            let arguments = format!("check plant-a -n 0 --set props.a.model={model}");
            let output = sandbox.command(&arguments).output().unwrap();
            let printed = stderr(&output);
            assert!(
                matches!(output.status.code(), Some(0 | 1)) && !printed.contains("panicked"),
                "{printed}"
            );
        }
        sandbox.write(file, text);
    }
}
