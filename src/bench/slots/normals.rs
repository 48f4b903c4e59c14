//! The slot `normals`: each vertex's normal lies among those of its faces.

use glam::DVec3;

use super::definition::Bench;
use super::lod::descent;
use super::present::Outlook;
use crate::bench::check::{self, Check, Mismatch};
use crate::gpu::unpack_direction;
use crate::planet::{NONE, NORMALS, Variants};
use crate::{Gpu, Result};

pub const BENCH: Bench = Bench {
    slot: &NORMALS,
    promise: "every vertex's normal as near to the mean of its faces as one of those is",
    check: |gpu, choice, progress| check::run(&Inspection(gpu, choice), progress),
    unit: "triangles",
    inputs: &[("descent-200k", "200000")],
    job: |gpu, budget, sides| descent(gpu, budget, sides, with),
};

/// In radians, for the rounding of positions and of the normal itself.
const TOLERANCE: f64 = 0.01;

fn with(normals: &str) -> Variants<'_> {
    Variants {
        normals,
        ..Variants::default()
    }
}

struct Inspection<'a>(&'a Gpu, &'a str);

impl Check for Inspection<'_> {
    type Case = Outlook;

    fn cases(&self) -> Vec<Outlook> {
        let at = |(radius, altitude, budget)| Outlook {
            radius,
            altitude,
            budget,
        };
        [(100.0, 250.0, 130), (2e4, 300.0, 4000)].map(at).into()
    }

    fn judge(&self, outlook: &Outlook) -> Result<Option<Mismatch>> {
        let gpu = self.0;
        let (mut planet, camera) = outlook.settled(gpu, with(self.1))?;
        planet.update(&camera, f64::INFINITY)?;
        let (shown, vertices) = (
            planet.pool.shown.read(gpu)?,
            planet.pool.vertices.read(gpu)?,
        );
        let mut faces = vec![Vec::new(); vertices.len()];
        let triangles = planet.pool.triangles.read(gpu)?;
        for corners in triangles
            .iter()
            .map(|own| own.corners)
            .filter(|corners| corners[0] != NONE)
        {
            let [a, b, c] = corners.map(|vertex| shown[vertex as usize].position.as_dvec3());
            for vertex in corners {
                faces[vertex as usize].extend((b - a).cross(c - a).try_normalize());
            }
        }
        Ok(faces.iter().enumerate().find_map(|(index, faces)| {
            let mean = faces.iter().sum::<DVec3>().try_normalize()?;
            let spread = faces
                .iter()
                .fold(0.0, |most, face| face.angle_between(mean).max(most));
            let normal = unpack_direction(vertices[index].normal).as_dvec3();
            (normal.angle_between(mean) > spread + TOLERANCE).then(|| {
                Mismatch::new(
                    format_args!("the normal of the vertex {index}"),
                    format_args!(
                        "one within {:.1} degrees of {mean:.3}",
                        (spread + TOLERANCE).to_degrees()
                    ),
                    format_args!("{normal:.3}"),
                )
            })
        }))
    }

    fn simpler(&self, outlook: &Outlook) -> Vec<Outlook> {
        outlook.simpler()
    }
}
