//! Recording a frame's work, with every pass named, counted and timed.

use std::time::Duration;

use super::Gpu;
use super::invocations::Workgroups;
use super::load::Load;
use super::timer::Timer;
use super::uniforms::Uniforms;
use crate::Result;
use crate::platform::Instant;

/// How much a recorder has recorded.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    pub dispatches: u64,
    pub draw_calls: u64,
    /// The time that recording took, without any waiting for the device.
    pub cpu_ms: f64,
}

/// A command encoder that knows kernels and pipelines. It submits by itself whenever it holds as much
/// as [`Load::LIMIT`], and [`submit`](Self::submit) sends the rest.
pub struct Recorder<'a> {
    gpu: &'a Gpu,
    label: &'a str,
    encoder: wgpu::CommandEncoder,
    uniforms: Uniforms,
    timer: Option<&'a mut Timer>,
    /// What earlier encoders recorded.
    finished: Vec<wgpu::CommandBuffer>,
    /// What has been recorded since the last submission.
    load: Load,
    /// Whether the encoder is a caller's, which cannot be ended or submitted.
    is_borrowed: bool,
    group: Option<&'static str>,
    work: Work,
    started: Instant,
    stalled: Duration,
    pub(super) spoils_scratch: bool,
}

/// What the body of a pass works with.
pub(super) struct PassContext<'a> {
    pub gpu: &'a Gpu,
    pub uniforms: &'a mut Uniforms,
    pub work: &'a mut Work,
}

impl<'a> Recorder<'a> {
    pub fn new(gpu: &'a Gpu, label: &'a str) -> Self {
        Self {
            gpu,
            label,
            encoder: new_encoder(gpu, label),
            uniforms: Uniforms::default(),
            timer: None,
            finished: Vec::new(),
            load: Load::default(),
            is_borrowed: false,
            group: None,
            work: Work::default(),
            started: Instant::now(),
            stalled: Duration::ZERO,
            spoils_scratch: false,
        }
    }

    pub fn timed_by(self, timer: Option<&'a mut Timer>) -> Self {
        Self { timer, ..self }
    }

    /// Fills scratch buffers with rubbish, to show up a kernel that reads what it has not written.
    pub fn spoiling_scratch(self) -> Self {
        Self {
            spoils_scratch: true,
            ..self
        }
    }

    pub fn gpu(&self) -> &'a Gpu {
        self.gpu
    }

    pub fn encoder(&mut self) -> &mut wgpu::CommandEncoder {
        &mut self.encoder
    }

    /// Puts what `record` records in a named group, in RenderDoc and in the timings.
    ///
    /// Groups do not nest, and each ends its encoder. wgpu spreads a group over several Vulkan
    /// command buffers, and Mesa 22 crashes if one of those ends a group and then begins another.
    pub fn group(
        &mut self,
        name: &'static str,
        record: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        debug_assert_eq!(self.group, None);
        if self.is_borrowed {
            return record(self);
        }
        self.encoder.push_debug_group(name);
        self.group = Some(name);
        let recorded = record(self);
        self.group = None;
        self.encoder.pop_debug_group();
        recorded.and(self.finish_encoder())
    }

    pub fn clear<T: bytemuck::Pod>(&mut self, buffer: &super::Buffer<T>) {
        self.encoder.clear_buffer(buffer.raw(), 0, None);
    }

    /// Times the one pass that `record` begins and ends.
    pub(super) fn pass(
        &mut self,
        label: &str,
        load: Load,
        record: impl FnOnce(
            &mut wgpu::CommandEncoder,
            Option<&wgpu_profiler::GpuProfilerQuery>,
            PassContext<'_>,
        ) -> Result<()>,
    ) -> Result<()> {
        let alone = self
            .timer
            .as_ref()
            .is_some_and(|timer| timer.runs_passes_alone());
        if alone {
            self.run_now()?;
        } else if !self.is_borrowed && self.load.passes > 0 && !(self.load + load).is_within_limit()
        {
            self.stall(Self::flush)?;
        }
        self.load = self.load + load;
        let path = || {
            self.group
                .map_or(label.to_owned(), |group| format!("{group}/{label}"))
        };
        let query = self
            .timer
            .as_mut()
            .map(|timer| timer.begin(path(), &mut self.encoder));
        let context = PassContext {
            gpu: self.gpu,
            uniforms: &mut self.uniforms,
            work: &mut self.work,
        };
        let mut recorded = record(&mut self.encoder, query.as_ref(), context);
        if alone {
            recorded = recorded.and_then(|()| self.run_now());
        }
        if let (Some(timer), Some(query)) = (&mut self.timer, query) {
            timer.end(query, &mut self.encoder);
        }
        recorded
    }

    fn finish_encoder(&mut self) -> Result<()> {
        let mut encoder = std::mem::replace(&mut self.encoder, new_encoder(self.gpu, self.label));
        if let Some(group) = self.group {
            encoder.pop_debug_group();
            self.encoder.push_debug_group(group);
        }
        self.finished
            .push(self.gpu.attempt_in_frame(|_| encoder.finish())?);
        Ok(())
    }

    /// Submits what is recorded so far, and carries on.
    fn flush(&mut self) -> Result<()> {
        self.finish_encoder()?;
        // A write lands ahead of the next submission, which may begin in the middle of a kernel.
        self.spoils_scratch = false;
        let load = std::mem::take(&mut self.load);
        self.gpu.tracker().count_submission(load);
        self.gpu.attempt_in_frame(|_| {
            let free = self.uniforms.upload_so_far(self.gpu.uniforms());
            self.gpu.submit(self.finished.drain(..));
            free.into_iter().for_each(|free| free());
        })
    }

    fn run_now(&mut self) -> Result<()> {
        self.stall(|recorder| recorder.flush().and_then(|()| recorder.gpu.wait()))
    }

    /// Leaves the time that `work` takes out of the CPU time.
    fn stall(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let started = Instant::now();
        let outcome = work(self);
        self.stalled += started.elapsed();
        outcome
    }

    /// Tells the timer, if there is one, of a dispatch in the next pass, by a kernel that runs these variants.
    pub(super) fn note_dispatch(
        &mut self,
        workgroups: Workgroups<'_>,
        size: u32,
        variants: &[super::Variant],
    ) {
        if let Some(timer) = &mut self.timer {
            timer.variants.extend(variants.iter().cloned());
            let slot = variants.last().map(|variant| variant.slot);
            timer
                .counter
                .note(&mut self.encoder, workgroups, size, slot);
        }
    }

    /// The query that is to count the next raster pass's fragments, if the timer has any.
    pub(super) fn fragment_query(&mut self) -> Option<(wgpu::QuerySet, u32)> {
        self.timer.as_mut()?.fragments.as_mut()?.next_query()
    }

    /// Whether the timer asks for a raster pass for each system.
    pub fn splits_draws(&self) -> bool {
        self.timer.as_ref().is_some_and(|timer| timer.splits_draws)
    }

    /// Submits what is recorded so far, and puts what `record` records into a caller's encoder, untimed.
    pub fn finish_in(
        mut self,
        encoder: &mut wgpu::CommandEncoder,
        record: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Work> {
        self.stall(Self::flush)?;
        (self.is_borrowed, self.timer) = (true, None);
        std::mem::swap(&mut self.encoder, encoder);
        let recorded = self.gpu.attempt_in_frame(|_| record(&mut self));
        std::mem::swap(&mut self.encoder, encoder);
        encoder.on_submitted_work_done(self.uniforms.upload(self.gpu.uniforms()));
        self.work.cpu_ms = self.cpu_ms();
        recorded?.map(|()| self.work)
    }

    fn cpu_ms(&self) -> f64 {
        (self.started.elapsed() - self.stalled).as_secs_f64() * 1e3
    }

    pub fn submit(mut self) -> Result<Work> {
        // A software adapter starts on the work inside `submit`, which is no CPU time of ours.
        self.work.cpu_ms = self.cpu_ms();
        if let Some(timer) = &mut self.timer {
            timer.resolve(&mut self.encoder)?;
        }
        self.flush()?;
        self.uniforms.upload(self.gpu.uniforms())();
        if let Some(timer) = &mut self.timer {
            timer.end_frame();
        }
        Ok(self.work)
    }
}

fn new_encoder(gpu: &Gpu, label: &str) -> wgpu::CommandEncoder {
    let label = Some(label);
    gpu.device()
        .create_command_encoder(&wgpu::CommandEncoderDescriptor { label })
}
