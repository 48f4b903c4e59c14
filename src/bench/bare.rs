//! The yardstick for whole frames: the lit ground, a clear sky and post, with nothing placed and nothing growing.

use super::Workload;
use super::report::{FRAMES, Report};
use super::scenes::{self, FrameOptions};
use crate::SceneDescription;

pub const NAME: &str = "scene/bare";

const KEYS: &str = "ground.grass=0 ground.stones=0 ground.undergrowth=0 sky.clouds=0";

pub fn workload(frame_options: FrameOptions) -> Workload {
    Workload {
        name: NAME.to_owned(),
        unit: FRAMES,
        prepare: Box::new(move |gpu, sides| {
            let description = scenes::with_keys(SceneDescription::default(), &[KEYS])?;
            scenes::job(gpu, &description, sides, frame_options, |_| {})
        }),
    }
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
