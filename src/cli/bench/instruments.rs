//! What measures the workloads, and checks kernels before they are timed.

use std::collections::BTreeSet;
use std::io::Write;

use crate::bench::measure::{Budget, Sample, Stopwatch};
use crate::bench::report::{FRAMES, Measurement, Pass};
use crate::bench::trace::Trace;
use crate::bench::{Job, Side, Workload};
use crate::cli::outcome::{Failure, Outcome};
use crate::cli::subcommands::PATIENCE_SECONDS;
use crate::cli::verify::Verifier;
use crate::gpu::{Slot, Variant};
use crate::scene::Params;
use crate::{Error, Gpu, Result};

/// What measures, and what it has found besides the rows.
pub struct Instruments {
    pub gpu: Gpu,
    pub stopwatch: Stopwatch,
    pub budget: Budget,
    pub trace: Trace,
    /// The variants that the base side has run in any workload.
    pub ran: BTreeSet<Variant>,
    /// The same for its parameters.
    pub tuned: BTreeSet<String>,
    /// Whether anything will show the draw by system, which takes more frames.
    pub splits_draws: bool,
}

impl Instruments {
    /// Warms each side up, and returns the variants that it has run.
    pub fn warm_up(&mut self, job: &mut Job, sides: usize) -> Result<Vec<BTreeSet<Variant>>> {
        let mut ran = Vec::new();
        for side in 0..sides {
            self.stopwatch.take_variants();
            self.stopwatch.warm_up(job, side)?;
            ran.push(self.stopwatch.take_variants());
        }
        self.ran.extend(ran[0].iter().cloned());
        self.tuned.extend(job.parameters.iter().cloned());
        Ok(ran)
    }

    /// The result of each side that has samples. The first has the job's facts, and `suffixes` name them in the trace.
    pub fn summarise(
        &mut self,
        workload: &Workload,
        job: &mut Job,
        sides: &[Side],
        samples: &[Vec<Sample>],
        suffixes: &[String],
    ) -> Result<Vec<Measurement>> {
        let (mut facts, mut results) = (job.facts.take(), Vec::new());
        for (side, (samples, suffix)) in samples.iter().zip(suffixes).enumerate() {
            self.trace
                .add(&format!("{}{suffix}", workload.name), samples);
            let mut result = Measurement::new(
                [&workload.name, workload.unit],
                &sides[side],
                job.items,
                samples,
            );
            result.facts = std::mem::take(&mut facts);
            if workload.unit == FRAMES {
                result.facts.extend(
                    result
                        .slot_share()
                        .map(|share| ("slot_share".to_owned(), share)),
                );
                if self.splits_draws && !job.is_slow {
                    result.draws = Pass::draws_of(&self.stopwatch.split_frames(job, side)?);
                }
            }
            results.push(result);
        }
        Ok(results)
    }
}

/// `suffix` follows the line that says that it has passed.
pub fn check(
    gpu: &Gpu,
    (slot, choice): (&'static Slot, &str),
    params: &Params,
    suffix: &str,
    out: &mut dyn Write,
) -> Outcome {
    let verifier = Verifier {
        gpu,
        seconds: PATIENCE_SECONDS,
        is_aloud: false,
    };
    match verifier.check(slot, choice, params) {
        Err(Failure::Engine(error)) => Err(Error::Invalid(format!(
            "{error}\nA kernel that fails its check{suffix} is not timed."
        ))
        .into()),
        outcome => Ok(writeln!(out, "{}{suffix}", outcome?)?),
    }
}
