//! Runs as a Chrome trace, for chrome://tracing or Perfetto.

use std::path::Path;

use serde_json::{Value, json};

use super::measure::Sample;
use crate::Result;
use crate::output::write_whole;
use crate::platform::Instant;

const CPU: u32 = 1;
const GPU: u32 = 2;

pub struct Trace {
    epoch: Instant,
    events: Vec<Value>,
}

impl Trace {
    pub fn new() -> Self {
        let track = |(tid, name): (u32, &str)| json!({"ph": "M", "name": "thread_name", "pid": 1, "tid": tid, "args": {"name": name}});
        Self {
            epoch: Instant::now(),
            events: [(CPU, "CPU"), (GPU, "GPU")].map(track).into(),
        }
    }

    /// The device's clock has an origin of its own, so a run's passes are placed to end with the run.
    pub fn add(&mut self, name: &str, samples: &[Sample]) {
        for sample in samples {
            let start_ms = sample.started.duration_since(self.epoch).as_secs_f64() * 1e3;
            self.span(CPU, name, start_ms, sample.wall_ms);
            self.span(CPU, "encode", start_ms, sample.cpu_ms);
            let last = sample
                .passes
                .iter()
                .map(|pass| pass.seconds.end)
                .fold(f64::MIN, f64::max);
            for pass in &sample.passes {
                let before_end_ms = (last - pass.seconds.start) * 1e3;
                self.span(
                    GPU,
                    &pass.name,
                    start_ms + sample.wall_ms - before_end_ms,
                    pass.ms(),
                );
            }
        }
    }

    fn span(&mut self, tid: u32, name: &str, start_ms: f64, ms: f64) {
        let (ts, dur) = (start_ms * 1e3, ms * 1e3);
        self.events
            .push(json!({"ph": "X", "name": name, "pid": 1, "tid": tid, "ts": ts, "dur": dur}));
    }

    pub fn save(self, path: &Path) -> Result<()> {
        let trace = json!({"displayTimeUnit": "ms", "traceEvents": self.events});
        write_whole(path, |file| Ok(writeln!(file, "{trace}")?))
    }
}
