//! The steps that particles move in.

pub(crate) const STEPS_A_SECOND: f64 = 60.0;

pub(crate) fn steps(seconds: f64) -> u32 {
    (seconds * STEPS_A_SECOND).round() as u32
}

/// Which steps may be left out on the way to a moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pace {
    /// Only those with no particles.
    Every,
    /// Those that make no difference to the particles then, or to the hit count.
    Exact,
    /// All but the last lifetime.
    Live,
}
