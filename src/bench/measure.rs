//! Running a job, and timing each run.

use std::collections::BTreeSet;
use std::time::Duration;

use super::Job;
use crate::gpu::{PassTime, Timer, Variant};
use crate::platform::Instant;
use crate::{Gpu, Result};

/// Warm-up lasts for both of these. The first runs compile code and touch fresh memory.
const WARM_UP_RUNS: u32 = 2;
const WARM_UP_TIME: Duration = Duration::from_millis(200);

/// How many frames the draw is broken down in.
pub const SPLIT_FRAMES: u32 = 6;

/// One run.
#[derive(Clone, Debug)]
pub struct Sample {
    pub started: Instant,
    /// Updating and encoding.
    pub cpu_ms: f64,
    /// From the start until the device has finished.
    pub wall_ms: f64,
    pub passes: Vec<PassTime>,
}

impl Sample {
    pub fn gpu_ms(&self) -> f64 {
        self.passes.iter().map(PassTime::ms).sum()
    }
}

/// How long to go on measuring.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub least: u32,
    pub most: u32,
    pub time: Duration,
}

impl Budget {
    pub fn exactly(runs: u32) -> Self {
        Self {
            least: runs,
            most: runs,
            time: Duration::ZERO,
        }
    }

    /// How much of it is spent, from 0 to 1.
    pub fn spent(&self, runs: usize, since: Instant) -> f64 {
        let by_time = since.elapsed().as_secs_f64() / self.time.as_secs_f64().max(1e-9);
        let of = |limit: u32| runs as f64 / f64::from(limit);
        by_time.min(of(self.least)).max(of(self.most)).min(1.0)
    }
}

/// Times runs one at a time, with nothing else on the device.
pub struct Stopwatch {
    gpu: Gpu,
    timer: Timer,
}

impl Stopwatch {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            gpu: gpu.clone(),
            timer: Timer::new(gpu)?,
        })
    }

    /// How GPU times are taken.
    pub fn method(&self) -> &'static str {
        self.timer.method()
    }

    pub fn sample(&mut self, job: &mut Job, side: usize, step: u32) -> Result<Sample> {
        let run = |timer: &mut Timer| {
            let started = Instant::now();
            let cpu_ms = (job.run)(side, step, timer)?;
            self.gpu.wait()?;
            Ok((started, cpu_ms, started.elapsed().as_secs_f64() * 1e3))
        };
        let ((started, cpu_ms, wall_ms), passes) = self.timer.measure(&self.gpu, run)?;
        Ok(Sample {
            started,
            cpu_ms,
            wall_ms,
            passes,
        })
    }

    /// The variants that have run since the last call.
    pub fn take_variants(&mut self) -> BTreeSet<Variant> {
        std::mem::take(&mut self.timer.variants)
    }

    pub fn warm_up(&mut self, job: &mut Job, side: usize) -> Result<()> {
        let (started, mut runs) = (Instant::now(), 0);
        let least = if job.is_slow { 1 } else { WARM_UP_RUNS };
        while runs < least || started.elapsed() < WARM_UP_TIME {
            // Spread along a camera path, so that every kind of draw has been seen.
            let step = job
                .steps
                .map_or(0, |steps| runs * (steps / 2).max(1) % steps);
            self.sample(job, side, step)?;
            runs += 1;
        }
        Ok(())
    }

    /// A few more frames along a job's path, in which each system draws in a pass of its own.
    pub fn split_frames(&mut self, job: &mut Job, side: usize) -> Result<Vec<Sample>> {
        let steps = job.steps.unwrap_or(0);
        let frames = steps.min(SPLIT_FRAMES);
        self.timer.splits_draws = true;
        let samples = (0..frames)
            .map(|frame| self.sample(job, side, (2 * frame + 1) * steps / (2 * frames)))
            .collect();
        self.timer.splits_draws = false;
        samples
    }

    /// Measures a job that is warm. `progress` gets the share that is done.
    pub fn measure(
        &mut self,
        job: &mut Job,
        budget: Budget,
        progress: &dyn Fn(f64),
    ) -> Result<Vec<Sample>> {
        let budget = job.steps.map_or(budget, Budget::exactly);
        let (started, mut samples) = (Instant::now(), Vec::new());
        while budget.spent(samples.len(), started) < 1.0 {
            samples.push(self.sample(job, 0, samples.len() as u32)?);
            progress(budget.spent(samples.len(), started));
        }
        Ok(samples)
    }
}
