//! Two sets of kernels on the same work, in turn.

use std::time::Instant;

use super::Job;
use super::measure::{Budget, Sample, Stopwatch};
use super::statistics::{LEAST_PAIRS, Ratio};
use crate::Result;
use crate::grammar::Random;

pub struct Duel {
    pub samples: [Vec<Sample>; 2],
    pub ratio: Ratio,
}

/// Runs two warm sides in pairs. The machine's slow moments then fall on both, and since a coin decides
/// which goes first, so does any advantage of going second.
pub fn run(
    stopwatch: &mut Stopwatch,
    job: &mut Job,
    budget: Budget,
    progress: &dyn Fn(f64),
) -> Result<Duel> {
    let mut budget = job.steps.map_or(budget, Budget::exactly);
    budget.least = budget.least.max(LEAST_PAIRS as u32);
    budget.most = budget.most.max(budget.least);

    let mut coin = Random::new(0, 0);
    let (started, mut samples) = (Instant::now(), [Vec::new(), Vec::new()]);
    while budget.spent(samples[0].len(), started) < 1.0 {
        let step = samples[0].len() as u32 % job.steps.unwrap_or(u32::MAX);
        let first = usize::from(coin.unit() < 0.5);
        for side in [first, 1 - first] {
            samples[side].push(stopwatch.sample(job, side, step)?);
        }
        progress(budget.spent(samples[0].len(), started));
    }
    let pairs = samples[0].iter().zip(&samples[1]);
    let ratio = Ratio::of(pairs.map(|(first, second)| [first.gpu_ms(), second.gpu_ms()]));
    Ok(Duel { samples, ratio })
}
