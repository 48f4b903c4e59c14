//! The slot `lod`: a closed mesh within its budget after every iteration, and a small error at rest.

use std::fmt;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::definition::{Bench, Sides};
use crate::bench::check::{self, Check, Mismatch};
use crate::bench::{Job, submit};
use crate::gpu::Recorder;
use crate::grammar::Random;
use crate::planet::{LOD, NONE, PlanetSettings, Variants, place_of};
use crate::render::planet::Station;
use crate::{Gpu, Planet, PlanetCamera, Result};

const PIXELS: [u32; 2] = [640, 360];

/// With this budget and those pixels, 19 in 20 of the bases in view are this near the true ground.
const AMPLE_BUDGET: u32 = 30_000;
const ERROR_BOUND_PIXELS: f64 = 3.0;

pub const BENCH: Bench = Bench {
    slot: &LOD,
    promise: "closed and within budget after every iteration, with no slot lost, and near the ground at rest",
    check: |gpu, choice, progress| check::run(&Inspection(gpu, choice), progress),
    unit: "triangles",
    inputs: &[("descent-50k", "50000"), ("descent-200k", "200000")],
    job: |gpu, budget, sides| descent(gpu, budget, sides, with),
};

pub(super) fn planet(
    gpu: &Gpu,
    variants: Variants<'_>,
    radius: f64,
    triangles: u32,
) -> Result<Planet> {
    let settings = PlanetSettings {
        radius,
        triangles: Some(triangles),
        ocean: Some(-0.1),
        ..PlanetSettings::default()
    };
    Planet::with(gpu, &settings.shape()?, variants)
}

fn with(lod: &str) -> Variants<'_> {
    Variants {
        lod,
        ..Variants::default()
    }
}

pub(super) fn camera(
    planet: &Planet,
    station: Station,
    altitude: f64,
    pixels: [u32; 2],
) -> Result<PlanetCamera> {
    let pose = station.pose(planet.surface_radius(station.up().into())?, altitude, None);
    Ok(crate::Camera::at(pose).for_planet(pixels))
}

/// From 100 km, losing a twentieth of the height in each frame.
pub(super) fn descent(
    gpu: &Gpu,
    budget: &str,
    variants: &Sides<'_>,
    with: fn(&str) -> Variants<'_>,
) -> Result<Job> {
    const FRAMES: u32 = 60;
    let triangles = budget.parse().unwrap_or(AMPLE_BUDGET);
    let planets = variants.iter().map(|(gpu, variant)| {
        planet(
            gpu,
            with(variant),
            PlanetSettings::default().radius,
            triangles,
        )
    });
    let mut planets = planets.collect::<Result<Vec<_>>>()?;
    let at = |frame: u32| {
        camera(
            &planets[0],
            Station::at(20.0, 0.0, 0.0),
            1e5 * 0.95f64.powi(frame as i32),
            [1280, 720],
        )
    };
    let cameras = (0..FRAMES).map(at).collect::<Result<Vec<_>>>()?;
    let gpu = gpu.clone();
    Ok(Job::new(
        triangles.into(),
        Some(FRAMES),
        Box::new(move |side, step, timer| {
            let (planet, camera) = (&mut planets[side], &cameras[step as usize % cameras.len()]);
            if step == 0 {
                planet.settle(camera)?;
            }
            submit(&gpu, timer, |recorder| {
                planet.record(recorder, camera, 1.0 / 30.0)
            })
        }),
    ))
}

struct Inspection<'a>(&'a Gpu, &'a str);

#[derive(Clone, Copy)]
struct Flight {
    seed: u64,
    radius: f64,
    budget: u32,
    iterations: u32,
}

impl fmt::Display for Flight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            seed,
            radius,
            budget,
            iterations,
        } = self;
        write!(
            f,
            "{iterations} iterations of flight {seed}, at a radius of {radius} m with a budget of {budget} triangles"
        )
    }
}

impl Check for Inspection<'_> {
    type Case = Flight;

    fn cases(&self) -> Vec<Flight> {
        let flights = [
            (100.0, 8, 10),
            (6.371e6, 10, 20),
            (100.0, 65, 100),
            (6.371e6, 600, 200),
            (2e4, 5000, 120),
            (6.371e6, AMPLE_BUDGET, 100),
        ];
        (0..)
            .zip(flights)
            .map(|(seed, (radius, budget, iterations))| Flight {
                seed,
                radius,
                budget,
                iterations,
            })
            .collect()
    }

    fn judge(&self, flight: &Flight) -> Result<Option<Mismatch>> {
        let mut planet = planet(self.0, with(self.1), flight.radius, flight.budget)?;
        let mut random = Random::new(flight.seed, 0);
        let (mut station, mut altitude) = (Station::at(0.0, 0.0, 0.0), flight.radius);
        for iteration in 0..flight.iterations {
            // It descends and turns, and now and then is somewhere else altogether.
            (station.0, altitude) = (
                station.0 * glam::DQuat::from_rotation_z(0.05),
                (altitude * 0.75).max(2.0),
            );
            if random.unit() < 0.03 {
                station = Station::at(random.unit() * 180.0 - 90.0, random.unit() * 360.0, 0.0);
                altitude = (3.0 * flight.radius).powf(random.unit());
            }
            let camera = camera(&planet, station, altitude, PIXELS)?;
            let mut recorder = Recorder::new(self.0, "check");
            planet.refine(&mut recorder, &camera, 1, 1.0)?;
            recorder.submit()?;
            if let Some((what, expected, found)) = flaw(self.0, &planet, flight.budget)? {
                return Ok(Some(Mismatch {
                    element: format!("{what}, after iteration {}", iteration + 1),
                    expected,
                    found,
                }));
            }
        }
        if flight.budget < AMPLE_BUDGET {
            return Ok(None);
        }
        let camera = camera(&planet, Station::at(20.0, 0.0, 0.0), 300.0, PIXELS)?;
        planet.settle(&camera)?;
        let error = error_in_pixels(&planet, &camera)?;
        Ok((error > ERROR_BOUND_PIXELS).then(|| Mismatch {
            element: "the 95th percentile of the error on screen, at rest 300 m up".to_owned(),
            expected: format!("at most {ERROR_BOUND_PIXELS} pixels"),
            found: format!("{error:.2}"),
        }))
    }

    fn simpler(&self, flight: &Flight) -> Vec<Flight> {
        let fewer = [flight.iterations / 2, flight.iterations * 7 / 8]
            .into_iter()
            .filter(|&fewer| fewer < flight.iterations);
        fewer
            .map(|iterations| Flight {
                iterations,
                ..*flight
            })
            .collect()
    }
}

/// The first thing that is wrong with the pool: what, what it should be, and what it is.
fn flaw(gpu: &Gpu, planet: &Planet, budget: u32) -> Result<Option<(String, String, String)>> {
    let (pool, slots) = (&planet.pool, planet.pool.slots());
    let triangles = pool.triangles.read(gpu)?;
    let live = || {
        (0u32..)
            .zip(&triangles)
            .filter(|(_, triangle)| triangle.corners[0] != NONE)
    };
    let edges = |corners: [u32; 3]| [0, 1, 2].map(|k| (corners[(k + 1) % 3], corners[(k + 2) % 3]));
    let flaw = |what: String, expected: &dyn fmt::Display, found: &dyn fmt::Display| {
        Ok(Some((what, expected.to_string(), found.to_string())))
    };

    let (mut owners, mut uses) = (FxHashMap::default(), vec![0; slots]);
    for (id, triangle) in live() {
        for edge in edges(triangle.corners) {
            let Some(used) = uses.get_mut(edge.0 as usize) else {
                return flaw(
                    format!("a corner of triangle {id}"),
                    &format!("a slot below {slots}"),
                    &edge.0,
                );
            };
            *used = 1;
            if let Some(other) = owners.insert(edge, id) {
                return flaw(
                    format!("the edge {edge:?}"),
                    &"one triangle on each side",
                    &format!("{other} and {id} on one side"),
                );
            }
        }
    }
    for (id, triangle) in live() {
        for ((start, end), link) in edges(triangle.corners).into_iter().zip(triangle.links) {
            match owners.get(&(end, start)) {
                None => {
                    return flaw(
                        format!("the edge {:?}", (start, end)),
                        &"two triangles",
                        &format!("only {id}: a crack"),
                    );
                }
                Some(&other) if other != link => {
                    return flaw(format!("a link of triangle {id}"), &other, &link);
                }
                Some(_) => {}
            }
        }
    }
    let (vertices, faces) = (uses.iter().sum::<i64>(), live().count() as i64);
    let euler = vertices - owners.len() as i64 / 2 + faces;
    if euler != 2 {
        return flaw("V - E + F".to_owned(), &2, &euler);
    } else if faces > budget.into() {
        return flaw(
            "the number of triangles".to_owned(),
            &format!("at most {budget}"),
            &faces,
        );
    }
    let free = pool.status.read(gpu)?[0].free.clamp(0, slots as i32) as usize;
    pool.free.read(gpu)?[..free]
        .iter()
        .for_each(|&slot| uses[slot as usize % slots] += 1);
    match uses.iter().position(|&count| count != 1) {
        Some(slot) => flaw(
            format!("slot {slot}"),
            &"either in use or free",
            &if uses[slot] == 0 {
                "lost"
            } else {
                "listed twice"
            },
        ),
        None => Ok(None),
    }
}

/// How far the middles of the bases in view are from the true surface.
fn error_in_pixels(planet: &Planet, camera: &PlanetCamera) -> Result<f64> {
    let (mesh, eye) = (planet.read_mesh()?, camera.pose.position);
    let horizon = (eye.length_squared() - planet.terrain.shape.surface_radius(-1.0).powi(2)).sqrt();
    let is_in_view = |point: &DVec3| {
        let seen = camera.pose.rotation.inverse() * (point - eye);
        let reach = -seen.z / camera.focal() / 2.0;
        seen.x.abs() < reach * f64::from(PIXELS[0])
            && seen.y.abs() < reach * f64::from(PIXELS[1])
            && seen.length() < horizon
    };
    let middles = mesh.triangles.iter().map(|&[_, left, right]| {
        DVec3::from(mesh.positions[left as usize]).midpoint(mesh.positions[right as usize].into())
    });
    let middles: Vec<DVec3> = middles.filter(is_in_view).collect();
    let elevations = planet
        .terrain
        .elevations(&middles.iter().copied().map(place_of).collect::<Vec<_>>())?;
    let errors = middles.iter().zip(elevations).map(|(middle, elevation)| {
        (planet.terrain.shape.surface_radius(elevation) - middle.length()).abs() * camera.focal()
            / middle.distance(eye)
    });
    // A mesh with next to nothing in view has not been refined at all.
    Ok(if middles.len() < 100 {
        f64::INFINITY
    } else {
        crate::bench::statistics::Summary::of(errors).p95
    })
}
