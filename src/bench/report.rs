//! Benchmark results as JSON. Users keep these files, so fields are only ever added.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::Side;
use super::measure::Sample;
use super::statistics::{Ratio, Summary};
use crate::gpu::{PassTime, PassTotal};
use crate::output::write_whole;
use crate::source::Source;
use crate::{Gpu, GpuOptions, Result};

const FORMAT_VERSION: u64 = 1;

/// The unit of a workload that draws scenes.
pub const FRAMES: &str = "frames";
/// The pass that a breakdown splits.
pub const CAMERA_DRAW: &str = "camera/draw";

#[derive(Debug, Serialize, Deserialize)]
pub struct Report {
    pub format_version: u64,
    pub linden_version: String,
    pub conditions: Conditions,
    pub results: Vec<Measurement>,
}

/// What the times depend on, besides the code.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Conditions {
    pub adapter: String,
    pub driver: String,
    pub backend: String,
    pub wgpu_flags: Vec<String>,
    pub build: String,
    pub timing: String,
    pub scene_size: [u32; 2],
    pub scene_quality: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Measurement {
    pub name: String,
    /// The slots that were not left to the engine.
    pub kernels: BTreeMap<String, String>,
    pub items: u64,
    pub unit: String,
    pub runs: usize,
    pub gpu_ms: Summary,
    pub cpu_ms: Summary,
    pub wall_ms: Summary,
    pub items_per_second: f64,
    pub passes: Vec<Pass>,
    /// For scenes: the last frame's counts, and how its picture compares with another.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub facts: BTreeMap<String, f64>,
    /// The other side of `--against`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub against: Option<Box<Challenge>>,
    /// The parameters that were given values, by `SLOT.NAME`.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub params: BTreeMap<String, f64>,
    /// Its place in a `--sweep`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rank: Option<Rank>,
    /// For scenes: how long each frame took, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub frame_ms: Vec<f64>,
    /// The pass `camera/draw` by system, from further frames in which it was split.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub draws: Vec<Pass>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Pass {
    pub name: String,
    /// The median over the runs that had the pass.
    pub gpu_ms: f64,
    /// The mean over all runs.
    #[serde(default)]
    pub mean_ms: f64,
    /// For a compute pass: the median of what it launched, and the slot whose variant it ran.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub invocations: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub slot: Option<String>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Rank {
    /// From 1 for the fastest.
    pub place: usize,
    /// Such as `sort.ROWS=4`.
    pub label: String,
    /// Its time over that of the fastest.
    pub ratio: Ratio,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Challenge {
    pub ratio: Ratio,
    pub result: Measurement,
}

impl Conditions {
    pub fn new(gpu: &Gpu, timing: &str, scene_size: [u32; 2], scene_quality: &str) -> Self {
        let info = gpu.device().adapter_info();
        let flags = GpuOptions::instance_descriptor().flags;
        Self {
            adapter: gpu.adapter_name(),
            driver: format!("{} {}", info.driver, info.driver_info),
            backend: info.backend.to_string(),
            wgpu_flags: flags
                .iter_names()
                .map(|(name, _)| name.to_owned())
                .collect(),
            build: (if cfg!(debug_assertions) {
                "debug"
            } else {
                "release"
            })
            .to_owned(),
            timing: timing.to_owned(),
            scene_size,
            scene_quality: scene_quality.to_owned(),
        }
    }

    /// A line for each way in which `earlier` differs.
    pub fn changes_since(&self, earlier: &Self) -> Vec<String> {
        let [now, then] = [self, earlier].map(|conditions| serde_json::json!(conditions));
        let fields = now.as_object().into_iter().flatten();
        let changed = fields.filter(|&(name, value)| then[name] != *value);
        changed
            .map(|(name, value)| format!("{name} was {}, and is now {value}", then[name]))
            .collect()
    }
}

impl Pass {
    /// In the order of first appearance.
    pub fn of_all(samples: &[Sample]) -> Vec<Self> {
        let mut passes: Vec<Vec<PassTotal>> = Vec::new();
        for total in samples
            .iter()
            .flat_map(|sample| PassTime::totals(&sample.passes))
        {
            match passes.iter_mut().find(|runs| runs[0].name == total.name) {
                Some(runs) => runs.push(total),
                None => passes.push(vec![total]),
            }
        }
        let pass = |runs: Vec<PassTotal>| {
            let counts: Vec<f64> = runs
                .iter()
                .filter_map(|run| Some(run.invocations? as f64))
                .collect();
            Self {
                name: runs[0].name.clone(),
                gpu_ms: Summary::of(runs.iter().map(|run| run.ms)).median,
                mean_ms: runs.iter().map(|run| run.ms).sum::<f64>() / samples.len() as f64,
                invocations: (!counts.is_empty()).then(|| Summary::of(counts).median as u64),
                slot: runs.iter().find_map(|run| run.slot).map(str::to_owned),
            }
        };
        passes.into_iter().map(pass).collect()
    }

    /// Only the parts of the camera's draw.
    pub fn draws_of(split_frames: &[Sample]) -> Vec<Self> {
        let mut passes = Self::of_all(split_frames);
        passes.retain(|pass| {
            pass.name
                .strip_prefix(CAMERA_DRAW)
                .is_some_and(|rest| rest.starts_with('.'))
        });
        passes
    }
}

impl Measurement {
    /// The share of its compute time that variants of slots took, if it has any.
    pub fn slot_share(&self) -> Option<f64> {
        let compute = || {
            self.passes
                .iter()
                .filter(|pass| pass.invocations.is_some() || pass.slot.is_some())
        };
        let in_slots: f64 = compute()
            .filter(|pass| pass.slot.is_some())
            .map(|pass| pass.mean_ms)
            .sum();
        Some(in_slots / compute().map(|pass| pass.mean_ms).sum::<f64>())
            .filter(|share| share.is_finite())
    }

    /// The frames a second over all of its frames, and over the slowest hundredth of them.
    pub fn frame_rates(&self) -> Option<[f64; 2]> {
        let mut slowest_first = self.frame_ms.clone();
        slowest_first.sort_by(|a, b| b.total_cmp(a));
        let rate = |count: usize| 1e3 * count as f64 / slowest_first[..count].iter().sum::<f64>();
        (!slowest_first.is_empty())
            .then(|| [slowest_first.len(), slowest_first.len().div_ceil(100)].map(rate))
    }

    /// Such as "1.5 M segments/s".
    pub fn throughput(&self) -> String {
        let mut scales = [(1e9, "G "), (1e6, "M "), (1e3, "k ")].into_iter();
        let (scale, prefix) = scales
            .find(|&(scale, _)| self.items_per_second >= scale)
            .unwrap_or((1.0, ""));
        format!(
            "{:.1} {prefix}{}/s",
            self.items_per_second / scale,
            self.unit
        )
    }

    /// What it was measured with, such as `turtle=branch, sort.ROWS=2`.
    pub fn setup(&self) -> String {
        let kernels = self
            .kernels
            .iter()
            .map(|(slot, choice)| format!("{slot}={choice}"));
        let params = self
            .params
            .iter()
            .map(|(key, value)| format!("{key}={value}"));
        kernels.chain(params).collect::<Vec<_>>().join(", ")
    }

    pub fn new([name, unit]: [&str; 2], side: &Side, items: u64, samples: &[Sample]) -> Self {
        let gpu_ms = Summary::of(samples.iter().map(Sample::gpu_ms));
        let chosen = side
            .kernels
            .chosen()
            .map(|(slot, _)| (slot.name.to_owned(), side.kernels.all(slot).join(",")));
        Self {
            name: name.to_owned(),
            kernels: chosen.collect(),
            items,
            unit: unit.to_owned(),
            runs: samples.len(),
            gpu_ms,
            cpu_ms: Summary::of(samples.iter().map(|sample| sample.cpu_ms)),
            wall_ms: Summary::of(samples.iter().map(|sample| sample.wall_ms)),
            items_per_second: items as f64 * 1e3 / gpu_ms.median.max(1e-9),
            passes: Pass::of_all(samples),
            facts: BTreeMap::new(),
            against: None,
            params: side.params.0.clone(),
            rank: None,
            frame_ms: (samples.iter().filter(|_| unit == FRAMES))
                .map(|sample| sample.wall_ms)
                .collect(),
            draws: Vec::new(),
        }
    }
}

impl Report {
    pub fn new(conditions: Conditions) -> Self {
        Self {
            format_version: FORMAT_VERSION,
            linden_version: env!("CARGO_PKG_VERSION").to_owned(),
            conditions,
            results: Vec::new(),
        }
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        write_whole(path, |file| {
            Ok(writeln!(file, "{:#}", serde_json::json!(self))?)
        })
    }

    pub fn load(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            format_version: u64,
        }

        let source = Source::read(path)?;
        let malformed = |error: serde_json::Error| {
            let line = source.lines().nth(error.line().saturating_sub(1));
            let at = line.map_or(0, |(start, _)| start + error.column().saturating_sub(1));
            let cause = error.to_string();
            let cause = cause
                .rsplit_once(" at line ")
                .map_or(&*cause, |(cause, _)| cause);
            source.error(
                at..at + 1,
                format!("this is not a file from `linden bench --json`: {cause}"),
            )
        };
        let Header { format_version } = serde_json::from_str(source.text()).map_err(malformed)?;
        if format_version != FORMAT_VERSION {
            let message = format!(
                "the file has format version {format_version}, and this release reads {FORMAT_VERSION}"
            );
            return Err(source.whole_error(message).into());
        }
        Ok(serde_json::from_str(source.text()).map_err(malformed)?)
    }
}
