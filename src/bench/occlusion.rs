//! What occlusion culling removes, how often a pixel is shaded, and whether culling changes any frame of a tour. None of these
//! depends on how fast the adapter is.

use super::report::{FRAMES, Report};
use super::scenes::{self, FRAME_SECONDS, FrameOptions};
use super::trees::ON_THE_GROUND;
use super::{Side, Workload};
use crate::gpu::{Raster, Texture};
use crate::source::Grouped;
use crate::{Frame, Gpu, Image, Result, Scene, SceneDescription};

/// Each with its scene and its keys.
const VIEWS: [(&str, &str, &str); 2] = [
    ("ground", "forest", ON_THE_GROUND),
    (
        "valley",
        "world",
        "camera.altitude=2 camera.pitch=4 weather.rain=false",
    ),
];
/// The scenes that have trees.
const TOURS: [&str; 5] = ["forest", "ghosts", "park", "wildfire", "world"];
/// Only what is out of view is culled with the first, and nothing with the second.
const NO_OCCLUSION: &str = "kernels.select=by_size";
const NO_CULLING: &str = "forest.cull=false";

/// What one frame draws late, the next draws early, and only the one after that has it in its pyramid.
const FRAMES_TO_CONVERGE: u32 = 4;

pub fn names() -> impl Iterator<Item = String> {
    let views = VIEWS.iter().map(|(name, ..)| format!("occlusion/{name}"));
    views.chain(TOURS.iter().map(|scene| format!("occlusion/tour-{scene}")))
}

/// The triangles of a frame that follows a few from the same place.
pub fn triangles(scene: &mut Scene, size: [u32; 2]) -> Result<u64> {
    let target = scene.picture_target(size)?;
    scene.draw_still(&Frame::new(target.raw()), None)?;
    for _ in 0..FRAMES_TO_CONVERGE {
        scene.submit(&Frame::new(target.raw()))?;
        scene.gpu.wait()?;
        scene.collect()?;
    }
    Ok(scene.stats().triangles)
}

/// The most pixels in which two scenes differ in any frame of their tours: in depth, and in colour. The last frame jumps
/// back to the start.
pub fn most_differing_pixels(
    scenes: &mut [Scene; 2],
    size: [u32; 2],
    frames: u32,
) -> Result<[usize; 2]> {
    let target = scenes[0].picture_target(size)?;
    let depth = Texture::target(&scenes[0].gpu, "depth", size, Raster::DEPTH_FORMAT, 1)?;
    let draw = |scene: &mut Scene, step: u32| -> Result<(Vec<u8>, Image)> {
        scene.set_time(f64::from(step) * FRAME_SECONDS);
        let camera = scene.camera_for(scene.tour(size, (step % frames) as f32 / frames as f32));
        let frame = Frame::new(target.raw()).camera(camera).depth(depth.raw());
        // A planet's mesh and the particles would otherwise depend on the order in which threads ran.
        scene.settle_but_for_occlusion(&frame)?;
        scene.submit(&frame)?;
        let depths = depth.read_later(&scene.gpu)?;
        depths.zip(Image::read_later(&scene.gpu, &target)?).wait()
    };
    (0..=frames).try_fold([0; 2], |most, step| {
        let [one, other] = [draw(&mut scenes[0], step)?, draw(&mut scenes[1], step)?];
        let [these, those] = [&one.0, &other.0].map(|bytes| bytes.chunks(size_of::<f32>()));
        let depths = these.zip(those).filter(|(a, b)| a != b).count();
        Ok([
            depths.max(most[0]),
            one.1.differing_pixels(&other.1).max(most[1]),
        ])
    })
}

/// The times are of a few frames from the scene's own camera.
pub fn workloads(options: FrameOptions) -> impl Iterator<Item = Workload> {
    let views = VIEWS
        .into_iter()
        .map(|(_, scene, keys)| (scene, Some(keys)));
    let all = views.chain(TOURS.map(|scene| (scene, None)));
    all.zip(names()).map(move |((scene, keys), name)| Workload {
        name,
        unit: FRAMES,
        prepare: Box::new(move |gpu: &Gpu, sides: &[Side]| {
            let mut description =
                scenes::with_keys(SceneDescription::builtin(scene)?, keys.as_slice())?;
            let job = scenes::job(gpu, &description, sides, options.standing(), |_| {})?;
            description.choose(&sides[0].kernels)?;
            description.tune(&sides[0].params)?;
            let open = |keys| {
                Scene::with_quality(
                    gpu,
                    &scenes::with_keys(description.clone(), &[keys])?,
                    options.quality,
                )
            };
            let mut own = open("")?;
            let facts = match keys {
                Some(_) => vec![
                    (
                        "unhidden_triangles",
                        triangles(&mut own, options.size)? as f64,
                    ),
                    (
                        "triangles_in_view",
                        triangles(&mut open(NO_OCCLUSION)?, options.size)? as f64,
                    ),
                    ("fragments_a_pixel", own.mean_overdraw(options.size)?),
                ],
                None => {
                    let [depths, pixels] = most_differing_pixels(
                        &mut [own, open(NO_CULLING)?],
                        options.size,
                        options.frames,
                    )?;
                    vec![
                        ("differing_depths", depths as f64),
                        ("differing_pixels", pixels as f64),
                    ]
                }
            };
            (job.facts.borrow_mut()).extend(
                facts
                    .into_iter()
                    .map(|(name, value)| (name.to_owned(), value)),
            );
            Ok(job)
        }),
    })
}

/// What the results show, as far as they are there.
pub fn findings(report: &Report) -> Vec<String> {
    let each = report.results.iter().filter_map(|result| {
        let (name, fact) = (&result.name, |name: &str| result.facts.get(name).copied());
        if let Some((depths, pixels)) = fact("differing_depths").zip(fact("differing_pixels")) {
            let [depths, pixels] = [depths, pixels].map(|count| Grouped(count as u64));
            return Some(format!("In {name}, culling changes the depth of at most {depths} pixels of a frame, and the colour of {pixels}."));
        }
        let (all, fragments) = (fact("triangles_in_view")?, fact("fragments_a_pixel")?);
        let removed = 100.0 * (1.0 - fact("unhidden_triangles")? / all);
        Some(format!(
            "In {name}, occlusion removes {removed:.0}% of the {} triangles in view, and {fragments:.2} fragments are shaded for a pixel.",
            Grouped(all as u64)
        ))
    });
    each.collect()
}
