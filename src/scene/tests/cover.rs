//! Grass, undergrowth and stones, on any ground.

use glam::{DVec3, Vec3Swizzles};

use super::*;
use crate::bench::steadiness;

const SIZE: [u32; 2] = [320, 200];
const WALKING: &str = "camera.altitude=1.7 camera.pitch=-15 sky.clouds=0";
const SMALL_PLANET: &str =
    "planet.radius=3000 planet.triangles=8000 planet.clouds=0 camera.altitude=1.7 camera.pitch=-15";

/// Where the blades of the last frame stand, from the site.
fn blades(scene: &Scene) -> Vec<DVec3> {
    let cover = &scene.systems.cover;
    let (grass, field) = (cover.grass.as_ref().unwrap(), cover.field.unwrap());
    let own = grass.read_blades(gpu(), &field).unwrap();
    own.iter()
        .map(|blade| scene.camera(SIZE).pose.position + blade.position.as_dvec3())
        .collect()
}

#[test]
fn draw_calls_and_uploads_do_not_depend_on_the_blades() {
    // The resource tracker must be this test's alone.
    let gpu = crate::Gpu::new(&Default::default()).unwrap();
    let description = with_keys(
        SceneDescription::default(),
        &format!("{WALKING} ground.undergrowth=0"),
    );
    let mut scene = Scene::new(&gpu, &description).unwrap();
    let [sparse, dense] = ["ground.grass=0.01", "ground.grass=1"].map(|keys| {
        scene.rendered_with(keys, [960, 540]);
        scene.render([960, 540]).unwrap();
        let stats = scene.stats();
        (stats.blades, stats.draw_calls, stats.upload_bytes)
    });
    assert!(
        sparse.0 > 0 && dense.0 > 50 * sparse.0,
        "{sparse:?} {dense:?}"
    );
    assert_eq!((sparse.1, sparse.2), (dense.1, dense.2));
}

#[test]
fn no_grass_grows_through_paving() {
    let mut scene = of_keys(&format!(
        "{WALKING} ground.undergrowth=0 props.plaza.size=8"
    ));
    scene.render(SIZE).unwrap();
    let radii: Vec<f64> = blades(&scene)
        .iter()
        .map(|blade| blade.xz().length())
        .collect();
    assert!(radii.iter().all(|&radius| radius > 3.6));
    assert!(radii.iter().filter(|&&radius| radius < 6.0).count() > 30);
}

#[test]
fn grass_is_thinner_under_trees() {
    let [open, wooded] = ["forest.clearing=200", "forest.clearing=0"].map(|clearing| {
        let mut scene = of_keys(&format!("{WALKING} {clearing} ground.undergrowth=0 species.hawthorn.generations=4 species.hawthorn.variants=1 forest.count=400 forest.density=600"));
        scene.render(SIZE).unwrap();
        scene.stats().blades
    });
    assert!(wooded > 0 && 2 * wooded < open, "{wooded} {open}");
}

#[test]
fn a_planet_has_grass_on_land_and_none_under_water() {
    let [land, sea] = [-1, 1].map(|ocean| {
        let mut scene = of_keys(&format!(
            "{SMALL_PLANET} ground.undergrowth=0 planet.amplitude=5 planet.ocean={ocean}"
        ));
        scene.render(SIZE).unwrap();
        scene.stats().blades
    });
    assert!(land > 500 && sea == 0, "{land} {sea}");
}

#[test]
fn the_wind_moves_the_grass_and_each_key_shows() {
    let mut scene = of_keys(WALKING);
    let mut former = scene.render(SIZE).unwrap();
    scene.set_time(1.0);
    assert!(scene.render(SIZE).unwrap() == former);
    for keys in [
        "wind.intensity=1",
        "ground.grass_height=0.1",
        "ground.undergrowth=0",
        "ground.stones=10",
        "ground.grass=0",
    ] {
        let next = scene.rendered_with(keys, SIZE);
        assert!(next != former, "{keys}");
        former = next;
    }
}

#[test]
fn blades_neither_shimmer_nor_pop() {
    let [shimmer, popping] = steadiness::measure(&mut of_keys(WALKING), SIZE, 0.004).unwrap();
    assert!(shimmer < 0.006 && popping < 0.003, "{shimmer} {popping}");
}

#[test]
fn a_camera_that_circles_far_off_stays_above_the_grass() {
    for zoom in [0.3, 0.03] {
        let scene = of_keys(&format!(
            "plant.grammar=hawthorn plant.generations=3 camera.latitude=-10 camera.zoom={zoom}"
        ));
        let camera = scene.camera(SIZE);
        assert!(
            camera.pose.position.y > 0.5f64.max(0.4 * camera.near),
            "{camera:?}"
        );
    }
}

#[test]
fn the_tallest_grass_fits_its_lists() {
    let mut scene = of_keys(&format!(
        "{WALKING} ground.undergrowth=0 ground.grass_height=2"
    ));
    scene.render([960, 400]).unwrap();
    let cover = &scene.systems.cover;
    let (lists, field) = (
        cover.grass.as_ref().unwrap().lists.read(gpu()).unwrap()[0],
        cover.field.unwrap(),
    );
    assert_eq!(
        lists.counts(&field),
        lists.demand.map(|demand| demand as usize)
    );
}
