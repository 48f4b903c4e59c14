use glam::DVec3;

use super::*;
use crate::gpu::tests::{assert_layout, gpu};
use crate::render::planet::Station;

fn planet(settings: PlanetSettings) -> Planet {
    Planet::with(gpu(), &settings.shape().unwrap(), Variants::default()).unwrap()
}

fn with_budget(triangles: u32) -> PlanetSettings {
    PlanetSettings {
        triangles: Some(triangles),
        ocean: Some(-1.0),
        ..Default::default()
    }
}

fn camera(planet: &Planet, altitude: f64) -> PlanetCamera {
    let station = Station::at(33.0, 47.0, 10.0);
    let pose = station.pose(
        planet.surface_radius(station.up().into()).unwrap(),
        altitude,
        None,
    );
    crate::Camera::at(pose).for_planet([1280, 720])
}

fn elevations(settings: PlanetSettings) -> Vec<f32> {
    let places: Vec<_> = (0..4000)
        .map(|step| {
            place_of(Station::at(f64::from(step % 160 - 80), f64::from(step) * 7.3, 0.0).up())
        })
        .collect();
    planet(PlanetSettings {
        triangles: Some(8),
        ..settings
    })
    .terrain
    .elevations(&places)
    .unwrap()
}

#[test]
fn shared_structs_match_their_wgsl_twins() {
    assert_layout::<terrain::uniform::Planet>("shared/planet");
    assert_layout::<pool::Vertex>("shared/pool");
    assert_layout::<pool::Triangle>("shared/pool");
    assert_layout::<Status>("shared/pool");
    assert_layout::<camera::Lens>("shared/pool");
    assert_layout::<pool::Shown>("present/contract");
    assert_layout::<noise::Grid>("planet/noise_field");
}

#[test]
fn a_seed_always_gives_this_planet_and_the_next_seed_an_unrelated_one() {
    let [first, second] = [5, 6].map(|seed| {
        elevations(PlanetSettings {
            seed,
            ..Default::default()
        })
    });
    let found = [
        first[0],
        first[2000],
        first.iter().copied().fold(-1.0, f32::max),
    ];
    assert!(
        glam::Vec3::from(found).abs_diff_eq(glam::vec3(-0.23432, -0.01075, 0.54276), 1e-4),
        "{found:?}"
    );
    let centred = |values: &[f32]| {
        let mean = values.iter().sum::<f32>() / values.len() as f32;
        values.iter().map(|value| value - mean).collect::<Vec<_>>()
    };
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
    let (a, b) = (centred(&first), centred(&second));
    assert!(dot(&a, &b).abs() < 0.25 * (dot(&a, &a) * dot(&b, &b)).sqrt());
}

#[test]
fn craters_have_bowls_and_rims_and_add_nothing_elsewhere() {
    let [without, with] = [0.0, 0.015].map(|share| {
        elevations(PlanetSettings {
            radius: 1e4,
            craters: Some(share),
            ..Default::default()
        })
    });
    let count = |test: fn(f32) -> bool| {
        without
            .iter()
            .zip(&with)
            .filter(|&(a, b)| test(b - a))
            .count()
    };
    assert!(
        count(|change| change == 0.0) > 3500
            && count(|change| change < 0.0) > 10
            && count(|change| change > 0.0) > 10
    );
}

#[test]
fn on_the_ground_of_earth_edges_are_short_and_a_centimetre_moves_every_vertex_by_a_centimetre() {
    let mut planet = planet(with_budget(200_000));
    let mut camera = camera(&planet, 2.0);
    planet.settle(&camera).unwrap();
    let mesh = planet.read_mesh().unwrap();
    assert!(mesh.triangles.len() <= 200_000);
    let corners = mesh
        .triangles
        .iter()
        .map(|triangle| triangle.map(|index| DVec3::from(mesh.positions[index as usize])));
    let near: Vec<f64> = corners
        .filter(|[a, ..]| a.distance(camera.pose.position) < 3.0)
        .map(|[_, b, c]| b.distance(c))
        .collect();
    assert!(
        near.len() > 20 && near.iter().all(|&edge| edge < 1.0),
        "{near:?}"
    );

    let before = (
        planet.pool.shown.read(gpu()).unwrap(),
        planet.pool.vertices.read(gpu()).unwrap(),
    );
    let step = camera.pose.rotation * DVec3::X * 0.01;
    camera.pose.position += step;
    planet.update(&camera, 0.0).unwrap();
    let after = (
        planet.pool.shown.read(gpu()).unwrap(),
        planet.pool.vertices.read(gpu()).unwrap(),
    );
    let kept = (0..before.0.len()).filter(|&slot| {
        before.1[slot].place == after.1[slot].place && before.0[slot].position.length() < 20.0
    });
    let slips: Vec<f32> = kept
        .map(|slot| (before.0[slot].position - after.0[slot].position - step.as_vec3()).length())
        .collect();
    assert!(
        slips.len() > 100 && slips.iter().all(|&slip| slip < 2e-5),
        "{:?}",
        slips.iter().copied().fold(0.0, f32::max)
    );
}

#[test]
fn a_still_camera_samples_no_new_vertices_and_a_moving_one_does() {
    let mut planet = planet(with_budget(20_000));
    let sampled = |planet: &Planet| planet.pool.status.read(gpu()).unwrap()[0].sampled;
    let still = camera(&planet, 5e3);
    planet.settle(&still).unwrap();
    let before = sampled(&planet);
    for _ in 0..10 {
        planet.disturb();
        planet.update(&still, 0.03).unwrap();
    }
    assert_eq!(sampled(&planet), before);
    planet.update(&camera(&planet, 4e3), 0.03).unwrap();
    assert!(sampled(&planet) > before);
}

#[test]
fn a_new_vertex_starts_on_its_edge_and_eases_to_its_height() {
    let mut planet = planet(with_budget(20_000));
    planet.settle(&camera(&planet, 5e3)).unwrap();
    let lower = camera(&planet, 4.5e3);
    let lags: Vec<f32> = [0.0, EASING_SECONDS / 2.0, EASING_SECONDS]
        .map(|seconds| {
            planet.update(&lower, seconds).unwrap();
            let (shown, vertices) = (
                planet.pool.shown.read(gpu()).unwrap(),
                planet.pool.vertices.read(gpu()).unwrap(),
            );
            let near = shown
                .iter()
                .zip(&vertices)
                .filter(|(shown, _)| shown.position.length() < 2e4);
            let lag = |(shown, vertex): (&pool::Shown, &pool::Vertex)| {
                ((lower.pose.position + shown.position.as_dvec3()).length()
                    - planet.terrain.shape.surface_radius(vertex.elevation))
                .abs() as f32
            };
            near.map(lag).filter(|&lag| lag > 0.5).sum()
        })
        .into();
    assert!(lags[0] > 10.0 && lags[2] < lags[0] / 2.0, "{lags:?}");
}

#[test]
fn triangles_go_where_the_ground_is_rough_and_in_view() {
    let mut planet = planet(PlanetSettings {
        radius: 1e4,
        amplitude: Some(1e3),
        ocean: Some(0.0),
        ..with_budget(10_000)
    });
    let camera = camera(&planet, 2e4);
    planet.settle(&camera).unwrap();
    let mesh = planet.read_mesh().unwrap();
    let mean_area = |is_of_kind: fn(f64, f32) -> bool| {
        let corner = |index: u32| DVec3::from(mesh.positions[index as usize]);
        let facing = |index: u32| {
            corner(index)
                .normalize()
                .dot(camera.pose.position.normalize())
        };
        let kind = mesh.triangles.iter().filter(|triangle| {
            triangle
                .iter()
                .all(|&at| is_of_kind(facing(at), mesh.elevations[at as usize]))
        });
        let areas: Vec<f64> = kind
            .map(|&[a, b, c]| {
                (corner(b) - corner(a))
                    .cross(corner(c) - corner(a))
                    .length()
            })
            .collect();
        areas.iter().sum::<f64>() / areas.len() as f64
    };
    let hills = mean_area(|facing, elevation| facing > 0.5 && elevation > 0.1);
    let sea = mean_area(|facing, elevation| facing > 0.5 && elevation < -0.05);
    let far_side = mean_area(|facing, _| facing < -0.2);
    assert!(
        sea > 3.0 * hills && far_side > 30.0 * hills,
        "{hills} {sea} {far_side}"
    );
}

#[test]
fn settling_gives_the_same_mesh_whatever_came_before() {
    let mut planet = planet(with_budget(5000));
    let meshes = [1e3, 5e6, 1e3].map(|altitude| {
        planet.settle(&camera(&planet, altitude)).unwrap();
        planet.read_mesh().unwrap()
    });
    assert!(
        meshes[0].positions == meshes[2].positions && meshes[0].triangles == meshes[2].triangles
    );
}

#[test]
fn a_camera_that_makes_no_sense_is_refused() {
    let mut planet = planet(with_budget(8));
    for (x, field_of_view, complaint) in [
        (f64::NAN, 1.0, "position"),
        (1e300, 1.0, "position"),
        (1e7, 60.0, "radians"),
        (1e7, 0.0, "radians"),
    ] {
        let camera = PlanetCamera::new(
            [x, 0.0, 0.0],
            [-1.0, 0.0, 0.0],
            [0.0, 1.0, 0.0],
            field_of_view,
            [64, 64],
        );
        for result in [planet.update(&camera, 0.0), planet.settle(&camera)] {
            assert!(result.unwrap_err().to_string().contains(complaint));
        }
    }
    assert!(planet.surface_radius([f64::NAN; 3]).is_err());
}

#[test]
fn a_frozen_mesh_is_drawn_whole() {
    let mut planet = planet(with_budget(2000));
    let camera = camera(&planet, 1e3);
    let drawn = [false, true].map(|shows_whole| {
        planet.shows_whole = shows_whole;
        planet.settle(&camera).unwrap();
        planet.pool.arguments.read(gpu()).unwrap()[0].index_count as usize / 3
    });
    assert!(drawn[0] < drawn[1] && drawn[1] == planet.read_mesh().unwrap().triangles.len());
}

#[test]
fn the_mesh_keeps_up_with_a_descent_that_loses_a_quarter_of_its_altitude_in_each_frame() {
    let mut planet = planet(with_budget(60_000));
    let mut settled = self::planet(with_budget(60_000));
    // The angle that the largest triangles in the middle of the view take up.
    let coarseness = |planet: &Planet, camera: &PlanetCamera| {
        let (mesh, ahead) = (
            planet.read_mesh().unwrap(),
            camera.pose.rotation * DVec3::NEG_Z,
        );
        let mut angles: Vec<f64> = (mesh.triangles.iter())
            .map(|triangle| {
                triangle
                    .map(|index| DVec3::from(mesh.positions[index as usize]) - camera.pose.position)
            })
            .filter(|[a, b, c]| a.angle_between(ahead) < 0.4 && (b - a).cross(c - a).dot(*a) < 0.0)
            .map(|[_, b, c]| b.angle_between(c))
            .collect();
        angles.sort_by(f64::total_cmp);
        angles[angles.len() * 99 / 100]
    };
    planet.settle(&camera(&planet, 1e7)).unwrap();
    for frame in 1..=54 {
        let camera = camera(&planet, 1e7 * 0.75_f64.powi(frame));
        planet.update(&camera, 1.0 / 30.0).unwrap();
        gpu().wait().unwrap();
        if frame % 6 == 0 {
            settled.settle(&camera).unwrap();
            let lag = coarseness(&planet, &camera) / coarseness(&settled, &camera);
            assert!(lag < 4.0, "{lag} times as coarse in frame {frame}");
        }
    }
}
