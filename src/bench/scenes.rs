//! Whole frames, along a fixed camera path.

use super::{Job, Workload};
use crate::render::{Quality, Style};
use crate::scene::{Choices, Framing};
use crate::{Gpu, Result, Scene, SceneDescription};

/// The frames of a tour, unless another number is asked for.
pub const TOUR_FRAMES: u32 = 60;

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
        let mut description = description.clone();
        kernels
            .chosen()
            .try_for_each(|(slot, choice)| description.set(slot.key, choice).map(drop))?;
        let mut scene = Scene::from_ready(gpu, description.ready(&mut |_| {})?, screening.quality)?;
        scene.settle(screening.size)?;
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
            scene.collect()?;
            // The warm-up has left it somewhere else along the path.
            if step == 0 {
                scene.settle(screening.size)?;
            }
            // A still plant's frames do not run its turtle, which may be what is being compared.
            if is_duel {
                scene.regenerate();
            }
            scene.set_time(f64::from(step) / 30.0);
            let framing = Framing {
                camera: scene.tour(screening.size, step as f32 / screening.frames as f32),
                style: Style::Solid,
            };
            scene.frame(&target, framing, Some(timer))?;
            Ok(scene.stats().cpu_ms)
        }),
    })
}
