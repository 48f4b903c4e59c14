//! The size of each entry point's workgroups, once the overrides have their values.

use std::borrow::Cow;
use std::collections::BTreeMap;

use naga::back::pipeline_constants::process_overrides;
use naga::valid::ModuleInfo;

use super::Module;
use super::directive::with_verb;
use crate::Diagnostic;

type Resolved<'a> = (Cow<'a, naga::Module>, Cow<'a, ModuleInfo>);

impl Module {
    /// The module with constants in place of its overrides; and with only one entry point, if that is given.
    pub(super) fn resolve(
        &self,
        entry: Option<(naga::ShaderStage, &str)>,
        constants: &[(String, f64)],
    ) -> Result<Resolved<'_>, Diagnostic> {
        let values = constants.iter().cloned().collect();
        let resolved = (self.0.files).guarded(|| {
            process_overrides(self.naga(), self.info(), entry, &values).map_err(Box::new)
        })?;
        resolved.map_err(|error| {
            let causes = std::iter::successors(Some(&*error as &dyn std::error::Error), |cause| {
                cause.source()
            });
            let causes: Vec<String> = causes.map(ToString::to_string).collect();
            let given: Vec<String> = constants
                .iter()
                .map(|(name, value)| format!("{name} = {value}"))
                .collect();
            let message = format!(
                "with {}, it does not compile: {}",
                given.join(", "),
                causes.join(": ")
            );
            match self.naga().overrides.iter().next() {
                Some((first, _)) => self.error(self.naga().overrides.get_span(first), &message),
                None => self.root().whole_error(message),
            }
        })
    }

    /// For each entry point that a `pass` line names. Fails unless every WebGPU device can run it.
    pub fn workgroup_sizes(
        &self,
        constants: &[(String, f64)],
    ) -> Result<BTreeMap<String, u32>, Diagnostic> {
        let ((naga, info), limits) = (self.resolve(None, constants)?, wgpu::Limits::default());
        let mut sizes = BTreeMap::new();
        for line in with_verb(self.root(), "pass")? {
            let (stages, _) = line.stages().unwrap_or_default();
            for (index, entry) in naga.entry_points.iter().enumerate() {
                let Some([name, _]) = stages.iter().find(|[name, _]| name.text == entry.name)
                else {
                    continue;
                };
                let error = |fault: String| name.error(format!("`{}` {fault}", entry.name));
                let shared = naga.global_variables.iter().filter(|&(handle, variable)| {
                    variable.space == naga::AddressSpace::WorkGroup
                        && !info.get_entry_point(index)[handle].is_empty()
                });
                let bytes: u64 = shared
                    .map(|(_, own)| u64::from(naga.types[own.ty].inner.size(naga.to_ctx())))
                    .sum();
                let (memory, invocations) = (
                    limits.max_compute_workgroup_storage_size,
                    limits.max_compute_invocations_per_workgroup,
                );
                if bytes > memory.into() {
                    return Err(error(format!(
                        "uses {bytes} bytes of workgroup memory; expected at most {memory}"
                    )));
                }
                let [x, y, z] = entry.workgroup_size;
                if !(1..=invocations).contains(&x) || [y, z] != [1, 1] {
                    return Err(error(format!(
                        "has @workgroup_size({x}, {y}, {z}); expected one number from 1 to {invocations}"
                    )));
                }
                sizes.insert(entry.name.clone(), x);
            }
        }
        Ok(sizes)
    }
}
