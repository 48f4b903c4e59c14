//! The slot `present`: every triangle that can be seen is listed, once.

use std::fmt;

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::definition::{Bench, Sides};
use super::lod::{camera, planet};
use crate::bench::check::{self, Check, Mismatch};
use crate::bench::{Job, submit};
use crate::planet::{EARTH_RADIUS, NONE, PRESENT, Pose, Shown, Variants};
use crate::reference::cull::visible_point;
use crate::render::planet::Station;
use crate::{Camera, Gpu, Planet, PlanetCamera, Result};

pub const BENCH: Bench = Bench {
    slot: &PRESENT,
    promise: "every vertex eased, and every triangle that can be seen listed once",
    check: |gpu, choice, progress| check::run(&Audit(gpu, choice), progress),
    unit: "triangles",
    inputs: &[("ground-200k", "200000")],
    job,
};

const PIXELS: [u32; 2] = [640, 360];

#[derive(Clone, Copy)]
pub(super) struct Outlook {
    pub radius: f64,
    pub altitude: f64,
    pub budget: u32,
}

impl fmt::Display for Outlook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            radius,
            altitude,
            budget,
        } = self;
        write!(
            f,
            "{altitude} m above a planet of radius {radius} m, with a budget of {budget} triangles"
        )
    }
}

impl Outlook {
    pub fn settled(self, gpu: &Gpu, variants: Variants<'_>) -> Result<(Planet, PlanetCamera)> {
        let mut planet = planet(gpu, variants, self.radius, self.budget)?;
        let camera = camera(&planet, Station::at(20.0, 0.0, 0.0), self.altitude, PIXELS)?;
        planet.settle(&camera).map(|()| (planet, camera))
    }

    /// The same with a smaller mesh, if there can be one.
    pub fn simpler(self) -> Vec<Self> {
        let budget = self.budget / 4;
        Vec::from_iter((budget >= 8).then_some(Self { budget, ..self }))
    }
}

fn with(present: &str) -> Variants<'_> {
    Variants {
        present,
        ..Variants::default()
    }
}

/// The camera stands still, so nothing else runs.
fn job(gpu: &Gpu, budget: &str, sides: &Sides<'_>) -> Result<Job> {
    let outlook = Outlook {
        radius: EARTH_RADIUS,
        altitude: 2000.0,
        budget: budget.parse().unwrap_or(8),
    };
    let planets = sides
        .iter()
        .map(|(gpu, variant)| outlook.settled(gpu, with(variant)));
    let (gpu, mut planets) = (gpu.clone(), planets.collect::<Result<Vec<_>>>()?);
    let run = move |side: usize, _, timer: &mut _| {
        let (planet, camera) = &mut planets[side];
        submit(&gpu, timer, |recorder| {
            planet.record(recorder, camera, 1.0 / 30.0)
        })
    };
    Ok(Job::new(outlook.budget.into(), None, Box::new(run)))
}

struct Audit<'a>(&'a Gpu, &'a str);

impl Check for Audit<'_> {
    type Case = Outlook;

    fn cases(&self) -> Vec<Outlook> {
        let outlooks = [(100.0, 250.0, 130), (2e4, 300.0, 4000)];
        outlooks
            .map(|(radius, altitude, budget)| Outlook {
                radius,
                altitude,
                budget,
            })
            .into()
    }

    fn judge(&self, outlook: &Outlook) -> Result<Option<Mismatch>> {
        let gpu = self.0;
        let (mut planet, camera) = outlook.settled(gpu, with(self.1))?;
        let spoiled: Shown = bytemuck::cast([f32::NAN; 8]);
        planet
            .pool
            .shown
            .write(gpu, 0, &vec![spoiled; planet.pool.slots()]);
        planet
            .pool
            .indices
            .write(gpu, 0, &vec![NONE; planet.pool.indices.len()]);
        planet.update(&camera, f64::INFINITY)?;

        let pool = &planet.pool;
        let (shown, indices, draw) = (
            pool.shown.read(gpu)?,
            pool.indices.read(gpu)?,
            pool.arguments.read(gpu)?[0],
        );
        let mut live: Vec<[u32; 3]> = pool
            .triangles
            .read(gpu)?
            .iter()
            .map(|own| own.corners)
            .collect();
        live.retain(|corners| corners[0] != NONE);
        if let Some(vertex) = live
            .iter()
            .flatten()
            .find(|&&vertex| !shown[vertex as usize].position.is_finite())
        {
            return Ok(Some(Mismatch::new(
                format_args!("the vertex {vertex}"),
                "a position",
                "nothing: it was never eased",
            )));
        } else if draw.index_count as usize > indices.len() {
            return Ok(Some(Mismatch::new(
                "the triangles reserved",
                format_args!("at most {}", live.len()),
                draw.index_count / 3,
            )));
        }
        let mut unlisted: FxHashSet<[u32; 3]> = live.iter().copied().collect();
        let mut listed = indices[..draw.index_count as usize]
            .as_chunks()
            .0
            .iter()
            .enumerate();
        if let Some((place, corners)) = listed.find(|(_, corners)| !unlisted.remove(*corners)) {
            return Ok(Some(Mismatch::new(
                format_args!("the place {place} of the list"),
                "a triangle of the mesh, for the first time",
                format_args!("{corners:?}"),
            )));
        }

        let view = Camera::at(Pose {
            position: DVec3::ZERO,
            ..camera.pose
        })
        .view(PIXELS, 1.0);
        let (eye, core) = (
            camera.pose.position,
            planet.terrain.shape.surface_radius(-1.0),
        );
        let can_be_seen = |corners: &&[u32; 3]| {
            let [a, b, c] = corners.map(|vertex| shown[vertex as usize].position.as_dvec3());
            let clears_core = |point: DVec3| {
                (eye + point * (-eye.dot(point) / point.length_squared()).clamp(0.0, 1.0)).length()
                    > core * 1.001
            };
            let faces_eye = (b - a)
                .cross(c - a)
                .normalize_or_zero()
                .dot(a.normalize_or_zero())
                < -0.01;
            faces_eye
                && [(a, b), (b, c), (c, a)]
                    .into_iter()
                    .any(|(from, to)| visible_point(&view, from, to).is_some_and(clears_core))
        };
        let dropped = live
            .iter()
            .filter(|corners| unlisted.contains(*corners))
            .find(can_be_seen);
        Ok(dropped.map(|corners| {
            Mismatch::new(
                format_args!("the triangle {corners:?}, which is in view"),
                "it in the list",
                "it nowhere",
            )
        }))
    }

    fn simpler(&self, outlook: &Outlook) -> Vec<Outlook> {
        outlook.simpler()
    }
}
