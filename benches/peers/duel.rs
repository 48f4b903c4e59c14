//! Timing two sides in turn, so that a busy moment of the machine falls on both.

use std::hint::black_box;
use std::time::Instant;

use crate::Result;

/// Median times.
pub struct Outcome {
    pub ours_ms: f64,
    pub peer_ms: f64,
}

pub fn duel<A, B>(
    rounds: usize,
    mut ours: impl FnMut() -> Result<A>,
    mut peer: impl FnMut() -> Result<B>,
) -> Result<Outcome> {
    let (mut our_times, mut peer_times) = (Vec::new(), Vec::new());
    for _ in 0..rounds {
        our_times.push(time(&mut ours)?);
        peer_times.push(time(&mut peer)?);
    }
    Ok(Outcome {
        ours_ms: median(our_times),
        peer_ms: median(peer_times),
    })
}

/// The result is dropped after the clock stops.
fn time<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    let started = Instant::now();
    let result = black_box(work()?);
    let milliseconds = started.elapsed().as_secs_f64() * 1e3;
    drop(result);
    Ok(milliseconds)
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

pub fn ensure(holds: bool, what: &str) -> Result<()> {
    if holds {
        Ok(())
    } else {
        Err(format!("the two sides disagree on {what}").into())
    }
}
