use super::*;
use crate::gpu::tests::gpu;
use crate::plant::List;
use crate::render::{Style, Target};
use crate::source::{GRAMMARS, SCENES};
use crate::{Image, SceneDescription};

const SIZE: [u32; 2] = [240, 180];

fn describe(name: &str, text: &str) -> Result<SceneDescription> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    SceneDescription::open(folder.path().join(name))
}

pub fn scene(grammar: &str) -> PlantScene {
    PlantScene::new(
        gpu(),
        describe("g.lsys", grammar).unwrap().prepare().unwrap(),
        Quality::FULL,
    )
    .unwrap()
}

pub fn builtin(name: &str, keys: &[(&str, &str)]) -> PlantScene {
    let mut description = SceneDescription::open(name).unwrap();
    for (key, value) in keys {
        description.set(key, value).unwrap();
    }
    PlantScene::new(gpu(), description.prepare().unwrap(), Quality::FULL).unwrap()
}

impl PlantScene {
    fn render(&mut self, size: [u32; 2]) -> Result<Image> {
        let target = Target::new(&self.gpu, size, 4)?;
        self.settle()?;
        self.frame(&target, self.home(size), Style::Solid, None)?;
        target.read(&self.gpu)
    }
}

/// Draws the plant in pure red, which nothing else in the picture has.
const RED: &str =
    "#set plant.twig = \"#f00\"\n#set plant.bark = \"#f00\"\n#set plant.furrows = 0\n";

fn red_pixels(image: &Image) -> Vec<[u32; 2]> {
    let width = image.size()[0];
    let is_red = |(_, pixel): &(u32, &[u8])| u32::from(pixel[0]) > u32::from(pixel[1]) + 25;
    let pixels = (0..).zip(image.rgba().chunks(4)).filter(is_red);
    pixels
        .map(|(index, _)| [index % width, index / width])
        .collect()
}

#[test]
fn every_built_in_is_sound_and_has_a_summary() {
    for shelf in [&SCENES, &GRAMMARS] {
        for name in shelf.names() {
            let ready = SceneDescription::open(name)
                .unwrap()
                .ready(&mut |warning| panic!("{warning}"));
            assert!(ready.is_ok() && shelf.summary(name).is_some(), "{name}");
        }
    }
}

#[test]
fn the_hilbert_curve_visits_every_point_of_its_grid() {
    let mut scene = builtin("hilbert-3d", &[("plant.generations", "2")]);
    scene.mature().unwrap();
    let segments = scene.plant().segments().unwrap();
    assert_eq!(segments.len(), 63);
    assert!(segments.windows(2).all(|pair| pair[0].end == pair[1].start));
    let low = scene.framed.unwrap().low;
    let cell = |point: [f32; 3]| {
        let point = glam::Vec3::from(point) - low;
        assert!(point.distance(point.round()) < 1e-4 && point.max_element() < 3.1);
        point.round().as_ivec3().to_array()
    };
    let points: std::collections::BTreeSet<_> = segments
        .iter()
        .flat_map(|s| [cell(s.start), cell(s.end)])
        .collect();
    assert_eq!(points.len(), 64);
}

#[test]
fn a_flat_curve_is_seen_face_on_and_whole_in_any_plane() {
    for turn in ["", "/(90)", "&(90)", "/(35)", "&(20)/(50)"] {
        let ring = format!("{RED}angle: 10\naxiom: {turn}{}", "F+".repeat(36));
        let pixels = red_pixels(&scene(&ring).render(SIZE).unwrap());
        let span = |axis: usize| {
            let values = || pixels.iter().map(|pixel| pixel[axis]);
            assert!(
                values().all(|value| value > 0 && value < SIZE[axis] - 1),
                "{turn} is cut off"
            );
            values().max().unwrap() - values().min().unwrap()
        };
        assert!(
            span(0).abs_diff(span(1)) <= 3 && span(1) > 90,
            "{turn}: {} by {}",
            span(0),
            span(1)
        );
    }
}

#[test]
fn a_joint_is_closed_at_any_angle() {
    for turn in [
        "+(20)",
        "+(34)",
        "+(40)",
        "+(90)",
        "+(150)",
        "/(77)+(30)/(-77)",
        "|",
    ] {
        let text = format!(
            "{RED}#set camera.latitude = 0\n#set camera.longitude = 0\nwidth: 0.4\naxiom: F{turn}F"
        );
        let mut scene = scene(&text);
        let red = red_pixels(&scene.render(SIZE).unwrap());
        // The joint is inside a sphere of the tube's diameter, so a disc around it must be covered.
        let (view, stance) = (scene.home(SIZE).view(SIZE, 1.0), scene.mature().unwrap());
        for step in 0..64 {
            let spoke = glam::Vec2::from_angle(step as f32 * 0.1) * 0.16;
            let seen = view
                .clip_from_world
                .project_point3(stance.to_world(spoke.extend(0.0) + glam::Vec3::Y));
            let pixel = (seen.truncate() * glam::vec2(0.5, -0.5) + 0.5) * view.pixels;
            assert!(
                red.contains(&pixel.as_uvec2().to_array()),
                "{turn}: a gap at {pixel}"
            );
        }
    }
}

#[test]
fn draw_calls_do_not_depend_on_the_number_of_segments() {
    let draw_calls = |generations| {
        let mut scene = builtin("plant-f", &[("plant.generations", generations)]);
        scene.render(SIZE).unwrap();
        scene.stats.draw_calls
    };
    assert_eq!(draw_calls("1"), draw_calls("9"));
}

#[test]
fn what_is_far_away_or_out_of_view_takes_fewer_triangles() {
    let mut scene = builtin("plant-c", &[]);
    let target = Target::new(gpu(), [960, 540], 4).unwrap();
    scene.mature().unwrap();
    let home = scene.home(target.size());
    let mut triangles = |orbit| {
        scene.frame(&target, orbit, Style::Solid, None).unwrap();
        scene
            .lists
            .tally
            .read(gpu())
            .map(|tally| scene.renderer.meshes.count(&tally[0].draws).0)
            .unwrap()
    };
    let whole = triangles(home);
    let far = triangles(Orbit {
        distance: home.distance * 10.0,
        ..home
    });
    assert!(far == 2 * 4096 && whole > far, "{whole} and {far}");
    assert_eq!(
        triangles(Orbit {
            target: home.target + glam::Vec3::X * 9.0,
            ..home
        }),
        0
    );
}

#[test]
fn full_lists_cost_detail_and_never_geometry() {
    let mut scene = scene(&format!("{RED}n: 4\nangle: 25\naxiom: F\nF -> F[+F]F[-F]F"));
    let roomy = red_pixels(&scene.render(SIZE).unwrap());
    let ranges = &scene.renderer.meshes.ranges;
    scene.lists = DrawLists::with_capacities(gpu(), [1; List::COUNT], ranges, true).unwrap();
    let cramped = red_pixels(&scene.render(SIZE).unwrap());
    let is_near = |a: &[u32; 2]| {
        cramped
            .iter()
            .any(|b| a[0].abs_diff(b[0]) <= 2 && a[1].abs_diff(b[1]) <= 2)
    };
    assert!(roomy.len() > 500 && roomy.iter().all(is_near));
}

#[test]
fn a_still_frame_reuses_the_turtle_and_the_shadow_and_repeats_exactly() {
    // Other tests upload to the shared device.
    let own = Gpu::new(&Default::default()).unwrap();
    let prepared = SceneDescription::open("plant-e")
        .unwrap()
        .prepare()
        .unwrap();
    let mut scene = PlantScene::new(&own, prepared, Quality::FULL).unwrap();
    let first = scene.render(SIZE).unwrap();
    assert_eq!(scene.render(SIZE).unwrap(), first);
    assert_eq!(scene.stats.dispatches, 2);
    assert!(scene.stats.upload_bytes < 4096);
}

#[test]
fn a_grammar_that_draws_nothing_says_why() {
    for (text, expected) in [
        ("axiom: AB\nA -> AB\nB -> BA", "`bind A B: draw`"),
        ("n: 0\naxiom: X\nX -> F", "generation 0 has no `F`"),
        ("n: 1\naxiom: F\nF ->", "the word is empty"),
        ("axiom: F(0)+F(0)", "every segment has length 0"),
        ("iter: 1\nstart: A\nA: AA", "`rep: A,F`"),
    ] {
        let error = describe("g", text)
            .unwrap()
            .prepare()
            .err()
            .unwrap()
            .to_string();
        assert!(
            error.contains("draws nothing") && error.contains(expected),
            "{error}"
        );
    }
}

#[test]
fn a_key_takes_its_value_from_the_most_specific_place() {
    let folder = tempfile::tempdir().unwrap();
    let grammar =
        "axiom: F\n#set sun.azimuth = 1\n#set sun.elevation = 1\n#set sun.intensity = 1.5";
    std::fs::write(folder.path().join("own.lsys"), grammar).unwrap();
    let scene = "version = 1\nplant.grammar = 'own.lsys'\n[sun]\nazimuth = 2\nelevation = 2";
    std::fs::write(folder.path().join("a.toml"), scene).unwrap();
    let mut description = SceneDescription::open(folder.path().join("a.toml")).unwrap();
    let light = description
        .set("sun.azimuth", "3")
        .unwrap()
        .resolve()
        .unwrap()
        .1
        .light;
    assert_eq!(
        (light.azimuth, light.elevation, light.intensity),
        (3.0, 2.0, 1.5)
    );
}

#[test]
fn mistakes_in_a_scene_file_are_named_in_place() {
    for (text, expected, place) in [
        ("[plant]\nseed = 1", "has no `version`", "a.toml"),
        ("version = 2", "version 1", ":1:11"),
        (
            "version = 1\n[plant]\nsead = 1",
            "did you mean `plant.seed`?",
            ":3:1",
        ),
        (
            "version = 1\nzoom = 2",
            "did you mean `camera.zoom`?",
            ":2:1",
        ),
        (
            "version = 1\nsun.elevation = nan",
            "`sun.elevation` must be a number from -90 to 90",
            ":2:17",
        ),
        (
            "version = 1\nplant.bark = 'brown'",
            "must be a colour",
            ":2:14",
        ),
        ("version = 1\n[plant", "expected", ":2:7"),
    ] {
        let error = describe("a.toml", text).unwrap_err().to_string();
        assert!(error.contains(expected) && error.contains(place), "{error}");
    }
}
