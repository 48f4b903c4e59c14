//! Running a variant on many inputs, and shrinking the first one that it gets wrong.

use std::fmt;
use std::time::Duration;

use crate::platform::Instant;
use crate::{Gpu, Result};

/// Shrinking stops after this long, with the smallest input found by then.
const SHRINK_TIME: Duration = Duration::from_secs(15);

/// Is told, before each input is judged, the share of the check that is done and that input. An error ends the check.
pub type Monitor<'a> = &'a dyn Fn(f64, &dyn fmt::Display) -> Result<()>;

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

impl Mismatch {
    pub fn new(
        element: impl fmt::Display,
        expected: impl fmt::Display,
        found: impl fmt::Display,
    ) -> Self {
        Self {
            element: element.to_string(),
            expected: expected.to_string(),
            found: found.to_string(),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Finding {
    Passed { cases: usize },
    Failed { mismatch: Mismatch, input: String },
}

pub fn run(check: &impl Check, progress: Monitor<'_>) -> Result<Finding> {
    let cases = check.cases();
    let count = cases.len();
    for (done, case) in cases.into_iter().enumerate() {
        progress(done as f64 / count as f64, &case)?;
        if let Some(mismatch) = check.judge(&case)? {
            return shrink(check, case, mismatch, progress);
        }
    }
    Ok(Finding::Passed { cases: count })
}

fn shrink<C: Check>(
    check: &C,
    mut case: C::Case,
    mut mismatch: Mismatch,
    progress: Monitor<'_>,
) -> Result<Finding> {
    let started = Instant::now();
    'smaller: loop {
        for candidate in check.simpler(&case) {
            if started.elapsed() > SHRINK_TIME {
                break;
            }
            progress(1.0, &candidate)?;
            if let Some(found) = check.judge(&candidate)? {
                (case, mismatch) = (candidate, found);
                continue 'smaller;
            }
        }
        let input = case.to_string();
        return Ok(Finding::Failed { mismatch, input });
    }
}

impl Finding {
    pub fn is_pass(&self) -> bool {
        matches!(self, Self::Passed { .. })
    }

    /// What is said of the variant `name`.
    pub fn report(&self, name: &str, gpu: &Gpu) -> String {
        match self.is_pass() {
            true => format!("{name} {self} on {}", gpu.adapter_name()),
            false => format!("{name} {self}"),
        }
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
