//! Several sets of kernels on the same work, in turn.

use super::Job;
use super::measure::{Budget, Sample, Stopwatch};
use super::statistics::{LEAST_PAIRS, Ratio};
use crate::Result;
use crate::grammar::Random;
use crate::platform::Instant;

/// Runs warm sides in rounds, and returns each one's samples. The machine's slow moments then fall on all, and since each
/// round is shuffled, so does any advantage of going after another.
pub fn run(
    stopwatch: &mut Stopwatch,
    job: &mut Job,
    sides: usize,
    budget: Budget,
    progress: &dyn Fn(f64),
) -> Result<Vec<Vec<Sample>>> {
    let mut budget = job.steps.map_or(budget, Budget::exactly);
    budget.least = budget.least.max(LEAST_PAIRS as u32);
    budget.most = budget.most.max(budget.least);
    budget.time = budget.time * sides as u32 / 2;

    let (mut random, mut order) = (Random::new(0, 0), Vec::from_iter(0..sides));
    let (started, mut samples) = (Instant::now(), vec![Vec::new(); sides]);
    while budget.spent(samples[0].len(), started) < 1.0 {
        let step = samples[0].len() as u32 % job.steps.unwrap_or(u32::MAX);
        (1..sides).for_each(|last| order.swap(last, (random.unit() * (last + 1) as f64) as usize));
        for &side in &order {
            samples[side].push(stopwatch.sample(job, side, step)?);
        }
        progress(budget.spent(samples[0].len(), started));
    }
    Ok(samples)
}

/// The second side's time over the first's, round by round.
pub fn ratio(first: &[Sample], second: &[Sample]) -> Ratio {
    Ratio::of(
        first
            .iter()
            .zip(second)
            .map(|(first, second)| [first.gpu_ms(), second.gpu_ms()]),
    )
}
