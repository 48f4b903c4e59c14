//! Handing a module to the device.

use naga::back::spv;
use naga::proc::{BoundsCheckPolicies, BoundsCheckPolicy};

use super::{Binding, Module};
use crate::gpu::Gpu;
use crate::{Error, Result};

impl Module {
    /// What a pipeline that has these bindings and constants takes an entry point from.
    pub(in crate::gpu) fn compile(
        &self,
        gpu: &Gpu,
        entry: &str,
        bindings: &[Binding],
        constants: &[(String, f64)],
    ) -> Result<wgpu::ShaderModule> {
        self.check_features(gpu.device())?;
        if gpu.names_shader_modules() {
            return self.compile_named(gpu, entry, bindings, constants);
        }
        if let Some(compiled) = self.0.compiled.get() {
            return Ok(compiled.clone());
        }
        let compiled = self.attempt(gpu, |device| {
            device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some(self.root().name()),
                source: wgpu::ShaderSource::Wgsl(self.text().into()),
            })
        })?;
        Ok(self.0.compiled.get_or_init(|| compiled).clone())
    }

    /// wgpu's Vulkan back end makes a module with no name for each entry point, unless it is given SPIR-V.
    fn compile_named(
        &self,
        gpu: &Gpu,
        entry: &str,
        bindings: &[Binding],
        constants: &[(String, f64)],
    ) -> Result<wgpu::ShaderModule> {
        let (file, stage) = (
            self.root().name(),
            self.required_entry_point(entry)?.1.stage,
        );
        let (naga, info) = self.resolve(Some((stage, entry)), constants)?;
        // That back end numbers each group's bindings from 0.
        let renumbered = |own: &Binding| {
            let earlier = (bindings.iter()).filter(|other| {
                other.group == own.group && other.entry.binding < own.entry.binding
            });
            (
                naga::ResourceBinding {
                    group: own.group,
                    binding: own.entry.binding,
                },
                spv::BindingInfo {
                    descriptor_set: own.group,
                    binding: earlier.count() as u32,
                    binding_array_size: None,
                },
            )
        };
        let options = spv::Options {
            lang_version: (1, 3),
            flags: spv::WriterFlags::DEBUG | spv::WriterFlags::FORCE_POINT_SIZE,
            fake_missing_bindings: false,
            binding_map: bindings.iter().map(renumbered).collect(),
            bounds_check_policies: BoundsCheckPolicies {
                index: BoundsCheckPolicy::Restrict,
                buffer: BoundsCheckPolicy::Restrict,
                image_load: BoundsCheckPolicy::Restrict,
                binding_array: BoundsCheckPolicy::Restrict,
            },
            debug_info: Some(spv::DebugInfo {
                source_code: self.text(),
                file_name: file,
                language: spv::SourceLanguage::WGSL,
            }),
            ..Default::default()
        };
        let pipeline = spv::PipelineOptions {
            shader_stage: stage,
            entry_point: entry.to_owned(),
        };
        let words = (self
            .0
            .files
            .guarded(|| spv::write_vec(&naga, &info, &options, Some(&pipeline)))?)
        .map_err(|cause| {
            self.root()
                .whole_error(format!("it has no SPIR-V form: {cause}"))
        })?;
        let label = format!("{file}: {entry}");
        let descriptor = wgpu::ShaderModuleDescriptorPassthrough {
            label: Some(&label),
            entry_points: vec![wgpu::PassthroughShaderEntryPoint {
                name: entry.into(),
                workgroup_size: (1, 1, 1),
            }]
            .into(),
            spirv: Some(words.into()),
            ..Default::default()
        };
        // SAFETY: naga made the code from a module that it validated, with every access checked against its bounds.
        self.attempt(gpu, |device| unsafe {
            device.create_shader_module_passthrough(descriptor)
        })
    }

    /// As [`Gpu::attempt`], blaming this file for what the device refuses.
    pub(in crate::gpu) fn attempt<T: Send>(
        &self,
        gpu: &Gpu,
        work: impl FnOnce(&wgpu::Device) -> T + Send,
    ) -> Result<T> {
        let (made, objection) = self.0.files.guarded(|| gpu.scoped(work))?;
        gpu.accept(made, objection).map_err(|error| match error {
            Error::Gpu(cause) => self
                .root()
                .whole_error(format!("the device refused it: {cause}"))
                .into(),
            other => other,
        })
    }
}
