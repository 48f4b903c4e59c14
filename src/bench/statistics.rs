//! Summaries of timings. All rest on order alone, so a few disturbed runs cannot move them.

use serde::{Deserialize, Serialize};

/// In milliseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub median: f64,
    pub p95: f64,
    pub p99: f64,
}

impl Summary {
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let sorted = sorted(values);
        let [median, p95, p99] = [0.5, 0.95, 0.99].map(|share| quantile(&sorted, share));
        Self { median, p95, p99 }
    }
}

fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values
}

/// Interpolates between the two nearest ranks.
fn quantile(sorted: &[f64], share: f64) -> f64 {
    let rank = share * sorted.len().saturating_sub(1) as f64;
    let at = |rank: f64| sorted.get(rank as usize).copied().unwrap_or(0.0);
    at(rank.floor()) + rank.fract() * (at(rank.ceil()) - at(rank.floor()))
}

/// How sure a [`Ratio`]'s interval is. One command compares several workloads, so it is strict.
pub const CONFIDENCE: f64 = 0.999;

/// The fewest pairs that give an interval of that confidence.
pub const LEAST_PAIRS: usize = 11;

/// Two compilations of one file can differ by this factor, through where their code and data land.
pub const NOISE_FLOOR: f64 = 1.03;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Faster,
    Slower,
    NoDifference,
}

/// The second side's time over the first's: the median over pairs of runs, and its interval.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ratio {
    pub median: f64,
    pub low: f64,
    pub high: f64,
    /// Of the second side.
    pub verdict: Verdict,
}

impl Ratio {
    /// The verdict, such as "1.50x slower".
    pub fn in_words(&self) -> String {
        match self.verdict {
            Verdict::NoDifference => "no difference".to_owned(),
            Verdict::Slower => format!("{:.2}x slower", self.median),
            Verdict::Faster => format!("{:.2}x faster", self.median.recip()),
        }
    }

    /// The interval is the sign test's, which assumes nothing about the shape of the noise.
    pub fn of(pairs: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let ratios = sorted(
            pairs
                .into_iter()
                .map(|[first, second]| second.max(1e-9) / first.max(1e-9)),
        );
        let (low, high) = match ranks_outside(ratios.len()) {
            Some(outside) => (ratios[outside], ratios[ratios.len() - 1 - outside]),
            None => (0.0, f64::MAX),
        };
        let verdict = match (low > NOISE_FLOOR, high < NOISE_FLOOR.recip()) {
            (true, _) => Verdict::Slower,
            (_, true) => Verdict::Faster,
            _ => Verdict::NoDifference,
        };
        Self {
            median: quantile(&ratios, 0.5),
            low,
            high,
            verdict,
        }
    }
}

/// The most values that can be left out at each end, with the median still between the rest.
fn ranks_outside(count: usize) -> Option<usize> {
    // In logarithms, as 2^-count soon underflows.
    let mut log_chance = -(count as f64) * std::f64::consts::LN_2;
    let mut tail = 0.0;
    let is_rare = |&below: &usize| {
        tail += log_chance.exp();
        log_chance += ((count - below) as f64 / (below + 1) as f64).ln();
        2.0 * tail <= 1.0 - CONFIDENCE
    };
    (0..count / 2).take_while(is_rare).last()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::Random;

    #[test]
    fn quantiles_interpolate() {
        let summary = Summary::of((0..=200).rev().map(f64::from));
        assert_eq!(
            (summary.median, summary.p95, summary.p99),
            (100.0, 190.0, 198.0)
        );
        assert_eq!(Summary::of([1.0, 4.0]).median, 2.5);
    }

    #[test]
    fn the_interval_has_the_ranks_of_the_binomial_tables() {
        assert_eq!(
            [10, LEAST_PAIRS, 30, 100].map(ranks_outside),
            [None, Some(0), Some(5), Some(33)]
        );
    }

    /// A machine that drifts, jitters by a fifth, and stalls one run in ten.
    fn verdicts(factor: f64) -> Vec<Verdict> {
        let session = |seed| {
            let mut random = Random::new(seed, 0);
            let pair = |index: u32| {
                let drift = 1.5 + (f64::from(index) / 7.0).sin();
                [1.0, factor].map(|cost| {
                    let stall = if random.unit() < 0.1 { 4.0 } else { 1.0 };
                    cost * drift * stall * (0.2 * random.normal()).exp()
                })
            };
            Ratio::of((0..60).map(pair)).verdict
        };
        (0..300).map(session).collect()
    }

    #[test]
    fn noise_alone_is_no_difference_and_a_real_difference_shows_through_it() {
        assert!(
            verdicts(1.0)
                .iter()
                .all(|&verdict| verdict == Verdict::NoDifference)
        );
        assert!(
            verdicts(2.0)
                .iter()
                .all(|&verdict| verdict == Verdict::Slower)
        );
        assert!(
            verdicts(0.5)
                .iter()
                .all(|&verdict| verdict == Verdict::Faster)
        );
    }
}
