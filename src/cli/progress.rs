//! A progress bar on standard error. It shows only on a terminal.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const STEPS: f64 = 1000.0;

/// Cleared when dropped.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(label: String) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%");
        let bar = ProgressBar::new(STEPS as u64).with_finish(ProgressFinish::AndClear);
        let bar = bar
            .with_style(style.unwrap_or(ProgressStyle::default_bar()))
            .with_message(label);
        bar.tick();
        Self(bar)
    }

    pub fn set(&self, share: f64) {
        self.0.set_position((share * STEPS) as u64);
    }
}
