//! A plant that is a graph, beside the same plant written out.

use glam::Vec3;

use super::*;
use crate::plant::Body;
use crate::render::Orbit;
use crate::scene::Viewpoint;

const BUSH: &str = "n: 5\nangles: 28 35 110\naxiom: FA\nA -> F[&+FL(0.6)A]/[&-AL(0.4)]F/A\n";
const PAINTED: &str =
    "n: 4\nangle: 30\naxiom: !(0.5)FA(0.4)\nA(w) -> !(w)F[+;(2)A(w*0.7)][-;(3)A(w*0.7)]/(90)\n";

fn on_both_paths(text: &str) -> [Scene; 2] {
    ["flat", "graph"].map(|path| scene(&format!("{text}\n#set plant.path = {path}")))
}

/// The mean difference of a channel, from 0 to 255.
fn difference(a: &Image, b: &Image) -> f64 {
    let each = a
        .rgba()
        .iter()
        .zip(b.rgba())
        .map(|(a, b)| f64::from(a.abs_diff(*b)));
    each.sum::<f64>() / a.rgba().len() as f64
}

#[test]
fn both_paths_give_nearly_the_same_picture_and_shadow() {
    let fern = "n: 8\nangle: 22.5\naxiom: X\nX -> F-[[X]+X]+F[+FX]-X\nF -> FF";
    for text in [BUSH, PAINTED, fern] {
        // From above, most of the picture is the shadow.
        for view in [
            "camera.latitude = 10",
            "camera.latitude = 80\n#set camera.zoom = 0.6",
        ] {
            let text = format!("{text}\n#set {view}");
            let [flat, graph] = on_both_paths(&text).map(|mut scene| scene.render(SIZE).unwrap());
            let mut seedling = scene(&format!("{text}\n#set growth.mode = depth"));
            let (between, whole) = (
                difference(&flat, &graph),
                difference(&flat, &seedling.render(SIZE).unwrap()),
            );
            assert!(between < 0.3 * whole, "{between} of {whole} for {text}");
        }
    }
}

#[test]
fn a_graph_grows_as_the_word_does() {
    let mut scenes = on_both_paths(&format!(
        "{RED}{BUSH}#set growth.mode = depth\n#set growth.loops = false\n#set plant.leaves = false"
    ));
    let covered = [0.5, 1.2, 2.7, 99.0].map(|seconds| {
        scenes.each_mut().map(|scene| {
            scene.set_time(seconds);
            red_pixels(&scene.render([480, 360]).unwrap()).len() as f64
        })
    });
    assert!(
        covered
            .iter()
            .all(|[flat, graph]| (graph / flat - 1.0).abs() < 0.2),
        "{covered:?}"
    );
    assert!(
        covered.is_sorted_by(|before, after| before[1] < after[1]),
        "{covered:?}"
    );
}

#[test]
fn single_segments_of_a_trillion_are_steady() {
    for (rules, generations) in [
        (
            "angle: 22.5\naxiom: X\nX -> F-[[X]+X]+F[+FX]-X\nF -> FF",
            20,
        ),
        ("axiom: FX\nX -> X+YF+\nY -> -FX-Y", 40),
        ("angle: 60\naxiom: F\nF -> F+F--F+F", 20),
    ] {
        let mut scene = scene(&format!(
            "{RED}n: {generations}\n{rules}\n#set camera.dive = 1"
        ));
        let still = scene.render(SIZE).unwrap();
        assert!(red_pixels(&still).len() > 200, "{rules}");
        // A step of a thousandth of the picture changes next to nothing, and one of a tenth changes much.
        let home = scene.orbit(SIZE);
        let [near, far] = [1e-3, 0.1].map(|share| {
            let target = home.target
                + (home.rotation() * Vec3::X * home.visible_height() * share).as_dvec3();
            difference(
                &still,
                &scene.seen_from(Viewpoint::Orbit(Orbit { target, ..home }), SIZE),
            )
        });
        assert!(
            near > 0.0 && near < 0.15 * far,
            "{near} and {far} for {rules}"
        );
    }
}

#[test]
fn what_a_graph_cannot_do_takes_the_flat_path_and_back() {
    let mut scene = scene("n: 10\naxiom: F\nF -> F[+F]F[-F]");
    let is_graph = |scene: &Scene| matches!(scene.living().cache[0].body, Body::Graph(_));
    assert!(is_graph(&scene));
    for (intensity, expected) in [("1", false), ("0", true)] {
        scene.set("wind.intensity", intensity).unwrap();
        assert_eq!(is_graph(&scene), expected);
    }
}

#[test]
fn a_bush_too_dense_to_take_apart_keeps_its_leaves() {
    let bush = "n: 18\nangle: 30\naxiom: A\nA -> F[&A]/(120)[&A]/(120)[&A]L\n#set plant.leaf.colour = \"#f00\"\n#set plant.leaf.tint = \"#f00\"\n#set plant.bark = \"#0f0\"\n#set plant.twig = \"#0f0\"";
    let size = [96, 72];
    let leafy = red_pixels(&scene(bush).render(size).unwrap()).len();
    assert!(leafy > 96 * 72 / 6, "{leafy}");
}

#[test]
fn a_plant_that_is_mostly_gaps_is_drawn() {
    let dust = format!("{RED}n: 60\naxiom: F\nF -> FfF\nf -> fff");
    assert!(!red_pixels(&scene(&dust).render(SIZE).unwrap()).is_empty());
}
