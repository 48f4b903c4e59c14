//! How long each pass takes on the device.

use std::collections::BTreeSet;
use std::ops::Range;

use wgpu_profiler::{GpuProfiler, GpuProfilerQuery, GpuProfilerSettings};

use super::invocations::InvocationCounter;
use super::{FragmentCounter, Gpu, Variant};
use crate::platform::Instant;
use crate::{Error, Result};

/// One pass of a frame.
#[derive(Clone, Debug)]
pub struct PassTime {
    /// Its groups and its label, joined with `/`.
    pub name: String,
    /// When it ran, in seconds from an arbitrary start.
    pub seconds: Range<f64>,
    /// For a compute pass: all that it launched, in whole workgroups; and the slot whose variant it ran.
    pub invocations: Option<u64>,
    pub slot: Option<&'static str>,
}

/// All of a frame's passes of one name. A kernel runs once for each page, view or emitter.
#[derive(Clone, Debug)]
pub struct PassTotal {
    pub name: String,
    pub ms: f64,
    pub invocations: Option<u64>,
    pub slot: Option<&'static str>,
}

impl PassTime {
    pub fn ms(&self) -> f64 {
        (self.seconds.end - self.seconds.start).max(0.0) * 1e3
    }

    pub(super) fn new(name: String, seconds: Range<f64>) -> Self {
        Self {
            name,
            seconds,
            invocations: None,
            slot: None,
        }
    }

    /// In the order of first appearance.
    pub fn totals(passes: &[Self]) -> Vec<PassTotal> {
        let mut totals: Vec<PassTotal> = Vec::new();
        for pass in passes {
            match totals.iter_mut().find(|total| total.name == pass.name) {
                Some(total) => {
                    total.ms += pass.ms();
                    total.invocations = [total.invocations, pass.invocations].into_iter().sum();
                }
                None => totals.push(PassTotal {
                    name: pass.name.clone(),
                    ms: pass.ms(),
                    invocations: pass.invocations,
                    slot: pass.slot,
                }),
            }
        }
        totals
    }
}

/// Times the passes of the recorders that it is lent to.
///
/// It uses timestamp queries, and falls back to the wall clock where they are missing or wrong: each
/// pass is then submitted alone and waited for. That stalls the frame, and adds the cost of a
/// submission to every pass. Some or all timestamps read zero on some Metal devices (wgpu #9414). Mesa's software driver
/// takes them on a thread that a running kernel keeps waiting, so a 3 ms pass often reads as 0.06.
/// `LINDEN_TIMING=timestamps` or `wall` overrides the choice.
pub struct Timer {
    profiler: GpuProfiler,
    wall_clock: Option<WallClock>,
    /// The variants that have run in timed passes.
    pub variants: BTreeSet<Variant>,
    /// Whether each system is to draw in a pass of its own. That makes the frame longer, most of all on a tiled GPU.
    pub splits_draws: bool,
    /// If it is given one, that counts the fragments of each frame.
    pub fragments: Option<FragmentCounter>,
    pub(super) counter: InvocationCounter,
}

struct WallClock {
    epoch: Instant,
    recording: Vec<PassTime>,
    finished: Option<Vec<PassTime>>,
}

impl Timer {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let settings = GpuProfilerSettings {
            enable_debug_groups: false,
            ..Default::default()
        };
        let profiler = GpuProfiler::new(gpu.device(), settings);
        let mut timer = Self {
            profiler: profiler.map_err(|error| Error::Gpu(error.to_string()))?,
            wall_clock: None,
            variants: BTreeSet::new(),
            splits_draws: false,
            fragments: None,
            counter: InvocationCounter::new(gpu)?,
        };
        let is_trusted =
            std::env::var("LINDEN_TIMING").map_or(!gpu.is_software(), |choice| choice != "wall");
        timer.use_timestamps(
            is_trusted
                && gpu
                    .device()
                    .features()
                    .contains(wgpu::Features::TIMESTAMP_QUERY),
        );
        Ok(timer)
    }

    pub(super) fn use_timestamps(&mut self, uses: bool) {
        self.wall_clock = (!uses).then(|| WallClock {
            epoch: Instant::now(),
            recording: Vec::new(),
            finished: None,
        });
    }

    pub fn runs_passes_alone(&self) -> bool {
        self.wall_clock.is_some()
    }

    pub fn method(&self) -> &'static str {
        match self.wall_clock {
            Some(_) => "the wall clock around each pass",
            None => "GPU timestamps",
        }
    }

    /// Runs `frame`, waits for it, and returns its passes. If its timestamps prove wrong, it is run again
    /// under the wall clock.
    pub fn measure<T>(
        &mut self,
        gpu: &Gpu,
        mut frame: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<(T, Vec<PassTime>)> {
        loop {
            let (method, made) = (self.method(), frame(self)?);
            gpu.wait()?;
            let passes = self.finished(gpu).unwrap_or_default();
            if method == self.method() {
                return Ok((made, passes));
            }
        }
    }

    /// The passes of the newest frame that has finished since the last call. Never waits.
    pub fn finished(&mut self, gpu: &Gpu) -> Option<Vec<PassTime>> {
        let period = gpu.queue().get_timestamp_period();
        let frame = std::iter::from_fn(|| self.profiler.process_finished_frame(period)).last();
        let mut passes = match &mut self.wall_clock {
            Some(clock) => clock.finished.take()?,
            None => {
                let timed = frame?
                    .into_iter()
                    .filter_map(|query| Some(PassTime::new(query.label, query.time?)));
                self.accept(timed.collect())?
            }
        };
        // In a running viewer the counts can be of another frame than the times.
        let counts = self
            .counter
            .finished()
            .filter(|counts| counts.len() == passes.len());
        for (pass, launched) in passes.iter_mut().zip(counts.into_iter().flatten()) {
            (pass.invocations, pass.slot) = launched;
        }
        Some(passes)
    }

    /// Gives up on timestamps if any pass lacks one or ends before it starts. One such pass would count as
    /// nothing, or as the time since the device was switched on.
    pub(super) fn accept(&mut self, passes: Vec<PassTime>) -> Option<Vec<PassTime>> {
        let is_sound =
            |pass: &PassTime| 0.0 < pass.seconds.start && pass.seconds.start <= pass.seconds.end;
        if passes.iter().all(is_sound) {
            return Some(passes);
        }
        self.use_timestamps(false);
        None
    }

    pub(super) fn begin(
        &mut self,
        name: String,
        encoder: &mut wgpu::CommandEncoder,
    ) -> GpuProfilerQuery {
        if let Some(clock) = &mut self.wall_clock {
            let now = clock.epoch.elapsed().as_secs_f64();
            clock.recording.push(PassTime::new(name.clone(), now..now));
        }
        self.counter.begin_pass();
        self.profiler.begin_pass_query(name, encoder)
    }

    pub(super) fn end(&mut self, query: GpuProfilerQuery, encoder: &mut wgpu::CommandEncoder) {
        if let Some(clock) = &mut self.wall_clock
            && let Some(pass) = clock.recording.last_mut()
        {
            pass.seconds.end = clock.epoch.elapsed().as_secs_f64();
        }
        self.profiler.end_query(encoder, query);
    }

    pub(super) fn resolve(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<()> {
        self.profiler.resolve_queries(encoder);
        self.fragments
            .iter_mut()
            .for_each(|own| own.end_frame(encoder));
        self.counter.end_frame(encoder)
    }

    pub(super) fn end_frame(&mut self) {
        if let Some(clock) = &mut self.wall_clock {
            clock.finished = Some(std::mem::take(&mut clock.recording));
        }
        // This fails only for a query left open or unresolved, and the recorder leaves none.
        let ended = self.profiler.end_frame();
        debug_assert!(ended.is_ok(), "{ended:?}");
    }
}
