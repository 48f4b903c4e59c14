//! A compute file, compiled, and running the passes that it declares.

use std::sync::Mutex;

use super::inputs::Resource;
use super::layout::Layout;
use super::load::Load;
use super::lock::lock;
use super::recorder::PassContext;
use super::wgsl::{Module, Pass, Plan, Scratch};
use super::{Buffer, Gpu, Inputs, Recorder, Variant, shared_struct};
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

/// The pipelines of one WGSL file, with the scratch buffers that it asks for.
pub struct Kernel {
    label: String,
    module: Module,
    plan: Plan,
    /// The slots that it fills, or whose functions it calls.
    pub(super) variants: Vec<Variant>,
    entries: Vec<Entry>,
    /// One for each of the plan's, grown to the largest size asked for so far.
    scratch: Mutex<Vec<Buffer<u32>>>,
}

struct Entry {
    name: String,
    pipeline: wgpu::ComputePipeline,
    layout: Layout,
    workgroup_size: u32,
}

impl Kernel {
    /// `label` names the passes: `label.entry`.
    pub(super) fn new(gpu: &Gpu, label: &str, module: Module, plan: Plan) -> Result<Self> {
        let mut names: Vec<&String> = plan.passes.iter().flat_map(|pass| &pass.entries).collect();
        names.sort();
        names.dedup();
        let shader = module.compile(gpu)?;
        let entry = |name: &String| {
            let label = format!("{label}.{name}");
            let bindings = module.bindings(&[name])?;
            let workgroup_size = module.workgroup_size(name);
            module.attempt(gpu, |device| {
                let layout = Layout::new(device, &label, &bindings);
                let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                    label: Some(&label),
                    layout: Some(&layout.pipeline),
                    module: &shader,
                    entry_point: Some(name),
                    compilation_options: Default::default(),
                    cache: None,
                });
                Entry {
                    name: name.clone(),
                    pipeline,
                    layout,
                    workgroup_size,
                }
            })
        };
        let entries = names.into_iter().map(entry).collect::<Result<_>>()?;
        let scratch = plan
            .scratch
            .iter()
            .map(|s| Buffer::new(gpu, &format!("{label}.{}", s.name), 0));
        Ok(Self {
            label: label.to_owned(),
            variants: Vec::new(),
            entries,
            scratch: Mutex::new(scratch.collect::<Result<_>>()?),
            module,
            plan,
        })
    }

    pub fn module(&self) -> &Module {
        &self.module
    }

    /// Whether the file says `//@ handles ability`.
    pub fn handles(&self, ability: &str) -> bool {
        self.plan
            .abilities
            .iter()
            .any(|(known, _)| known == ability)
    }

    /// Whether any pass uses this binding or size, which a system can then skip making.
    pub fn needs(&self, name: &str) -> bool {
        self.plan.uses_size(name)
            || self
                .entries
                .iter()
                .any(|entry| self.module.uses(&entry.name, name))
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
}

impl Recorder<'_> {
    /// Records the kernel's passes in the order that its file declares.
    pub fn run(&mut self, kernel: &Kernel, inputs: &Inputs<'_>) -> Result<()> {
        let mut scratch = lock(&kernel.scratch);
        for (wanted, buffer) in kernel.plan.scratch.iter().zip(scratch.iter_mut()) {
            kernel.prepare(self, wanted, buffer, inputs)?;
        }
        let named = kernel.plan.scratch.iter().zip(scratch.iter());
        let inputs = named.fold(inputs.clone(), |all, (s, buffer)| {
            all.buffer(&s.name, buffer)
        });
        kernel
            .plan
            .passes
            .iter()
            .try_for_each(|pass| self.run_pass(kernel, pass, &inputs))
    }

    fn run_pass(&mut self, kernel: &Kernel, pass: &Pass, inputs: &Inputs<'_>) -> Result<()> {
        let rounds = match &pass.repeat {
            Some(repeat) => {
                repeat.at_most(MAX_ROUNDS, "rounds", |name| inputs.size_in(name, None))?
            }
            None => 1,
        };
        let count = |round: u32| {
            let size = |name: &str| inputs.size_in(name, Some(round.into()));
            pass.over
                .at_most(u64::from(u32::MAX / 2), "invocations", size)
        };
        let counts = (0..rounds).map(count).collect::<Result<Vec<u32>, _>>()?;
        let entry = |name: &String| kernel.entries.iter().find(|entry| entry.name == *name);
        let entries: Vec<&Entry> = pass.entries.iter().filter_map(entry).collect();
        let label = format!("{}.{}", kernel.label, pass.entries.join("+"));
        // A pass of many rounds is cut into as many as the limit of a submission calls for.
        let mut parts: Vec<(Load, Vec<Launch<'_>>)> = Vec::new();
        for (round, &count) in (0..).zip(&counts).filter(|&(_, &count)| count > 0) {
            for &entry in &entries {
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
                part.1.push(Launch {
                    entry,
                    count,
                    round,
                    rounds,
                    indirect: (pass.over.sole_size())
                        .and_then(|size| inputs.arguments(size, entry.workgroup_size)),
                });
            }
        }
        parts.into_iter().try_for_each(|(load, launches)| {
            self.note_variants(&kernel.variants);
            self.pass(&label, load, |encoder, query, mut context| {
                let mut compute = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
                    label: Some(&label),
                    timestamp_writes: query.and_then(|query| query.compute_pass_timestamp_writes()),
                });
                (launches.iter())
                    .try_for_each(|launch| launch.record(&mut compute, &mut context, inputs))
            })
        })
    }
}

/// One dispatch of one entry point.
struct Launch<'a> {
    entry: &'a Entry,
    count: u32,
    round: u32,
    rounds: u32,
    /// The buffer and the offset of its arguments, if a kernel has written them.
    indirect: Option<(&'a wgpu::Buffer, u64)>,
}

impl Launch<'_> {
    fn record(
        &self,
        compute: &mut wgpu::ComputePass<'_>,
        context: &mut PassContext<'_>,
        inputs: &Inputs<'_>,
    ) -> Result<()> {
        let Self {
            entry,
            count,
            round,
            rounds,
            indirect,
        } = *self;
        let limit = (context.gpu.device().limits()).max_compute_workgroups_per_dimension;
        let [x, y] = match indirect {
            Some(_) => [COUNTED_ROW, 0],
            None => fold(count.div_ceil(entry.workgroup_size), limit)?,
        };
        let dispatch = Dispatch {
            count,
            row: x * entry.workgroup_size,
            round,
            rounds,
        };
        let groups = (entry.layout).bind(context.gpu, context.uniforms, |name| match name {
            "dispatch" => Some(Resource::Constant(bytemuck::cast(dispatch))),
            _ => inputs.resource(name),
        })?;
        compute.set_pipeline(&entry.pipeline);
        for (index, group) in (0..).zip(&groups) {
            compute.set_bind_group(index, group, &[]);
        }
        match indirect {
            Some((arguments, offset)) => compute.dispatch_workgroups_indirect(arguments, offset),
            None => compute.dispatch_workgroups(x, y, 1),
        }
        context.work.dispatches += 1;
        Ok(())
    }
}

/// Lays `workgroups` out in rows of at most `limit`, wasting less than one a row.
pub(super) fn fold(workgroups: u32, limit: u32) -> Result<[u32; 2]> {
    let rows = workgroups.div_ceil(limit);
    if rows > limit {
        let workgroups = Grouped(workgroups.into());
        return Err(Error::Invalid(format!(
            "{workgroups} workgroups are too many for one dispatch"
        )));
    }
    Ok([workgroups.div_ceil(rows), rows])
}
