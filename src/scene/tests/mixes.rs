//! Different things in one scene, on every ground.

use glam::{DVec3, Mat4, Vec3};

use super::*;
use crate::{Camera, Quality};

const SIZE: [u32; 2] = [192, 128];
const RED_PLANT: &str = "plants.a.grammar=plant-c plants.a.bark=#f00 plants.a.twig=#f00 plants.a.thickness=4 plants.a.position=[-9,0,0]";
const BLUE_BOX: &str =
    "props.b.model=CUBE props.b.size=3 props.b.colour=#00f props.b.position=[9,0,0]";
const PLANET: &str =
    "version = 1\n[planet]\nradius = 20000\namplitude = 20\ntriangles = 8000\nclouds = 0";

/// The columns of the pixels in which one channel is far above the others.
fn columns(image: &Image, channel: usize) -> Vec<u32> {
    let leads = |pixel: &[u8]| {
        (0..3).all(|other| {
            other == channel || u32::from(pixel[channel]) > 30 + 2 * u32::from(pixel[other])
        })
    };
    (0..)
        .zip(image.rgba().chunks(4))
        .filter(|(_, pixel)| leads(pixel))
        .map(|(index, _)| index % SIZE[0])
        .collect()
}

fn pixel_at(image: &Image, camera: &Camera, point: Vec3) -> [u8; 4] {
    let [width, height] = image.size();
    let clip = Mat4::from_cols_array_2d(&camera.clip_from_site(image.size())).project_point3(point);
    let (x, y) = (
        (0.5 + clip.x / 2.0) * width as f32,
        (0.5 - clip.y / 2.0) * height as f32,
    );
    image.rgba().as_chunks().0[y as usize * width as usize + x as usize]
}

#[test]
fn the_default_camera_frames_a_plant_and_a_prop_on_every_ground() {
    for (text, keys) in [
        ("version = 1", ""),
        ("version = 1", "ground.meadow=0"),
        ("version = 1", "ground.relief=30"),
        ("version = 1", "species.plant-a.variants=1 forest.count=300"),
        (PLANET, ""),
    ] {
        let description = with_keys(
            SceneDescription::parse(text).unwrap(),
            &format!("{RED_PLANT} {BLUE_BOX} {keys}"),
        );
        let image = Scene::new(gpu(), &description)
            .unwrap()
            .render(SIZE)
            .unwrap();
        let (plant, prop) = (columns(&image, 0), columns(&image, 2));
        assert!(
            plant.len() > 30 && plant.iter().all(|x| (1..SIZE[0] / 2).contains(x)),
            "{text} {keys}: {plant:?}"
        );
        assert!(
            prop.iter().filter(|&&x| x > SIZE[0] / 2).count() > 30,
            "{text} {keys}: {prop:?}"
        );
    }
}

#[test]
fn props_alone_and_particles_alone_are_scenes() {
    let empty = of_keys("").render(SIZE).unwrap();
    for (keys, channel) in [
        (BLUE_BOX, 2),
        (
            "emitters.e.colours=#f00 emitters.e.size=0.3 emitters.e.rate=200",
            0,
        ),
    ] {
        let mut scene = of_keys(keys);
        scene.set_time(1.0);
        let found = columns(&scene.render(SIZE).unwrap(), channel).len();
        assert!(
            found > 50 + columns(&empty, channel).len(),
            "{keys}: {found}"
        );
    }
}

#[test]
fn each_placed_plant_has_its_own_growth_wind_and_fire() {
    let mut scene = of_keys(
        "plants.a.grammar=plant-c plants.a.position=[-6,0,0] plants.a.wind.intensity=2 \
         plants.b.grammar=plant-c plants.b.position=[6,0,0] plants.b.year.summer=1 plants.b.year.fire=5",
    );
    let [early, late] = [0.2, 2.0].map(|seconds| {
        scene.set_time(seconds);
        scene.render([32; 2]).unwrap();
        let tip = |name| {
            scene
                .plant(name)
                .unwrap()
                .0
                .segments()
                .unwrap()
                .last()
                .unwrap()
                .end
        };
        (
            [tip("a"), tip("b")],
            [0, 1].map(|index| scene.systems.living()[index].emitters.live),
        )
    });
    assert!(early.0[0] != late.0[0] && early.0[1] == late.0[1]);
    assert!(
        early.1 == [0, 0] && late.1[0] == 0 && late.1[1] > 100,
        "{:?}",
        late.1
    );
}

/// A box 4 m high at a sun of 2° has a shadow of 115 m.
#[test]
fn a_sun_at_two_degrees_throws_a_long_shadow_at_either_quality() {
    let description = with_keys(
        SceneDescription::default(),
        "props.b.model=CUBE props.b.size=4 sky.haze=0 post.exposure=1",
    );
    for quality in [Quality::Fast, Quality::Full] {
        let mut scene = Scene::with_quality(gpu(), &description, quality).unwrap();
        let camera = Camera::new([60.0, 130.0, 0.0], [0.0, -1.0, 0.0], [0.0, 0.0, -1.0]);
        scene.set_camera(Some(camera)).unwrap();
        let rise = 2f64.to_radians().tan();
        let [towards, away] = [-1.0, 1.0].map(|x| {
            scene.set_sun(DVec3::new(x, rise, 0.0).into(), 1.0).unwrap();
            scene.render([384, 256]).unwrap()
        });
        for (x, is_shaded) in [(10.0, true), (60.0, true), (100.0, true), (130.0, false)] {
            let [shaded, lit] =
                [&towards, &away].map(|image| pixel_at(image, &camera, Vec3::X * x)[0]);
            assert_eq!(
                u32::from(shaded) + 5 < u32::from(lit),
                is_shaded,
                "{quality:?} at {x} m: {shaded} and {lit}"
            );
        }
    }
}

#[test]
fn a_shadows_edge_stays_put_while_the_camera_moves() {
    let mut scene = of_keys("species.maple.variants=1 forest.count=2000 camera.altitude=2");
    let texels = [0.0, 0.37, 31.9].map(|x| {
        scene
            .set_camera(Some(Camera::looking_at([x, 2.0, 0.0], [x, 2.0, -9.0])))
            .unwrap();
        scene.render([16; 2]).unwrap();
        let budget = scene.quality.budget();
        let finest = scene.renderer.shadows.cascades[0].view(DVec3::ZERO, budget);
        finest.clip_from_world.project_point3(Vec3::ZERO).truncate() * budget.shadow_side as f32
            / 2.0
    });
    for moved in texels.map(|at| at - texels[0]) {
        assert!(moved.abs_diff_eq(moved.round(), 0.02), "{moved}");
    }
    assert!(texels[0] != texels[2]);
}

#[test]
fn a_live_change_gives_the_picture_of_a_scene_made_so_and_a_refused_one_changes_nothing() {
    let start = format!("{RED_PLANT} {BLUE_BOX}");
    let changes = "plants.a.position=[-4,0,3] plants.a.generations=3 sun.elevation=15 ground.relief=10 plants.plant-b.size=5";
    let mut scene = of_keys(&start);
    scene.render(SIZE).unwrap();
    for (key, value) in changes.split(' ').map(|pair| pair.split_once('=').unwrap()) {
        scene.set(key, value).unwrap();
    }
    let expected = of_keys(&format!("{start} {changes}")).render(SIZE).unwrap();
    assert_eq!(scene.render(SIZE).unwrap(), expected);
    for (key, value) in [
        ("sun.elevation", "200"),
        ("plants.a.grammar", "missing.lsys"),
        ("props.b.model", "missing.obj"),
    ] {
        assert!(scene.set(key, value).is_err(), "{key}");
    }
    assert_eq!(scene.render(SIZE).unwrap(), expected);
}

#[test]
fn what_is_placed_on_a_planet_finds_dry_land_unless_its_place_is_given() {
    let on_a_planet = |keys| {
        Scene::new(
            gpu(),
            &with_keys(
                SceneDescription::parse("version = 1\n[planet]\ntriangles = 2000").unwrap(),
                keys,
            ),
        )
        .unwrap()
    };
    let above_sea = |scene: &Scene| {
        let sea = scene
            .systems
            .planet()
            .unwrap()
            .planet
            .terrain
            .shape
            .surface_radius(-1.0);
        scene.systems.ground.site().position.length() - sea
    };
    let (mut moved, mut given) = (
        on_a_planet("props.car.size=4"),
        on_a_planet("props.car.size=4 camera.latitude=20"),
    );
    assert!(above_sea(&moved) > 1.0 && moved.take_warnings().is_empty());
    assert!(
        above_sea(&given) < 1e-3
            && given.take_warnings()[0]
                .to_string()
                .contains("there is land at")
    );
}

#[test]
fn the_free_look_camera_starts_with_what_is_placed_in_view() {
    let image = of_keys(&format!("{RED_PLANT} {BLUE_BOX} camera.altitude=2"))
        .render(SIZE)
        .unwrap();
    assert!(columns(&image, 0).len() > 30 && columns(&image, 2).len() > 30);
}

#[test]
fn things_that_are_far_apart_on_hills_are_all_in_a_cascade() {
    let mut scene = of_keys(
        "plants.plant-a.position=[-260,0,0] plants.plant-b.position=[260,0,0] ground.relief=5",
    );
    scene.render([32, 18]).unwrap();
    let cascades = &scene.renderer.shadows.cascades;
    let outermost = cascades
        .iter()
        .rfind(|cascade| !cascade.is_terrain_only)
        .unwrap()
        .view(DVec3::ZERO, scene.quality.budget());
    for x in [-260.0, 260.0] {
        assert!(
            outermost
                .clip_from_world
                .project_point3(Vec3::X * x)
                .truncate()
                .abs()
                .max_element()
                < 0.85
        );
    }
}

#[test]
fn a_kernel_that_is_chosen_live_outlasts_a_change_of_quality() {
    let mut scene = of_keys("plants.plant-a.size=3 kernels.turtle=scan");
    scene
        .set("kernels.turtle", "branch")
        .unwrap()
        .set_quality(Quality::Fast)
        .unwrap();
    assert_eq!(scene.variants(&crate::plant::TURTLE), ["branch"]);
}
