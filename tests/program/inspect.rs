//! Looking inside: dumps, the log, invocations, the report page, and a check that gives up.

use crate::kernels::{SIMPLE, edited};
use crate::sandbox::{Sandbox, assert_has};

const WRITE: &str = "frames[i] = compose(frames[at], frame);";

/// Three segments, and a turtle that keeps notes of its own.
fn noting() -> Sandbox {
    let sandbox = Sandbox::new();
    let note = "notes[i] = Note(vec2i(-i32(i), 7), sqrt(f32(i) - 1.0)); if i == 2u { log_i32(i, vec4i(-1, 2, 3, 4)); }";
    let declarations = "//@ import shared/log\n//@ scratch notes[commands]\nstruct Note { pair: vec2i, root: f32 }\n\
                        @group(1) @binding(0) var<storage, read_write> notes: array<Note>;";
    sandbox.write(
        "k.wgsl",
        format!(
            "{}\n{declarations}",
            edited(SIMPLE, WRITE, &format!("{WRITE} {note}"))
        ),
    );
    sandbox.write("g.lsys", "axiom: FFF");
    sandbox
}

#[test]
fn scratch_is_dumped_by_its_struct() {
    let (sandbox, dump) = (
        noting(),
        "kernel dump g.lsys --kernel turtle=k.wgsl --size 16x16",
    );
    assert_has(
        &sandbox.ok(dump),
        &["turtle.notes", "array<Note>", "turtle.frames"],
    );
    let summary = sandbox.ok(&format!("{dump} notes -o n.csv"));
    let words = summary.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_has(
        &words,
        &["3 rows", "pair.x -2 0 0", "pair.y 7 7 0", "root 0.0 1.0 1"],
    );
    assert_eq!(
        sandbox.read("n.csv"),
        "pair.x,pair.y,root\n0,7,NaN\n-1,7,0.0\n-2,7,1.0\n"
    );

    sandbox.ok(&format!("{dump} notes -o n.npy"));
    let bytes = std::fs::read(sandbox.path("n.npy")).unwrap();
    let (header, rows) = bytes.split_at(10 + usize::from(u16::from_le_bytes([bytes[8], bytes[9]])));
    assert!(header.starts_with(b"\x93NUMPY\x01\x00") && header.len() % 64 == 0);
    assert_has(
        &String::from_utf8_lossy(header),
        &[
            "[('pair.x', '<i4'), ('pair.y', '<i4'), ('root', '<f4'), ]",
            "(3,)",
        ],
    );
    assert_eq!(
        rows[24..],
        [
            (-2i32).to_le_bytes(),
            7i32.to_le_bytes(),
            1f32.to_le_bytes()
        ]
        .concat()
    );

    assert_has(&sandbox.fails(&format!("{dump} notse")), &["`notes`"]);
    assert_has(
        &sandbox.fails(&format!("{dump} notes -o n.txt")),
        &[".csv or .npy"],
    );
}

#[test]
fn a_kernels_log_goes_to_standard_error() {
    let (_, log) = noting().told("render g.lsys -o p.png --kernel turtle=k.wgsl --size 16x16");
    assert_has(&log, &["main 2: [-1, 2, 3, 4]"]);
}

#[test]
fn a_check_gives_up_on_a_kernel_that_runs_too_long() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "slow.wgsl",
        edited(SIMPLE, "over commands", "over 4000000 repeat 1000"),
    );
    let report = sandbox.fails("kernel check turtle=slow.wgsl --timeout 0.5");
    assert_has(
        &report,
        &[
            "gave up on turtle=slow.wgsl",
            "over 0.5 seconds",
            "--timeout",
        ],
    );
}

#[test]
fn passes_have_invocations_and_the_draw_is_split_by_system() {
    let sandbox = noting();
    sandbox.write(
        "s.toml",
        "version = 1\nplant.grammar = 'g.lsys'\nprops.bench.size = 1",
    );
    let table = sandbox
        .ok("bench s.toml --against turtle=scan --passes --runs 2 --size 32x32 --json b.json");
    assert_has(
        &table,
        &["invocations", "camera/draw.props", "of the compute time"],
    );
    sandbox.ok("bench post/360p --runs 1 --kernel post=outline --json post.json");
    assert_eq!(
        sandbox.json("post.json")["results"][0]["passes"][0]["invocations"],
        640 * 360
    );
    assert_has(
        &sandbox.json("b.json")["results"][0]["draws"].to_string(),
        &["draw.plants", "draw.props", "draw.ground"],
    );
}

#[cfg(unix)]
#[test]
fn the_report_stands_alone_and_keeps_names_as_text() {
    let sandbox = Sandbox::new();
    sandbox.write("<script>&.lsys", "axiom: F");
    sandbox.ok("bench <script>&.lsys sort/random-6k --runs 2 --size 32x32 --report r.html");
    let page = sandbox.read("r.html");
    assert_has(
        &page,
        &[
            "&#60;script&#62;&#38;.lsys",
            "<svg",
            "1% low",
            "sort/random-6k",
        ],
    );
    assert!(
        !["<script", "src=", "href=", "url("]
            .iter()
            .any(|outside| page.contains(outside))
    );
}
