//! Running the passes that a kernel declares.

use super::inputs::Resource;
use super::invocations::Workgroups;
use super::kernel::Entry;
use super::load::Load;
use super::recorder::PassContext;
use super::wgsl::{Extent, LOG_BUFFER, Pass, Scratch};
use super::{Buffer, Gpu, Inputs, Kernel, Recorder, shared_struct};
use crate::platform::tasks::lock;
use crate::source::Grouped;
use crate::{Error, Result};

/// The most rounds that a pass may repeat.
const MAX_ROUNDS: u64 = 1 << 16;
/// The workgroups in a row of an indirect dispatch, as in `shared/counted.wgsl`.
const COUNTED_ROW: u32 = 65_535;

shared_struct! {
    /// What every pass is told about its own dispatch.
    pub(super) struct Dispatch {
        count: u32,
        row: u32,
        round: u32,
        rounds: u32,
    }
}

impl Kernel {
    /// Submits what `record` records. A submission can end between two of this kernel's passes, so other threads that
    /// share it wait meanwhile, and leave its scratch buffers alone.
    pub fn submit_alone(
        &self,
        gpu: &Gpu,
        record: impl FnOnce(&mut Recorder<'_>) -> Result<()>,
    ) -> Result<()> {
        let _turn = lock(&self.turn);
        let mut recorder = Recorder::new(gpu, &self.label);
        record(&mut recorder)?;
        recorder.submit().map(drop)
    }

    fn prepare(
        &self,
        recorder: &mut Recorder<'_>,
        wanted: &Scratch,
        buffer: &mut Buffer<u32>,
        inputs: &Inputs<'_>,
    ) -> Result<()> {
        let elements = wanted.len.evaluate(|name| inputs.size_in(name, None))?;
        let words = elements
            .max(1)
            .saturating_mul(wanted.stride)
            .saturating_add(wanted.head)
            .div_ceil(4);
        if words > buffer.len() as u64 {
            let label = format!("{}.{}", self.label, wanted.name);
            let grown = Buffer::new(
                recorder.gpu(),
                &label,
                words.try_into().unwrap_or(usize::MAX),
            );
            *buffer = grown.map_err(|error| wanted.len.blame(error))?;
        } else if wanted.zeroed {
            recorder.clear(buffer);
        }
        if recorder.spoils_scratch && !wanted.zeroed {
            buffer.write(recorder.gpu(), 0, &vec![f32::NAN.to_bits(); words as usize]);
        }
        Ok(())
    }

    /// What follows the [`Dispatch`] in its uniform.
    fn param_values(&self) -> Result<Vec<f32>> {
        let mut params = self
            .parameters
            .iter()
            .filter(|own| !own.is_override())
            .peekable();
        let given = params
            .peek()
            .map(|_| self.gpu.parameters().values())
            .unwrap_or_default();
        params
            .map(|own| Ok(own.value(&given)?.unwrap_or_default() as f32))
            .collect()
    }

    fn note_buffers(&self, inputs: &Inputs<'_>) {
        for (name, layout) in self.records() {
            if let Some(Resource::Buffer(buffer)) = inputs.resource(name) {
                self.gpu
                    .probes()
                    .note(format!("{}.{name}", self.label), layout, buffer);
            }
        }
    }
}

impl Recorder<'_> {
    /// Records the kernel's passes in the order that its file declares.
    pub fn run(&mut self, kernel: &Kernel, inputs: &Inputs<'_>) -> Result<()> {
        let mut scratch = lock(&kernel.scratch);
        let inputs =
            (kernel.sizes.iter()).fold(inputs.clone(), |all, (name, size)| all.size(name, *size));
        let inputs = kernel
            .log
            .iter()
            .fold(inputs, |all, log| all.buffer(LOG_BUFFER, log));
        for (wanted, buffer) in kernel.plan.scratch.iter().zip(scratch.iter_mut()) {
            kernel.prepare(self, wanted, buffer, &inputs)?;
        }
        let named = kernel.plan.scratch.iter().zip(scratch.iter());
        let inputs = named.fold(inputs, |all, (s, buffer)| all.buffer(&s.name, buffer));
        if kernel.gpu.probes().is_watching() {
            kernel.note_buffers(&inputs);
        }
        let params = kernel.param_values()?;
        (kernel.plan.passes.iter())
            .try_for_each(|pass| self.run_pass(kernel, pass, &inputs, &params))
    }

    fn run_pass(
        &mut self,
        kernel: &Kernel,
        pass: &Pass,
        inputs: &Inputs<'_>,
        params: &[f32],
    ) -> Result<()> {
        let limit = self
            .gpu()
            .device()
            .limits()
            .max_compute_workgroups_per_dimension;
        let rounds = match &pass.repeat {
            Some(repeat) => {
                repeat.at_most(MAX_ROUNDS, "rounds", |name| inputs.size_in(name, None))?
            }
            None => 1,
        };
        let entry = |name: &String| kernel.entries.iter().find(|entry| entry.name == *name);
        let entries: Vec<(&Entry, &Extent)> = (pass.stages.iter())
            .filter_map(|stage| Some((entry(&stage.entry)?, &stage.over)))
            .collect();
        let names: Vec<&str> = entries.iter().map(|(entry, _)| &*entry.name).collect();
        let label = format!("{}.{}", kernel.label, names.join("+"));
        // A pass of many rounds is cut into as many as the limit of a submission calls for.
        let mut parts: Vec<(Load, Vec<Launch<'_>>)> = Vec::new();
        for round in 0..rounds {
            for &(entry, over) in &entries {
                let size = |name: &str| inputs.size_in(name, Some(round.into()));
                let count = over.at_most(u64::from(u32::MAX / 2), "invocations", size)?;
                if count == 0 {
                    continue;
                }
                let load = Load {
                    passes: 0,
                    dispatches: 1,
                    invocations: count.into(),
                };
                let part = match parts.last_mut() {
                    Some(part) if (part.0 + load).is_within_limit() => part,
                    _ => parts.push_mut((Load::PASS, Vec::new())),
                };
                part.0 = part.0 + load;
                let size = entry.workgroup_size;
                let (workgroups, across) = match over
                    .sole_size()
                    .and_then(|name| inputs.arguments(name, size))
                {
                    Some((arguments, offset)) => {
                        (Workgroups::Indirect(arguments, offset), COUNTED_ROW)
                    }
                    None => fold(count.div_ceil(size), limit)
                        .map(|[x, y]| (Workgroups::Direct([x, y]), x))?,
                };
                let dispatch = Dispatch {
                    count,
                    row: across * size,
                    round,
                    rounds,
                };
                part.1.push(Launch {
                    entry,
                    dispatch,
                    workgroups,
                });
            }
        }
        for (load, launches) in parts {
            for launch in &launches {
                self.note_dispatch(
                    launch.workgroups,
                    launch.entry.workgroup_size,
                    &kernel.variants,
                );
            }
            self.pass(&label, load, |encoder, query, mut context| {
                let mut compute = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
                    label: Some(&label),
                    timestamp_writes: query.and_then(|query| query.compute_pass_timestamp_writes()),
                });
                (launches.iter()).try_for_each(|launch| {
                    launch.record(&mut compute, &mut context, inputs, params)
                })
            })?;
            if let Some(log) = kernel
                .log
                .as_ref()
                .filter(|_| entries.iter().any(|(entry, _)| entry.logs()))
            {
                self.collect_log(&label, log, kernel.gpu.probes())?;
            }
        }
        Ok(())
    }
}

/// One dispatch of one entry point.
struct Launch<'a> {
    entry: &'a Entry,
    dispatch: Dispatch,
    workgroups: Workgroups<'a>,
}

impl Launch<'_> {
    fn record(
        &self,
        compute: &mut wgpu::ComputePass<'_>,
        context: &mut PassContext<'_>,
        inputs: &Inputs<'_>,
        params: &[f32],
    ) -> Result<()> {
        let mut with_params = [
            bytemuck::bytes_of(&self.dispatch),
            bytemuck::cast_slice(params),
        ]
        .concat();
        with_params.resize(with_params.len().next_multiple_of(size_of::<Dispatch>()), 0);
        let groups =
            (self.entry.layout).bind(context.gpu, context.uniforms, |name| match name {
                "dispatch" if params.is_empty() => {
                    Some(Resource::Constant(bytemuck::cast(self.dispatch)))
                }
                "dispatch" => Some(Resource::Uniform(&with_params)),
                _ => inputs.resource(name),
            })?;
        compute.set_pipeline(&self.entry.pipeline);
        for (index, group) in (0..).zip(&groups) {
            compute.set_bind_group(index, group, &[]);
        }
        match self.workgroups {
            Workgroups::Indirect(arguments, offset) => {
                compute.dispatch_workgroups_indirect(arguments, offset)
            }
            Workgroups::Direct([x, y]) => compute.dispatch_workgroups(x, y, 1),
        }
        context.work.dispatches += 1;
        Ok(())
    }
}

/// Lays `workgroups` out in rows of at most `limit`, wasting less than one a row.
fn fold(workgroups: u32, limit: u32) -> Result<[u32; 2]> {
    let rows = workgroups.div_ceil(limit);
    if rows > limit {
        let workgroups = Grouped(workgroups.into());
        return Err(Error::Invalid(format!(
            "{workgroups} workgroups are too many for one dispatch"
        )));
    }
    Ok([workgroups.div_ceil(rows), rows])
}
