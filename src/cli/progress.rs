//! Progress on standard error: a bar on a terminal, and elsewhere a line now and then.

use std::cell::Cell;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::outcome::tell;

const STEPS: f64 = 1000.0;
const LINE_INTERVAL: Duration = Duration::from_secs(5);

/// Cleared when dropped.
pub struct Progress {
    bar: ProgressBar,
    last_line: Cell<Instant>,
}

impl Progress {
    pub fn new(label: String) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {elapsed}");
        let bar = ProgressBar::new(STEPS as u64).with_finish(ProgressFinish::AndClear);
        let bar = bar
            .with_style(style.unwrap_or(ProgressStyle::default_bar()))
            .with_message(label);
        bar.tick();
        Self {
            bar,
            last_line: Instant::now().into(),
        }
    }

    pub fn set(&self, share: f64) {
        self.bar.set_position((share * STEPS) as u64);
    }

    /// The same, for work that can stall, and so must show in a log too.
    pub fn set_aloud(&self, share: f64) {
        self.set(share);
        if self.bar.is_hidden() && self.last_line.get().elapsed() >= LINE_INTERVAL {
            self.last_line.set(Instant::now());
            tell(format_args!(
                "{}: {:.0}%",
                self.bar.message(),
                share * 100.0
            ));
        }
    }
}
