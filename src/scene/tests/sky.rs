//! The sky, the clouds, and the shadows of those and of mountains.

use glam::Vec3;

use super::*;

const SIZE: [u32; 2] = [96, 64];
const BARE: &str = "ground.grass=0 ground.stones=0 ground.undergrowth=0";
/// The rows that have the sky well over the horizon, the sky just over it, and the ground, for a level camera.
const HIGH: [f32; 2] = [0.0, 0.15];
const LOW: [f32; 2] = [0.36, 0.44];
const GROUND: [f32; 2] = [0.6, 1.0];

fn meadow(keys: &str) -> Scene {
    of_keys(&format!(
        "{BARE} camera.altitude=2 camera.pitch=0 sky.clouds=0 {keys}"
    ))
}

#[test]
fn the_sky_is_blue_by_day_red_towards_a_setting_sun_and_dark_at_night() {
    let mut scene = meadow("sun.azimuth=140");
    let [day, sunset, night] = [40, 1, -40]
        .map(|elevation| scene.rendered_with(&format!("sun.elevation={elevation}"), SIZE));
    let [blue, red, dark] = [(&day, HIGH), (&sunset, LOW), (&night, HIGH)]
        .map(|(image, rows)| mean_colour(image, rows));
    assert!(
        blue.z > blue.x + 40.0 && red.x > red.z + 20.0 && dark.z < 0.5 * blue.z,
        "{blue} {red} {dark}"
    );
    let moonless = scene.rendered_with("sky.moon=0", SIZE);
    assert!(mean_colour(&moonless, GROUND).y + 3.0 < mean_colour(&night, GROUND).y);
}

#[test]
fn a_painted_sky_keeps_its_colours_at_any_hour() {
    let mut scene = meadow("sky.zenith=#c00000 sky.horizon=#00c000 sun.azimuth=0");
    for elevation in [60, 2] {
        let overhead = mean_colour(
            &scene.rendered_with(&format!("sun.elevation={elevation} camera.pitch=70"), SIZE),
            HIGH,
        );
        let level = mean_colour(&scene.rendered_with("camera.pitch=0", SIZE), LOW);
        assert!(overhead.x > 2.0 * overhead.y.max(overhead.z), "{overhead}");
        assert!(level.y > level.x && level.y > 2.0 * level.z, "{level}");
    }
}

#[test]
fn clouds_drift_and_their_shadows_with_them() {
    let mut scene = meadow("sky.clouds=0.7 camera.altitude=1500 camera.pitch=-26 sky.haze=0");
    for (keys, moves) in [
        ("", true),
        ("camera.pitch=30", true),
        ("sky.drift=0", false),
    ] {
        let [now, later] = [0.0, 300.0].map(|seconds| {
            scene.set_time(seconds);
            scene.rendered_with(keys, SIZE)
        });
        assert_eq!(
            now.difference(&later) > 0.005,
            moves,
            "{keys}: {}",
            now.difference(&later)
        );
    }
}

#[test]
fn rain_closes_the_sky_over_a_forest() {
    let [fair, rainy] = [false, true].map(|rain| {
        let mut scene = meadow(&format!(
            "species.plant-a.variants=1 forest.count=10 forest.clearing=500 weather.rain={rain}"
        ));
        mean_colour(&scene.render(SIZE).unwrap(), HIGH)
    });
    let blueness = |colour: Vec3| colour.z - colour.x;
    assert!(blueness(rainy) < 0.4 * blueness(fair), "{fair} {rainy}");
}

#[test]
fn the_sea_moves() {
    let mut scene = of_keys(&format!(
        "{BARE} planet.ocean=1 planet.clouds=0 planet.triangles=4000 camera.altitude=3 camera.pitch=-30"
    ));
    let still = scene.render(SIZE).unwrap();
    scene.set_time(0.7);
    assert!(scene.render(SIZE).unwrap().difference(&still) > 0.002);
}

#[test]
fn a_mountain_out_of_view_shades_the_land_twelve_kilometres_away() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("wall.wgsl");
    let wall = "fn terrain(place: vec3i) -> f32 { return 0.01 + 0.5 * smoothstep(0.0019, 0.0021, direction_of(place).x); }";
    std::fs::write(&path, format!("//@ import terrain/contract\n{wall}")).unwrap();
    let view = "camera.latitude=0 camera.longitude=0 camera.altitude=5000 camera.pitch=-90 sun.elevation=12";
    let mut scene = of_keys(&format!(
        "{BARE} {view} planet.clouds=0 planet.triangles=4000 kernels.terrain={}",
        path.display()
    ));
    let [east, west] = [90, -90].map(|azimuth| {
        mean_colour(
            &scene.rendered_with(&format!("sun.azimuth={azimuth}"), SIZE),
            [0.0, 1.0],
        )
    });
    assert!(east.x < 0.8 * west.x, "{east} {west}");
}
