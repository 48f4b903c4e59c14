//! What each slot gives to `kernel check` and to `bench`.

use crate::bench::Job;
use crate::bench::check::{Finding, Monitor};
use crate::gpu::Slot;
use crate::{Gpu, Result};

/// Checks a variant or a file.
type CheckFn = fn(&Gpu, &str, Monitor<'_>) -> Result<Finding>;

/// For each side, the device with its parameters, and its variant.
pub type Sides<'a> = [(Gpu, &'a str)];

pub struct Bench {
    pub slot: &'static Slot,
    /// What passing means.
    pub promise: &'static str,
    pub check: CheckFn,
    pub unit: &'static str,
    /// Each workload's name, and the input that `job` makes it from.
    pub inputs: &'static [(&'static str, &'static str)],
    /// Prepares an input for each side.
    pub job: fn(&Gpu, &str, &Sides<'_>) -> Result<Job>,
}

/// The grammar of the `bush` workloads, at a number of generations.
macro_rules! bush {
    ($generations:literal) => {
        concat!(
            "n: ",
            $generations,
            ", angle: 22.5\naxiom: X\nX -> F-[[X]+X]+F[+FX]-X\nF -> FF"
        )
    };
}
pub(super) use bush;
