//! `--sweep`: the same kernels with each of several values, ranked.

use std::io::Write;

use super::instruments::{self, Instruments};
use crate::bench::report::{Measurement, Rank};
use crate::bench::{Side, Workload, interleave};
use crate::cli::outcome::Outcome;
use crate::cli::progress::Progress;
use crate::gpu::Slot;
use crate::scene::slot_named;
use crate::source::suggestion;
use crate::{Error, Gpu, Result};

/// Every side is in memory at once.
const MOST_SIDES: usize = 64;

pub struct Sweep {
    /// `SLOT.NAME`, and that slot.
    keys: Vec<(String, &'static Slot)>,
    /// Each combination of their values, with what it is called.
    sides: Vec<Side>,
    labels: Vec<String>,
}

impl Sweep {
    pub fn new(base: &Side, axes: &[(String, Vec<f64>)]) -> Result<Self> {
        let (mut keys, mut combinations) = (Vec::new(), vec![(base.clone(), Vec::new())]);
        for (key, values) in axes {
            if keys.iter().any(|(known, _)| known == key) {
                return Err(Error::Invalid(format!(
                    "`{key}` is swept twice; give all of its values to one `--sweep`"
                )));
            } else if combinations.len() * values.len() > MOST_SIDES {
                return Err(Error::Invalid(format!(
                    "a sweep has at most {MOST_SIDES} combinations of values"
                )));
            }
            keys.push((
                key.clone(),
                slot_named(key.split('.').next().unwrap_or_default())?,
            ));
            let with = |(side, label): &(Side, Vec<String>), value: f64| {
                let mut side = side.clone();
                side.params.0.insert(key.clone(), value);
                (side, [&label[..], &[format!("{key}={value}")]].concat())
            };
            combinations = combinations
                .iter()
                .flat_map(|earlier| values.iter().map(|&value| with(earlier, value)))
                .collect();
        }
        let (sides, labels) = combinations
            .into_iter()
            .map(|(side, label)| (side, label.join(" ")))
            .unzip();
        Ok(Self {
            keys,
            sides,
            labels,
        })
    }

    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    /// Checks the variants that have these parameters, with each combination. A bad value is found before any is run.
    pub fn check(&self, gpu: &Gpu, out: &mut dyn Write) -> Outcome {
        let mut checks = Vec::new();
        for (side, label) in self.sides.iter().zip(&self.labels) {
            for (key, slot) in &self.keys {
                let choice = side.kernels.on(slot, gpu);
                let declared = slot.validate_with(gpu.library(), choice, &side.params.0)?;
                let is_listed = checks
                    .iter()
                    .any(|&((known, _), _, own): &((&Slot, _), _, _)| {
                        known.name == slot.name && own == label
                    });
                if !is_listed && declared.iter().any(|own| own.key() == *key) {
                    checks.push(((*slot, choice), &side.params, label));
                }
            }
        }
        (checks.into_iter()).try_for_each(|(variant, params, label)| {
            instruments::check(gpu, variant, params, &format!(" with {label}"), out)
        })
    }

    /// A result for each combination, the fastest first.
    pub fn measure(
        &self,
        bench: &mut Instruments,
        workload: &Workload,
        progress: &Progress,
    ) -> Result<Vec<Measurement>> {
        let mut job = (workload.prepare)(&bench.gpu, &self.sides)?;
        if let Some((key, _)) = self
            .keys
            .iter()
            .find(|(key, _)| !job.parameters.contains(key))
        {
            let way_out =
                suggestion(key, &job.parameters).unwrap_or(match job.parameters.is_empty() {
                    true => "they have none, and `--kernel` chooses others".to_owned(),
                    false => format!("they have {}", job.parameters.join(", ")),
                });
            return Err(Error::Invalid(format!(
                "the kernels of {} have no param or override `{key}`; {way_out}",
                workload.name
            )));
        }
        bench.warm_up(&mut job, self.sides.len())?;
        let samples = interleave::run(
            &mut bench.stopwatch,
            &mut job,
            self.sides.len(),
            bench.budget,
            &|share| progress.set(share),
        )?;
        let suffixes: Vec<String> = self
            .labels
            .iter()
            .map(|label| format!(" ({label})"))
            .collect();
        let mut results: Vec<_> = bench
            .summarise(workload, &mut job, &self.sides, &samples, &suffixes)?
            .into_iter()
            .enumerate()
            .collect();
        results.sort_by(|(_, a), (_, b)| a.gpu_ms.median.total_cmp(&b.gpu_ms.median));
        let fastest = results[0].0;
        let ranked = |(place, (side, result)): (usize, (usize, Measurement))| {
            let ratio = interleave::ratio(&samples[fastest], &samples[side]);
            Measurement {
                rank: Some(Rank {
                    place,
                    label: self.labels[side].clone(),
                    ratio,
                }),
                ..result
            }
        };
        Ok((1..).zip(results).map(ranked).collect())
    }
}
