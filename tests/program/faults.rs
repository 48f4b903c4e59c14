//! What goes wrong around the program: full disks, closed pipes, signals and missing files.

use std::io::Read;
use std::process::Stdio;

use crate::sandbox::{Sandbox, assert_has, stderr};

const WRITERS: [(&str, &str); 6] = [
    ("render plant-a --size 16x16 -o", "png"),
    ("export plant-a -o", "glb"),
    ("export plant-a -o", "csv"),
    ("export planet --set planet.triangles=50 -o", "obj"),
    ("render plant-a --size 16x16 -o a.png --stats", "json"),
    ("bench turtle/bush-24k --runs 1 --json", "json"),
];

#[test]
fn a_full_or_unwritable_output_is_named() {
    let sandbox = Sandbox::new();
    for (command, extension) in WRITERS {
        let full = format!("full.{extension}");
        std::os::unix::fs::symlink("/dev/full", sandbox.path(&full)).ok();
        assert_has(
            &sandbox.fails(&format!("{command} {full}")),
            &["cannot write", &full, "No space left"],
        );
        assert_has(
            &sandbox.fails(&format!("{command} missing/a.{extension}")),
            &["cannot write missing/a."],
        );
    }
    let output = sandbox
        .command("derive plant-a")
        .stdout(std::fs::File::create("/dev/full").unwrap())
        .output()
        .unwrap();
    assert!(output.status.code() == Some(1) && stderr(&output).contains("standard output"));
}

#[test]
fn a_write_that_fails_half_way_leaves_the_old_file() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "old");
    let mut limited = std::process::Command::new("sh");
    limited.args([
        "-c",
        "ulimit -f 40000; exec \"$0\" export plant-f -n 9 -o a.csv",
        env!("CARGO_BIN_EXE_linden"),
    ]);
    let output = limited.current_dir(sandbox.path("")).output().unwrap();
    assert!(
        output.status.code() == Some(1) && stderr(&output).contains("cannot write a.csv"),
        "{output:?}"
    );
    assert_eq!(
        (
            sandbox.read("a.csv"),
            sandbox.path("").read_dir().unwrap().count()
        ),
        ("old".to_owned(), 1)
    );
}

#[test]
fn an_interrupted_export_leaves_the_old_file_and_nothing_else() {
    for signal in ["-INT", "-TERM"] {
        let sandbox = Sandbox::new();
        let mut export = sandbox
            .write("a.csv", "old")
            .command("export plant-f -n 11 -o a.csv")
            .spawn()
            .unwrap();
        let files = || sandbox.path("").read_dir().unwrap().count();
        while files() == 1 {
            assert!(export.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        std::process::Command::new("sh")
            .args(["-c", &format!("kill {signal} {}", export.id())])
            .status()
            .unwrap();
        assert_eq!(
            (
                export.wait().unwrap().code(),
                sandbox.read("a.csv"),
                files()
            ),
            (Some(130), "old".to_owned(), 1)
        );
    }
}

#[test]
fn every_frame_is_rendered_though_nobody_reads_the_names() {
    let sandbox = Sandbox::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut render =
        sandbox.command("render plant-a --size 8x8 --frames 0..3 -o a.png --stats a.json");
    assert!(render.stdout(writer).status().unwrap().success());
    assert!(sandbox.path("a_0002.png").exists() && sandbox.path("a.json").exists());
}

#[test]
fn under_nohup_a_hangup_does_not_end_it() {
    let sandbox = Sandbox::new();
    let mut nohup = std::process::Command::new("nohup");
    nohup.args([env!("CARGO_BIN_EXE_linden"), "derive", "plant-f", "-n", "9"]);
    let mut child = nohup
        .current_dir(sandbox.path(""))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    // It has started, and cannot finish until the rest is read.
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut [0; 1])
        .unwrap();
    let mut kill = std::process::Command::new("sh");
    kill.args(["-c", &format!("kill -HUP {}; sleep 0.2", child.id())])
        .status()
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stdout.len() > 1_000_000);
}

#[test]
fn a_closed_pipe_is_a_quiet_end() {
    let sandbox = Sandbox::new();
    for command in [
        "derive plant-f -n 9",
        "completions bash",
        "list --keys",
        "kernel show turtle/scan",
    ] {
        let mut child = sandbox
            .command(command)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 1])
            .unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{command}: {output:?}"
        );
    }
}

#[test]
fn an_image_larger_than_the_device_allows_says_the_limit() {
    let sandbox = Sandbox::new();
    for target in ["plant-a", "planet", "ghosts"] {
        assert_has(
            &sandbox.fails(&format!("render {target} --size 100000x10 -o a.png")),
            &["cannot draw 100000x10", "a side"],
        );
    }
}

#[test]
fn every_kind_of_file_that_a_scene_names_is_named_if_it_is_missing() {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("in")).unwrap();
    for (key, file) in [
        ("plant.grammar", "a.lsys"),
        ("species.a.grammar", "b.lsys"),
        ("props.a.model", "c.ply"),
        ("props.a.model", "d.obj"),
        ("emitters.a.texture", "e.png"),
        ("emitters.a.shader", "f.wgsl"),
        ("kernels.particles", "g.wgsl"),
    ] {
        let plant = if key == "plant.grammar" {
            ""
        } else {
            "plant.grammar = 'plant-a'"
        };
        sandbox.write(
            "in/a.toml",
            format!("version = 1\n{plant}\n{key} = '{file}'"),
        );
        for command in ["check in/a.toml", "render in/a.toml --size 8x8 -o a.png"] {
            assert_has(
                &sandbox.fails(command),
                &[&format!("cannot read in/{file}")],
            );
        }
    }
}

#[test]
fn a_file_in_the_working_folder_does_not_stand_in_for_a_scenes_built_in_grammar() {
    let sandbox = Sandbox::new();
    let before = ["plant", "park", "forest"].map(|scene| sandbox.ok(&format!("check {scene}")));
    std::fs::create_dir(sandbox.path("far")).unwrap();
    sandbox
        .write("linden", "\u{7f}ELF")
        .write("oak", "n: 0\naxiom: FFF")
        .write("far/a.toml", "version = 1\nplant.grammar = 'oak'")
        .write("near.toml", "version = 1\nplant.grammar = 'oak'");
    assert_eq!(
        ["plant", "park", "forest"].map(|scene| sandbox.ok(&format!("check {scene}"))),
        before
    );
    sandbox
        .write("own.toml", "version = 1\nspecies.a.grammar = 'linden'")
        .ok("check own.toml");
    assert!(sandbox.ok("derive far/a.toml").len() > 1000);
    for beside in ["oak", "near.toml", "plant --set plant.grammar=oak"] {
        assert_eq!(sandbox.ok(&format!("derive {beside}")), "FFF\n");
    }
}
