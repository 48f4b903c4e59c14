//! Whole frames, along a fixed camera path.

use std::f32::consts::{PI, TAU};

use super::{Job, Workload};
use crate::render::{Orbit, Quality, Style};
use crate::scene::{Choices, Framing};
use crate::{Gpu, Result, Scene, SceneDescription};

/// The frames of a tour, unless another number is asked for.
pub const TOUR_FRAMES: u32 = 60;

/// The camera at a step of the tour: once around, rising and closing in to a third of the distance
/// on the far side.
pub fn tour(home: Orbit, step: u32, steps: u32) -> Orbit {
    let along = step as f32 / steps as f32;
    let swell = (along * PI).sin().powi(2);
    let orbit = Orbit {
        longitude: home.longitude + along * TAU,
        latitude: home.latitude + 0.4 * swell,
        distance: home.distance * (1.0 - 0.67 * swell),
        ..home
    };
    orbit.above_ground()
}

/// How scenes are drawn for a benchmark.
#[derive(Clone, Copy)]
pub struct Screening {
    pub size: [u32; 2],
    pub quality: Quality,
    pub frames: u32,
}

pub fn workload(name: &str, description: SceneDescription, screening: Screening) -> Workload {
    Workload {
        name: format!("scene/{name}"),
        unit: "frames",
        prepare: Box::new(move |gpu, sides| job(gpu, &description, sides, screening)),
    }
}

fn job(
    gpu: &Gpu,
    description: &SceneDescription,
    sides: &[Choices],
    screening: Screening,
) -> Result<Job> {
    let scene = |kernels: &Choices| {
        let mut prepared = description.prepare()?;
        kernels
            .chosen()
            .for_each(|(slot, choice)| prepared.settings.kernels.set(slot, choice));
        let mut scene = Scene::from_prepared(gpu, prepared, screening.quality)?;
        scene.settled_stance()?;
        Ok(scene)
    };
    let mut scenes = sides.iter().map(scene).collect::<Result<Vec<Scene>>>()?;
    let target = scenes[0].target(screening.size)?;
    let is_duel = sides.len() > 1;
    Ok(Job {
        items: 1,
        steps: Some(screening.frames),
        run: Box::new(move |side, step, timer| {
            let scene = &mut scenes[side];
            // A still plant's frames do not run its turtle, which may be what is being compared.
            if is_duel {
                scene.regenerate();
            }
            scene.collect()?;
            let framing = Framing {
                orbit: tour(scene.home(screening.size), step, screening.frames),
                style: Style::Solid,
            };
            scene.frame(&target, framing, Some(timer))?;
            Ok(scene.stats().cpu_ms)
        }),
    })
}
