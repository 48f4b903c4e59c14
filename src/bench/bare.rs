//! The yardstick for whole frames: the lit ground, the sky and post, with nothing placed.

use super::Workload;
use super::report::Report;
use super::scenes::{self, FrameOptions};
use crate::SceneDescription;

pub const NAME: &str = "scene/bare";

pub fn workload(frame_options: FrameOptions) -> Workload {
    scenes::workload("bare", SceneDescription::default(), frame_options, |_| {})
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
