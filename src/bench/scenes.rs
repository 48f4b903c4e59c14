//! Whole frames, along a fixed camera path.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::{Job, Workload};
use crate::render::{Quality, Style};
use crate::scene::{Choices, Framing};
use crate::{Diagnostic, Gpu, Result, Scene, SceneDescription};

/// The frames of a tour, unless another number is asked for.
pub const TOUR_FRAMES: u32 = 60;

/// How scenes are drawn for a benchmark.
#[derive(Clone, Copy)]
pub struct Screening {
    pub size: [u32; 2],
    pub quality: Quality,
    pub frames: u32,
    /// Whether the camera follows the benchmark's path, or stays the scene's own.
    pub tours: bool,
}

/// `warn` is given the scene's warnings.
pub fn workload(
    name: &str,
    description: SceneDescription,
    screening: Screening,
    warn: fn(&Diagnostic),
) -> Workload {
    Workload {
        name: format!("scene/{name}"),
        unit: "frames",
        prepare: Box::new(move |gpu, sides| job(gpu, &description, sides, screening, warn)),
    }
}

pub fn job(
    gpu: &Gpu,
    description: &SceneDescription,
    sides: &[Choices],
    screening: Screening,
    warn: fn(&Diagnostic),
) -> Result<Job> {
    let scene = |(side, kernels): (usize, &Choices)| {
        let mut description = description.clone();
        kernels
            .chosen()
            .try_for_each(|(slot, choice)| description.set(slot.key, choice).map(drop))?;
        let ready = description.ready(&mut |warning| {
            // A later side differs only in its kernels.
            if side == 0 {
                warn(warning)
            }
        })?;
        let mut scene = Scene::from_ready(gpu, ready, screening.quality)?;
        scene.settle(screening.size)?;
        Ok(scene)
    };
    let mut scenes = sides
        .iter()
        .enumerate()
        .map(scene)
        .collect::<Result<Vec<Scene>>>()?;
    let target = scenes[0].target(screening.size)?;
    let is_duel = sides.len() > 1;
    let facts: Rc<RefCell<BTreeMap<String, f64>>> = Rc::default();
    let (noted, gpu) = (facts.clone(), gpu.clone());
    let job = Job::new(
        1,
        Some(screening.frames),
        Box::new(move |side, step, timer| {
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
                camera: match screening.tours {
                    true => scene.tour(screening.size, step as f32 / screening.frames as f32),
                    false => scene.home(screening.size),
                },
                style: Style::Solid,
            };
            scene.frame(&target, framing, Some(timer))?;
            gpu.wait()?;
            scene.collect()?;
            scene.take_warnings().iter().for_each(warn);
            let stats = scene.stats();
            let forest = stats.forest.into_iter().flat_map(|forest| {
                [
                    ("bytes_a_tree", forest.bytes_a_tree),
                    ("full_lists", f64::from(forest.is_crowded)),
                ]
            });
            let counts = [
                ("draw_calls", stats.draw_calls),
                ("upload_bytes", stats.upload_bytes),
                ("triangles", stats.triangles),
                ("plants_visible", stats.plants_visible),
            ];
            noted.borrow_mut().extend(
                counts
                    .map(|(name, count)| (name, count as f64))
                    .into_iter()
                    .chain(forest)
                    .map(|(name, value)| (name.to_owned(), value)),
            );
            Ok(stats.cpu_ms)
        }),
    );
    Ok(Job { facts, ..job })
}
