//! What each symbol draws, read from exported files.

use crate::commands::{ends, rows};
use crate::export::Obj;
use crate::sandbox::{Sandbox, assert_has};

#[test]
fn arguments_replace_the_defaults() {
    assert_eq!(
        ends("step: 5\naxiom: F(2)-(30)f(1)+(120)G(2)F%F"),
        [[0., 2., 0.], [-6.5, 2.866, 0.]]
    );
}

#[test]
fn levelling_makes_the_left_horizontal() {
    // Heading along -Z and rolled anyhow, `$` makes left -X again.
    assert_eq!(ends("axiom: &/(37)$+F"), [[-1., 0., 0.]]);
    assert_eq!(ends("axiom: /$+F"), [[0., 0., 1.]]);
}

#[test]
fn tropism_bends_after_each_drawn_segment() {
    let (sin, cos) = 0.5f64.sin_cos();
    let expected = [1.0 + cos, -sin, 0.0].map(|value| (value * 1e4).round() / 1e4);
    assert_eq!(ends("axiom: -t(0,-1,0,0.5)FF"), [[1., 0., 0.], expected]);
    assert_eq!(
        ends("tropism: 0 -2 0 0.25\naxiom: -fFF")[1],
        [expected[0] + 1.0, expected[1], 0.]
    );
}

#[test]
fn a_bound_symbol_turns_about_its_own_axis_by_its_own_angle() {
    let text = "bind #: turn x 30\nbind -: turn -z\nbind v: turn y 90\nbind A B: draw\naxiom: [#A][-B][v-A]";
    assert_eq!(ends(text), [[0., 0.866, 0.5], [1., 0., 0.], [0., 0., -1.]]);
}

#[test]
fn widths_and_colours_reach_the_file() {
    let sandbox = Sandbox::new();
    rows(&sandbox, "axiom: !(0.4)'(3)F['!(0.2)+F]F", "");
    let tails: Vec<Vec<f64>> = sandbox
        .read("g.csv")
        .lines()
        .skip(1)
        .map(|row| {
            row.split(',')
                .skip(6)
                .map(|cell| (cell.parse::<f64>().unwrap() * 100.0).round() / 100.0)
                .collect()
        })
        .collect();
    assert_eq!(tails, [[0.2, 0.2, 3.0], [0.1, 0.1, 4.0], [0.2, 0.2, 3.0]]);
}

#[test]
fn wikipedias_variables_draw_as_its_prose_says() {
    let sandbox = Sandbox::new();
    let triangle =
        "variables : F G\nstart : F−G−G\nrules : (F → F−G+F+G−F), (G → GG)\nangle : 120°";
    assert_eq!(rows(&sandbox, triangle, "-n 1").len(), 9);
    assert_eq!(
        rows(
            &sandbox,
            "variables : A B\nstart : A\nrules : (A → B−A−B), (B → A+B+A)",
            "-n 2"
        )
        .len(),
        9
    );
}

#[test]
fn fractints_turtle_has_two_headings_a_scale_and_a_sense() {
    let draw = |axiom: &str| ends(&format!("A {{\nAngle 4\nAxiom {axiom}\n}}"));
    assert_eq!(draw("F+F!+@2F"), [[1., 0., 0.], [1., 1., 0.], [3., 1., 0.]]);
    assert_eq!(
        draw("+D\\90MD/180F[!\\90@IQ4D]D"),
        [
            [1., 0., 0.],
            [1., 2., 0.],
            [1., 3., 0.],
            [0.5, 3., 0.],
            [1., 2., 0.]
        ]
    );
    assert_eq!(ends("A {\nAngle 3\nAxiom !|F\n}"), [[-0.5, 0.866, 0.]]);
}

#[test]
fn a_fractint_file_lists_its_entries_and_a_faulty_one_blocks_no_other() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "f.l",
        "Good {\nAngle 4\nAxiom F\n}\nBad {\nAngle 4\nAxiom F[\n}",
    );
    assert_has(&sandbox.fails("derive f.l"), &["Good, Bad"]);
    assert_has(
        &sandbox.fails("check f.l"),
        &["f.l:7:8", "1 of the 2 entries"],
    );
    assert_eq!(sandbox.ok("derive f.l --entry good"), "F\n");
}

fn area(grammar: &str) -> f64 {
    let sandbox = Sandbox::new();
    sandbox.write("g", grammar).ok("export g -o g.obj");
    Obj::read(&sandbox, "g.obj").area()
}

#[test]
fn polygons_are_filled_exactly_even_when_concave() {
    let koch_island = "n: 3\naxiom: &(20){F-F-F-F}\nF -> F-F+F+FF-F-F+F";
    for (grammar, expected) in [
        ("axiom: {f+f+f+f}", 1.0),
        ("axiom: {.G(3).+G(4).}", 6.0),
        ("axiom: {FFF+FFF+F+FF-F-FF+F+FFF}", 7.0),
        ("axiom: [{.G.][+G.}]f(5){.G.{.-G.-G.}G.}", 1.5),
        (koch_island, 4096.0),
        (
            "n: 200\naxiom: {A(0)}\nA(a) -> [+(a)G(10).]A(a+1.5)[+(a)G(9.9).]",
            5.183,
        ),
    ] {
        assert!(
            (area(grammar) / expected - 1.0).abs() < 1e-3,
            "{grammar}: {}",
            area(grammar)
        );
    }
    assert_eq!(ends("axiom: F{F+F+F}F").len(), 2);
}

#[test]
fn a_mesh_stands_at_the_turtles_frame() {
    let sandbox = Sandbox::new();
    sandbox
        .write("own.obj", "v 0 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\n")
        .write("g", "bind ~Own: mesh own.obj\naxiom: f(3)+~Own(2)");
    sandbox.ok("export g -o g.obj");
    let corners = Obj::read(&sandbox, "g.obj")
        .positions
        .iter()
        .map(|corner| corner.map(f64::round))
        .collect::<Vec<_>>();
    assert_eq!(corners, [[0., 3., 0.], [-2., 3., 0.], [0., 3., 2.]]);
    assert!((2.8..3.15).contains(&area("axiom: ~Sphere(1)")));
}
