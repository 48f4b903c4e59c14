use std::collections::BTreeMap;

use glam::DVec3;

use super::*;
use crate::forest::uniform::NO_TREE;
use crate::gpu::tests::gpu;
use crate::planet::{SPHERE, place_of};
use crate::scene::Ready;
use crate::{Image, SceneDescription};

const SIZE: [u32; 2] = [240, 160];

fn world(keys: &str) -> PlanetScene {
    let mut description = SceneDescription::open("world").unwrap();
    let lighter = ["spruce", "birch", "linden", "oak"]
        .map(|name| format!("species.{name}.variants=1"))
        .join(" ");
    for (key, value) in lighter
        .split(' ')
        .chain(keys.split_whitespace())
        .map(|pair| pair.split_once('=').unwrap())
    {
        description.set(key, value).unwrap();
    }
    let Ready::Planet(settings, beds) = description.ready(&mut |_| {}).unwrap() else {
        panic!()
    };
    PlanetScene::new(
        gpu(),
        *settings,
        beds.map(Into::into),
        Quality {
            tree_cells: 128,
            ..Quality::FULL
        },
    )
    .unwrap()
}

impl PlanetScene {
    fn render(&mut self) -> Image {
        let (target, pose) = (
            Target::new(gpu(), SIZE, 4).unwrap(),
            self.settle(SIZE).unwrap(),
        );
        self.frame(&target, pose, Style::Solid, None).unwrap();
        let image = target.read(gpu()).unwrap();
        self.collect().unwrap();
        image
    }

    /// The trees around a place, by where they stand.
    fn trees_at(&mut self, latitude: f64, longitude: f64) -> BTreeMap<[i32; 3], u32> {
        let eye = Station::at(latitude, longitude, 0.0).up() * self.planet.radius();
        let (forest, mut recorder) = (
            self.forest.as_mut().unwrap(),
            crate::gpu::Recorder::new(gpu(), "test"),
        );
        forest
            .cells
            .record(
                &mut recorder,
                &mut forest.woods.forest,
                &self.planet.terrain,
                eye,
                0.0,
            )
            .unwrap();
        recorder.submit().unwrap();
        let trees = forest
            .woods
            .forest
            .trees
            .read(gpu())
            .unwrap()
            .into_iter()
            .take(forest.woods.forest.len);
        trees
            .filter(|tree| tree.packed & 1023 != NO_TREE)
            .map(|tree| (tree.place.to_array(), tree.packed))
            .collect()
    }

    fn metres(&self, place: &[i32; 3]) -> DVec3 {
        DVec3::from(place.map(f64::from)) * self.planet.radius() / SPHERE
    }
}

#[test]
fn trees_are_in_the_same_place_on_every_visit() {
    let mut scene = world("");
    let first = scene.trees_at(36.15, 109.23);
    let beside = scene.trees_at(36.152, 109.233);
    let shared = first
        .iter()
        .filter(|(place, packed)| beside.get(*place) == Some(packed))
        .count();
    assert!(
        first.len() > 5000 && (first.len() / 2..first.len()).contains(&shared),
        "{shared} of {}",
        first.len()
    );
    assert_eq!(
        shared,
        first
            .keys()
            .filter(|place| beside.contains_key(*place))
            .count()
    );
    scene.trees_at(-20.0, 3.0);
    assert_eq!(scene.trees_at(36.15, 109.23), first);
}

#[test]
fn trees_stand_on_the_mesh_that_is_drawn() {
    let mut scene = world("camera.altitude=50 camera.pitch=-90");
    let eye = scene.settle([1200; 2]).unwrap().position;
    let pool = &scene.planet.pool;
    let shown = bytemuck::pod_collect_to_vec::<_, [f32; 8]>(&pool.shown.read(gpu()).unwrap());
    let (indices, count) = (
        pool.indices.read(gpu()).unwrap(),
        pool.arguments.read(gpu()).unwrap()[0].index_count,
    );
    let position = |vertex: u32| eye + glam::Vec3::from_slice(&shown[vertex as usize]).as_dvec3();
    let corners = indices[..count as usize]
        .as_chunks::<3>()
        .0
        .iter()
        .map(|corners| corners.map(position));
    let near: Vec<[DVec3; 3]> = corners
        .filter(|corners| corners[0].distance(eye) < 90.0)
        .collect();
    let feet: Vec<DVec3> = scene
        .trees_at(36.15, 109.23)
        .keys()
        .map(|place| scene.metres(place))
        .filter(|foot| foot.distance(eye) < 70.0 && (foot - eye).reject_from(eye).length() < 17.0)
        .collect();
    assert!(feet.len() >= 5);
    for foot in feet {
        let height = |&[a, b, c]: &[DVec3; 3]| {
            let solved =
                glam::DMat3::from_cols(b - a, c - a, foot.normalize()).inverse() * (foot - a);
            (solved.x >= 0.0 && solved.y >= 0.0 && solved.x + solved.y <= 1.0).then_some(solved.z)
        };
        let above = near.iter().find_map(height).unwrap();
        assert!(above.abs() < 0.05, "a tree is {above} m above the ground");
    }
}

#[test]
fn on_a_whole_small_planet_species_keep_to_their_climate_and_none_is_in_the_sea() {
    let mut scene = world(
        "planet.radius=400 planet.mountain_frequency=2 planet.amplitude=10 forest.density=300 forest.cover=1",
    );
    let trees = scene.trees_at(10.0, 10.0);
    let places: Vec<DVec3> = trees.keys().map(|place| scene.metres(place)).collect();
    let elevations = scene
        .planet
        .terrain
        .elevations(&places.iter().copied().map(place_of).collect::<Vec<_>>())
        .unwrap();
    let kinds = &scene.forest.as_ref().unwrap().woods.forest.stock.kinds;
    for ((at, elevation), packed) in places.iter().zip(elevations).zip(trees.values()) {
        let (warmth, suits) = (
            scene
                .woodland()
                .climate(at.normalize().y as f32, elevation)
                .0,
            kinds[*packed as usize & 1023].warmth,
        );
        assert!(
            elevation > 0.0
                && (at.length() - scene.planet.terrain.shape.surface_radius(elevation)).abs()
                    < 1e-3
        );
        assert!(
            warmth > 0.0 && warmth > suits.x - 0.04 && warmth < suits.y + 0.04,
            "{warmth} for {suits}"
        );
    }
    let faces: std::collections::BTreeSet<_> = places
        .iter()
        .map(|at| (at.abs().max_position(), at[at.abs().max_position()] > 0.0))
        .collect();
    let species: std::collections::BTreeSet<_> =
        trees.values().map(|packed| packed & 1023).collect();
    assert!(
        faces.len() >= 5 && species.len() == 4,
        "{faces:?} {species:?}"
    );
}

#[test]
fn the_forest_has_no_seam_where_faces_of_the_cube_meet() {
    let mut scene = world("planet.mountain_frequency=1 planet.caps=90 forest.cover=1");
    let corners = [
        (1.0, 45.0),
        (1.0, 135.0),
        (1.0, -45.0),
        (1.0, -135.0),
        (-1.0, 45.0),
        (-1.0, -45.0),
    ];
    let around = |(north, longitude): (f64, f64)| {
        let latitude = north * 3f64.sqrt().recip().asin().to_degrees();
        let (corner, trees) = (
            Station::at(latitude, longitude, 0.0).up(),
            scene.trees_at(latitude, longitude),
        );
        let ways = trees.keys().map(|place| scene.metres(place).normalize());
        ways.filter(|way| way.distance(corner) * scene.planet.radius() < 300.0)
            .collect::<Vec<_>>()
    };
    let offsets = corners
        .into_iter()
        .map(around)
        .max_by_key(Vec::len)
        .unwrap();
    let on_each = [0, 1, 2].map(|axis| {
        offsets
            .iter()
            .filter(|way| way.abs().max_position() == axis)
            .count()
    });
    assert!(
        on_each
            .iter()
            .all(|&count| count > 200 && count.abs_diff(offsets.len() / 3) < offsets.len() / 20),
        "{on_each:?}"
    );
}

#[test]
fn from_afar_the_ground_has_the_colour_of_the_trees_that_then_appear() {
    let mut scene = world("camera.altitude=300 camera.pitch=-90 planet.clouds=0 forest.cover=1");
    let mean = |image: Image| {
        image
            .rgba()
            .chunks(4)
            .map(|pixel| glam::vec3(pixel[0].into(), pixel[1].into(), pixel[2].into()))
            .sum::<glam::Vec3>()
            / (SIZE[0] * SIZE[1]) as f32
    };
    let with_trees = mean(scene.render());
    assert!(scene.stats.plants_visible > 500);
    scene.forest.as_mut().unwrap().cells.range = 1.0;
    let painted = mean(scene.render());
    scene.forest.as_mut().unwrap().woodland = Woodland::new(
        &scene.settings.planet,
        &scene.planet.terrain.shape,
        &crate::forest::ForestSettings {
            cover: 0.0,
            ..Default::default()
        },
    );
    let bare = mean(scene.render());
    assert!(
        scene.stats.plants_visible == 0
            && with_trees.distance(painted) < 16.0
            && bare.distance(painted) > 50.0,
        "{with_trees} {painted} {bare}"
    );
}

#[test]
fn a_flight_that_starts_over_the_sea_still_ends_at_a_leaf() {
    let scene = world("planet.seed=2");
    let (home, shape) = (scene.station(0.0).up(), scene.planet.terrain.shape);
    assert_eq!(scene.home_ground, shape.surface_radius(-1.0));
    let goal = scene.descent.unwrap().goal;
    assert!(scene.tour(SIZE, 0.0).position.normalize().distance(home) < 1e-3);
    assert!(
        scene.tour(SIZE, 1.0).position.distance(goal) < 5.0
            && goal.length() > scene.home_ground + 5.0
    );
}

#[test]
fn the_flight_is_unbroken_stays_clear_of_the_ground_and_ends_at_a_leaf() {
    let mut scene = world("");
    let goal = scene.descent.unwrap().goal;
    let poses: Vec<Pose> = (0..=600)
        .map(|step| scene.tour(SIZE, f64::from(step) / 600.0))
        .collect();
    let elevations = scene
        .planet
        .terrain
        .elevations(
            &poses
                .iter()
                .map(|pose| place_of(pose.position))
                .collect::<Vec<_>>(),
        )
        .unwrap();
    assert!(
        poses
            .iter()
            .zip(elevations)
            .all(|(pose, elevation)| pose.position.length()
                > scene.planet.terrain.shape.surface_radius(elevation) + 5.0)
    );
    assert!(
        poses
            .windows(2)
            .all(|pair| pair[0].position.distance(pair[1].position)
                < 0.05 * pair[0].position.distance(goal)
                && pair[0].rotation.angle_between(pair[1].rotation) < 0.03)
    );
    assert!(poses[0].position.distance(goal) > 1e7 && poses[600].position.distance(goal) < 1.0);

    scene.settings.wind.intensity = 0.0;
    scene.seconds = 40.0;
    let image = scene.render();
    let middle = |x: u32, y: u32| {
        &image.rgba()[((SIZE[1] / 2 + y - 4) * SIZE[0] + SIZE[0] / 2 + x - 4) as usize * 4..][..3]
    };
    assert!(
        (0..81)
            .map(|at| middle(at % 9, at / 9))
            .all(|pixel| pixel[1] > pixel[0] && pixel[1] > pixel[2] + 20)
    );
}

#[test]
fn rain_and_snow_fall_by_climate_and_the_sun_moves() {
    let mut scene = world("");
    scene.ground.below = scene.planet.radius() + 100.0;
    let falling = |scene: &PlanetScene, latitude, altitude| {
        scene
            .precipitation(Station::at(latitude, 0.0, 0.0).up(), altitude)
            .map(|amount| amount > 0.2)
    };
    assert_eq!(
        [0.0, 30.0, 50.0, 65.0].map(|latitude| falling(&scene, latitude, 10.0)),
        [[true, false], [false, false], [true, false], [false, true]]
    );
    assert_eq!(falling(&scene, 0.0, 5000.0), [false; 2]);
    scene.ground.below += 4000.0;
    assert_eq!(falling(&scene, 0.0, 10.0), [false, true]);

    let morning = scene.towards_sun();
    scene.seconds = 100.0;
    assert!(morning.angle_between(scene.towards_sun()) > 0.1);
}
