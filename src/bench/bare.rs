//! The yardstick for whole frames: the lit ground and the sky of `plant`, with nothing on them.

use super::report::Report;
use super::scenes::Screening;
use super::{Job, Workload, submit};
use crate::render::forest::LandRenderer;
use crate::render::{
    CameraSettings, Light, LightSettings, Orbit, Renderer, Style, Subject, Target,
};
use crate::{Gpu, Result};

pub const NAME: &str = "scene/bare";

pub fn workload(screening: Screening) -> Workload {
    Workload {
        name: NAME.to_owned(),
        unit: "frames",
        prepare: Box::new(move |gpu, _| job(gpu, screening)),
    }
}

fn job(
    gpu: &Gpu,
    Screening {
        size,
        quality,
        frames,
        ..
    }: Screening,
) -> Result<Job> {
    let (gpu, settings) = (gpu.clone(), LightSettings::default());
    let (renderer, land) = (
        Renderer::new(&gpu, quality)?,
        LandRenderer::new(&gpu, None, quality.samples)?,
    );
    let (target, subject) = (
        Target::new(&gpu, size, quality.samples)?,
        Subject::cylinder(0.5, 1.0),
    );
    let light = Light::new(
        &settings,
        &Light::fitted_view(settings.bearing(0.0), &subject, quality),
        false,
        0.0,
    );
    let home = Orbit::framing(&subject, &CameraSettings::default(), 0.0, size);
    Ok(Job::new(
        1,
        Some(frames),
        Box::new(move |_, step, timer| {
            let view = home
                .on_tour(step as f32 / frames as f32)
                .view(size, quality.detail);
            let inputs = renderer.bind(&view, &light, &land.no_skylight);
            submit(&gpu, timer, |recorder| {
                recorder.raster("draw", &target.attachments(), |pass| {
                    land.draw(
                        pass,
                        Style::Solid,
                        &bytemuck::Zeroable::zeroed(),
                        &light,
                        &inputs,
                    )
                })
            })
        }),
    ))
}

/// Each scene's frame beside the bare one, if that was measured.
pub fn findings(report: &Report) -> Vec<String> {
    let Some(bare) = report.results.iter().find(|result| result.name == NAME) else {
        return Vec::new();
    };
    let scenes = report.results.iter().filter(|result| result.name != NAME);
    let ratios = scenes.filter_map(|result| {
        Some(format!(
            "{} {:.1}",
            result.name.strip_prefix("scene/")?,
            result.gpu_ms.median / bare.gpu_ms.median
        ))
    });
    let ratios: Vec<String> = ratios.collect();
    (!ratios.is_empty())
        .then(|| format!("Times the bare ground and sky: {}.", ratios.join(", ")))
        .into_iter()
        .collect()
}
