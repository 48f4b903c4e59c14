//! Whether thin things shimmer and changes of detail pop, on consecutive frames of a slow move in a scene that stands still.
//!
//! A picture that moves smoothly changes evenly, so each frame is close to the mean of the one before and the one after.
//! Both measures are the distance from that mean, in brightness from 0 to 1.

use glam::{DQuat, DVec3};

use super::report::{FRAMES, Report};
use super::scenes::{self, FrameOptions};
use super::{Side, Workload};
use crate::{Camera, Frame, Gpu, Image, Result, Scene, SceneDescription};

/// Each with its scene, its keys, and the metres that the camera goes ahead in a frame.
const VIEWS: [(&str, &str, &str, f64); 4] = [
    (
        "blades",
        "plant",
        "camera.altitude=1.7 camera.pitch=-12",
        0.004,
    ),
    (
        "needles",
        "forest",
        "camera.altitude=6 species.oak.share=0 species.birch.share=0 species.maple.share=0 species.linden.share=0",
        0.02,
    ),
    ("twigs", "ghosts", "", 0.02),
    (
        "world",
        "world",
        "camera.altitude=60 weather.rain=false",
        0.1,
    ),
];

/// The pixels by which the camera turns in a frame, and the frames of the turn and of the move ahead.
const TURN_PIXELS: f64 = 0.125;
const TURN_FRAMES: u32 = 4;
const MOVE_FRAMES: u32 = 10;
/// A pixel shimmers if it is this far off.
const SHIMMER: f32 = 0.1;
/// A square of so many pixels a side pops if its mean is this far off.
const SQUARE: usize = 16;
const POP: f32 = 0.02;

/// The mean brightness of each whole square of so many pixels a side.
fn brightness(image: &Image, side: usize) -> Vec<f32> {
    let [width, height] = image.size().map(|pixels| pixels as usize);
    let mut sums = vec![0.0; (width / side) * (height / side)];
    for (place, pixel) in image.rgba().chunks(4).enumerate() {
        let (column, row) = (place % width / side, place / width / side);
        if column < width / side && row < height / side {
            let [red, green, blue] = [0, 1, 2].map(|channel| f32::from(pixel[channel]));
            sums[row * (width / side) + column] +=
                (0.21 * red + 0.72 * green + 0.07 * blue) / (255 * side * side) as f32;
        }
    }
    sums
}

/// The share of the squares, over all frames, that are further than `limit` from the mean of the frames on either side.
fn share_off(frames: &[Image], side: usize, limit: f32) -> f64 {
    let frames: Vec<Vec<f32>> = frames.iter().map(|frame| brightness(frame, side)).collect();
    let off = |three: &[Vec<f32>]| {
        (0..three[1].len())
            .filter(|&at| (three[1][at] - three[0][at].midpoint(three[2][at])).abs() > limit)
            .count()
    };
    frames.windows(3).map(off).sum::<usize>() as f64
        / ((frames.len() - 2) * frames[0].len()).max(1) as f64
}

/// Frames from the scene's own camera, which `change` moves on after each.
fn film(
    scene: &mut Scene,
    size: [u32; 2],
    frames: u32,
    change: impl Fn(&mut Camera),
) -> Result<Vec<Image>> {
    let target = scene.picture_target(size)?;
    scene.settle(&Frame::new(target.raw()))?;
    let mut camera = scene.camera(size);
    let next = |_| {
        scene.submit(&Frame::new(target.raw()).camera(camera))?;
        change(&mut camera);
        let image = Image::read_later(&scene.gpu, &target)?.wait()?;
        scene.collect().map(|()| image)
    };
    (0..frames).map(next).collect()
}

/// The share of the pixels that shimmer as the camera turns, and of the squares that pop as it goes ahead by `metres` a frame.
pub fn measure(scene: &mut Scene, size: [u32; 2], metres: f64) -> Result<[f64; 2]> {
    let turning = film(scene, size, TURN_FRAMES, |camera| {
        let angle = TURN_PIXELS / f64::from(camera.view(size, 1.0).focal);
        camera.pose.rotation *= DQuat::from_axis_angle(DVec3::new(0.6, 0.8, 0.0), angle);
    })?;
    let moving = film(scene, size, MOVE_FRAMES, |camera| {
        camera.pose.position += camera.pose.rotation * DVec3::NEG_Z * metres
    })?;
    Ok([
        share_off(&turning, 1, SHIMMER),
        share_off(&moving, SQUARE, POP),
    ])
}

pub fn names() -> impl Iterator<Item = String> {
    VIEWS.iter().map(|(name, ..)| format!("steadiness/{name}"))
}

/// The times are of a few frames from where the move starts.
pub fn workloads(frame_options: FrameOptions) -> impl Iterator<Item = Workload> {
    VIEWS
        .iter()
        .zip(names())
        .map(move |(&(_, scene, keys, metres), name)| Workload {
            name,
            unit: FRAMES,
            prepare: Box::new(move |gpu: &Gpu, sides: &[Side]| {
                let mut description =
                    scenes::with_keys(SceneDescription::builtin(scene)?, &[keys])?;
                let job = scenes::job(gpu, &description, sides, frame_options.standing(), |_| {})?;
                description.choose(&sides[0].kernels)?;
                description.tune(&sides[0].params)?;
                let mut scene = Scene::with_quality(gpu, &description, frame_options.quality)?;
                let shares = measure(&mut scene, frame_options.size, metres)?;
                job.facts.borrow_mut().extend(
                    ["shimmer", "popping"]
                        .map(str::to_owned)
                        .into_iter()
                        .zip(shares),
                );
                Ok(job)
            }),
        })
}

/// What the results show, as far as they are there.
pub fn findings(report: &Report) -> Vec<String> {
    let each = report.results.iter().filter_map(|result| {
        let [shimmer, popping] =
            [result.facts.get("shimmer")?, result.facts.get("popping")?].map(|share| 100.0 * share);
        Some(format!(
            "In {}, {shimmer:.2}% of the pixels shimmer, and {popping:.2}% of the squares pop.",
            result.name
        ))
    });
    each.collect()
}
