//! Handing a module to the device.

use super::Module;
use crate::gpu::Gpu;
use crate::{Error, Result};

impl Module {
    pub(in crate::gpu) fn compile(&self, gpu: &Gpu) -> Result<wgpu::ShaderModule> {
        if let Some(compiled) = self.0.compiled.get() {
            return Ok(compiled.clone());
        }
        let compiled = self.attempt(gpu, |device| {
            device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some(self.root().name()),
                source: wgpu::ShaderSource::Wgsl(self.0.files.text.as_str().into()),
            })
        })?;
        Ok(self.0.compiled.get_or_init(|| compiled).clone())
    }

    /// As [`Gpu::attempt`], blaming this file for what the device refuses.
    pub(in crate::gpu) fn attempt<T: Send>(
        &self,
        gpu: &Gpu,
        work: impl FnOnce(&wgpu::Device) -> T + Send,
    ) -> Result<T> {
        self.0
            .files
            .guarded(|| gpu.attempt(work))?
            .map_err(|error| match error {
                Error::Gpu(cause) => self
                    .root()
                    .whole_error(format!("the device refused it: {cause}"))
                    .into(),
                other => other,
            })
    }
}
