//! A compute file, compiled.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

use super::layout::Layout;
use super::log::Log;
use super::wgsl::{self, LOG_BUFFER, Module, Parameter, Plan, RecordLayout};
use super::{Buffer, Gpu, Variant};
use crate::Result;
use crate::platform::tasks::lock;

/// The pipelines of one WGSL file, with the scratch buffers that it asks for.
pub struct Kernel {
    /// What it was compiled on, which has the values of its params.
    pub(super) gpu: Gpu,
    pub(super) label: String,
    module: Module,
    pub(super) plan: Plan,
    /// The slots that it fills, or whose functions it calls.
    pub(super) variants: Vec<Variant>,
    pub(super) entries: Vec<Entry>,
    pub(super) parameters: Arc<[Parameter]>,
    /// The overrides that are whole numbers, which its counts can use.
    pub(super) sizes: Vec<(String, usize)>,
    /// One for each of the plan's, grown to the largest size asked for so far.
    pub(super) scratch: Mutex<Vec<Buffer<u32>>>,
    /// Held by whoever is between the first of its passes and their submission.
    pub(super) turn: Mutex<()>,
    pub(super) log: Option<Buffer<Log>>,
    records: OnceLock<BTreeMap<String, Arc<RecordLayout>>>,
}

pub(super) struct Entry {
    pub name: String,
    pub pipeline: wgpu::ComputePipeline,
    pub layout: Layout,
    pub workgroup_size: u32,
    /// The storage buffers that it uses.
    pub buffers: Vec<String>,
}

impl Kernel {
    /// The module's own parameters are those of `slot`, and `label` names the passes: `label.entry`. `fixed` has the
    /// engine's values for any overrides.
    pub(super) fn new(
        gpu: &Gpu,
        [slot, label]: [&str; 2],
        module: Module,
        plan: Plan,
        fixed: &[(&str, u32)],
    ) -> Result<Self> {
        let (parameters, given) = (module.parameters(slot), gpu.parameters().values());
        let mut values = wgsl::constants(&parameters, &given)?;
        let fixed = fixed.iter().filter(|(name, _)| module.has_override(name));
        values.extend(fixed.map(|&(name, value)| (name.to_owned(), value.into())));
        let constants: Vec<(&str, f64)> = values
            .iter()
            .map(|(name, value)| (&**name, *value))
            .collect();
        let entry = |(name, workgroup_size): (String, u32)| {
            let label = format!("{label}.{name}");
            let bindings = module.bindings(&[&name])?;
            let shader = module.compile(gpu, &name, &bindings, &values)?;
            let buffers = bindings.iter().filter(|binding| binding.is_storage());
            module.attempt(gpu, |device| {
                let layout = Layout::new(device, &label, &bindings);
                let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                    label: Some(&label),
                    layout: Some(&layout.pipeline),
                    module: &shader,
                    entry_point: Some(&name),
                    compilation_options: wgpu::PipelineCompilationOptions {
                        constants: &constants,
                        ..Default::default()
                    },
                    cache: None,
                });
                Entry {
                    name,
                    pipeline,
                    layout,
                    workgroup_size,
                    buffers: buffers.map(|binding| binding.name.clone()).collect(),
                }
            })
        };
        let mut entries = module.workgroup_sizes(&values)?;
        entries.retain(|name, _| plan.runs(name));
        let entries: Vec<Entry> = entries.into_iter().map(entry).collect::<Result<_>>()?;
        let scratch = plan
            .scratch
            .iter()
            .map(|own| Buffer::new(gpu, &format!("{label}.{}", own.name), 0));
        let sizes = (parameters.iter().filter(|own| own.is_whole()))
            .filter_map(|own| Some((own.name.clone(), own.value(&given).ok()?? as usize)));
        Ok(Self {
            gpu: gpu.clone(),
            label: label.to_owned(),
            variants: Vec::new(),
            log: entries
                .iter()
                .any(Entry::logs)
                .then(|| Buffer::new(gpu, "log", 1))
                .transpose()?,
            entries,
            sizes: sizes.collect(),
            parameters: gpu.parameters().declare(parameters),
            scratch: Mutex::new(scratch.collect::<Result<_>>()?),
            turn: Mutex::default(),
            records: OnceLock::new(),
            module,
            plan,
        })
    }

    pub fn module(&self) -> &Module {
        &self.module
    }

    /// What its scratch buffers take just now.
    pub fn scratch_bytes(&self) -> u64 {
        lock(&self.scratch).iter().map(|own| own.raw().size()).sum()
    }

    /// Whether the file says `//@ handles ability`.
    pub fn handles(&self, ability: &str) -> bool {
        self.plan
            .abilities
            .iter()
            .any(|(known, _)| known == ability)
    }

    /// Whether it means to give other results than its slot's twin.
    pub fn deviates(&self) -> bool {
        self.module.says("deviates").is_some() || self.interacts()
    }

    /// Whether its particles depend on each other.
    pub fn interacts(&self) -> bool {
        self.module.says("interacts").is_some()
    }

    /// Whether any pass uses this binding or size, which a system can then skip making.
    pub fn needs(&self, name: &str) -> bool {
        self.plan.uses_size(name)
            || self
                .entries
                .iter()
                .any(|entry| self.module.uses(&entry.name, name))
    }

    /// How to decode each storage buffer that it uses.
    pub(super) fn records(&self) -> &BTreeMap<String, Arc<RecordLayout>> {
        self.records.get_or_init(|| {
            let names = self
                .entries
                .iter()
                .flat_map(|entry| &entry.buffers)
                .filter(|name| *name != LOG_BUFFER);
            names
                .filter_map(|name| Some((name.clone(), self.module.record_layout(name)?.into())))
                .collect()
        })
    }
}

impl Entry {
    pub fn logs(&self) -> bool {
        self.buffers.iter().any(|name| name == LOG_BUFFER)
    }
}
