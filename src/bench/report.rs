//! Benchmark results as JSON. Users keep these files, so fields are only ever added.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::Workload;
use super::measure::Sample;
use super::statistics::{Ratio, Summary};
use crate::gpu::PassTime;
use crate::output::write_whole;
use crate::scene::Choices;
use crate::source::Source;
use crate::{Gpu, GpuOptions, Result};

const FORMAT_VERSION: u64 = 1;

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
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Pass {
    pub name: String,
    /// The median over the runs that had the pass.
    pub gpu_ms: f64,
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
            adapter: info.name,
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

impl Measurement {
    pub fn new(workload: &Workload, kernels: &Choices, items: u64, samples: &[Sample]) -> Self {
        let mut passes: Vec<(String, Vec<f64>)> = Vec::new();
        for (name, ms) in samples
            .iter()
            .flat_map(|sample| PassTime::totals(&sample.passes))
        {
            match passes.iter_mut().find(|(known, _)| *known == name) {
                Some((_, times)) => times.push(ms),
                None => passes.push((name, vec![ms])),
            }
        }
        let pass = |(name, times): (String, Vec<f64>)| Pass {
            name,
            gpu_ms: Summary::of(times).median,
        };
        let gpu_ms = Summary::of(samples.iter().map(Sample::gpu_ms));
        Self {
            name: workload.name.clone(),
            kernels: kernels
                .chosen()
                .map(|(slot, choice)| (slot.name.to_owned(), choice.to_owned()))
                .collect(),
            items,
            unit: workload.unit.to_owned(),
            runs: samples.len(),
            gpu_ms,
            cpu_ms: Summary::of(samples.iter().map(|sample| sample.cpu_ms)),
            wall_ms: Summary::of(samples.iter().map(|sample| sample.wall_ms)),
            items_per_second: items as f64 * 1e3 / gpu_ms.median.max(1e-9),
            passes: passes.into_iter().map(pass).collect(),
            facts: BTreeMap::new(),
            against: None,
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
