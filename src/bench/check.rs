//! Running a variant on many inputs, and shrinking the first one that it gets wrong.

use std::fmt;
use std::time::{Duration, Instant};

use crate::Result;

/// Shrinking stops after this long, with the smallest input found by then.
const SHRINK_TIME: Duration = Duration::from_secs(15);

/// A slot's inputs, and its judge.
pub trait Check {
    type Case: fmt::Display;

    /// Seeded inputs and edge sizes, small ones first.
    fn cases(&self) -> Vec<Self::Case>;

    /// Runs the variant. Its outputs must be spoiled first, so that stale ones cannot pass.
    fn judge(&self, case: &Self::Case) -> Result<Option<Mismatch>>;

    /// Inputs that are a little smaller or plainer, the boldest first.
    fn simpler(&self, case: &Self::Case) -> Vec<Self::Case>;
}

/// The first element that is wrong.
#[derive(Clone, Debug)]
pub struct Mismatch {
    pub element: String,
    pub expected: String,
    pub found: String,
}

#[derive(Clone, Debug)]
pub enum Finding {
    Passed { cases: usize },
    Failed { mismatch: Mismatch, input: String },
}

pub fn run(check: &impl Check, progress: &dyn Fn(f64)) -> Result<Finding> {
    let cases = check.cases();
    let count = cases.len();
    for (done, case) in cases.into_iter().enumerate() {
        progress(done as f64 / count as f64);
        if let Some(mismatch) = check.judge(&case)? {
            return shrink(check, case, mismatch);
        }
    }
    Ok(Finding::Passed { cases: count })
}

fn shrink<C: Check>(check: &C, mut case: C::Case, mut mismatch: Mismatch) -> Result<Finding> {
    let started = Instant::now();
    'smaller: loop {
        for candidate in check.simpler(&case) {
            if started.elapsed() > SHRINK_TIME {
                break;
            }
            if let Some(found) = check.judge(&candidate)? {
                (case, mismatch) = (candidate, found);
                continue 'smaller;
            }
        }
        let input = case.to_string();
        return Ok(Finding::Failed { mismatch, input });
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Passed { cases } => write!(f, "passed all {cases} cases"),
            Self::Failed { mismatch, input } => {
                writeln!(f, "is wrong")?;
                writeln!(f, "  first difference: {}", mismatch.element)?;
                writeln!(f, "    expected: {}", mismatch.expected)?;
                writeln!(f, "    found:    {}", mismatch.found)?;
                write!(f, "  smallest failing input found:")?;
                input.lines().try_for_each(|line| write!(f, "\n    {line}"))
            }
        }
    }
}
