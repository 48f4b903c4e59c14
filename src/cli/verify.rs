//! Running a slot's check on another thread, and giving up on one that runs too long.

use std::fmt::Display;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::outcome::{Failure, tell};
use super::progress::Progress;
use crate::bench::slots::Bench;
use crate::gpu::Slot;
use crate::scene::Params;
use crate::{Error, Gpu};

const TICK: Duration = Duration::from_millis(100);
/// Of an input that is given up on, this many characters are shown.
const EXCERPT_CHARS: usize = 400;

/// How kernels are checked.
pub struct Verifier<'a> {
    pub gpu: &'a Gpu,
    /// How long one input may take.
    pub seconds: f64,
    /// Whether a log gets lines of progress.
    pub is_aloud: bool,
}

impl Verifier<'_> {
    /// The line to print if the variant passes. If it does not, the error is the report.
    pub fn check(
        &self,
        slot: &'static Slot,
        choice: &str,
        params: &Params,
    ) -> Result<String, Failure> {
        let (gpu, name) = (
            self.gpu.with_parameters(&params.0),
            format!("{}={choice}", slot.name),
        );
        slot.warnings(gpu.library(), choice)?.iter().for_each(tell);
        let (sender, steps) = channel();
        let worker = std::thread::spawn({
            let (gpu, choice) = (gpu.clone(), choice.to_owned());
            let monitor = move |share, input: &dyn Display| {
                sender
                    .send((share, input.to_string()))
                    .map_err(|_| Error::Cancelled)
            };
            move || (Bench::of(slot).check)(&gpu, &choice, &monitor)
        });
        let progress = Progress::new(format!("checking {name}"));
        let (mut share, mut input, mut since) = (
            0.0,
            "none yet: it was being compiled".to_owned(),
            Instant::now(),
        );
        loop {
            match steps.recv_timeout(TICK) {
                Ok(step) => ((share, input), since) = (step, Instant::now()),
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) if since.elapsed().as_secs_f64() > self.seconds => {
                    let input: String = input
                        .replace('\n', "\n    ")
                        .chars()
                        .take(EXCERPT_CHARS)
                        .collect();
                    return Err(Failure::GaveUp(format!(
                        "gave up on {name}, which runs too long: over {} seconds for one input on {}\n  the input:\n    {}\n  \
                         = hint: look for a loop that does not end, or work that grows with the input in one invocation\n  \
                         = hint: `linden kernel check --timeout SECONDS` waits longer",
                        self.seconds,
                        gpu.adapter_name(),
                        input.trim_end(),
                    )));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            if self.is_aloud {
                progress.set_aloud(share)
            } else {
                progress.set(share)
            }
        }
        drop(progress);
        let finding = worker
            .join()
            .map_err(|_| Error::Invalid(format!("the check of {name} stopped unexpectedly")))?;
        gpu.probes().take_log().iter().for_each(tell);
        let finding = finding?;
        match finding.is_pass() {
            true => Ok(finding.report(&name, &gpu)),
            false => Err(Error::Invalid(finding.report(&name, &gpu)).into()),
        }
    }
}
