//! Finding an adapter and opening a device on it.

use std::path::PathBuf;

use super::wgsl::{FEATURES, Library};
use super::{FragmentCounter, Gpu};
use crate::platform::RenderDoc;
use crate::platform::device::DRIVER_HINT;
use crate::platform::tasks::block_on;
use crate::{Error, Result};

/// Which adapter to use, and how. wgpu's `WGPU_*` variables apply as well.
#[derive(Clone, Debug, Default)]
pub struct GpuOptions {
    adapter: Option<String>,
    pub(super) wgsl_folder: Option<PathBuf>,
    /// Lets a test divide work as it would be on another kind of adapter.
    pub(crate) lanes: Option<usize>,
}

impl Gpu {
    /// Opens a device with no window.
    pub fn new(options: &GpuOptions) -> Result<Self> {
        block_on(Self::request(options))
    }

    /// The same without blocking, as a browser needs it.
    pub async fn request(options: &GpuOptions) -> Result<Self> {
        let instance = wgpu::Instance::new(GpuOptions::instance_descriptor());
        Ok(options.open(&instance, None).await?.0)
    }
}

impl GpuOptions {
    /// Uses the first adapter whose name contains `name`, in any letter case.
    #[must_use]
    pub fn adapter(mut self, name: impl Into<String>) -> Self {
        self.adapter = Some(name.into());
        self
    }

    /// Prefers files in `folder/kernels` and `folder/shaders` to the embedded ones.
    #[must_use]
    pub fn wgsl_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.wgsl_folder = Some(folder.into());
        self
    }

    pub(crate) fn instance_descriptor() -> wgpu::InstanceDescriptor {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        // It marks SPIR-V as made from WGSL, which validation layers as old as Debian 12's call invalid.
        descriptor.flags.remove(wgpu::InstanceFlags::DEBUG);
        let mut descriptor = descriptor.with_env();
        // Without this flag, nothing in a capture has a name.
        if RenderDoc::attached().is_some() {
            descriptor.flags.insert(wgpu::InstanceFlags::DEBUG);
            descriptor
                .flags
                .remove(wgpu::InstanceFlags::DISCARD_HAL_LABELS);
        }
        descriptor
    }

    /// Opens a device that can draw to `surface`, if there is one.
    pub(crate) async fn open(
        &self,
        instance: &wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
    ) -> Result<(Gpu, wgpu::Adapter)> {
        let adapter = self.choose(instance, surface).await?;
        // WebGPU's default limits are all that the engine relies on. Larger images are a bonus, and so is room for a log.
        let mut limits = wgpu::Limits::default().using_resolution(adapter.limits());
        limits.max_storage_buffers_per_shader_stage += 1;
        let mut features = (FEATURES.iter()).fold(
            wgpu::Features::TIMESTAMP_QUERY | FragmentCounter::FEATURE,
            |all, own| all | own.device,
        );
        features.set(
            wgpu::Features::PASSTHROUGH_SHADERS,
            RenderDoc::attached().is_some(),
        );
        let request = adapter.request_device(&wgpu::DeviceDescriptor {
            label: Some("linden"),
            required_features: adapter.features() & features,
            required_limits: limits.or_worse_values_from(&adapter.limits()),
            ..Default::default()
        });
        let (device, queue) = request.await.map_err(|error| {
            let name = adapter.get_info().name;
            Error::NoAdapter(format!("cannot open {name}: {error}\n{DRIVER_HINT}"))
        })?;
        Ok((
            Gpu::owning(
                device,
                queue,
                Library::new(self.wgsl_folder.clone()),
                self.lanes,
            ),
            adapter,
        ))
    }

    pub(crate) async fn choose(
        &self,
        instance: &wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
    ) -> Result<wgpu::Adapter> {
        let from_env = || std::env::var("WGPU_ADAPTER_NAME").ok();
        let Some(wanted) = self.adapter.clone().or_else(from_env) else {
            let preference = wgpu::PowerPreference::from_env();
            let request = instance.request_adapter(&wgpu::RequestAdapterOptions {
                power_preference: preference.unwrap_or(wgpu::PowerPreference::HighPerformance),
                compatible_surface: surface,
                ..Default::default()
            });
            return request.await.map_err(|_| none_found());
        };
        let all = adapters(instance).await?;
        let named = all.iter().find(|adapter| {
            let name = adapter.get_info().name.to_lowercase();
            name.contains(&wanted.to_lowercase())
                && surface.is_none_or(|surface| adapter.is_surface_supported(surface))
        });
        named.cloned().ok_or_else(|| {
            let names: Vec<String> = all.iter().map(|adapter| adapter.get_info().name).collect();
            let names = names.join(", ");
            Error::NoAdapter(format!(
                "no usable adapter is named `{wanted}`; there is: {names}"
            ))
        })
    }
}

/// Every adapter, or an error that says what to install.
pub(crate) async fn adapters(instance: &wgpu::Instance) -> Result<Vec<wgpu::Adapter>> {
    let all = instance.enumerate_adapters(wgpu::Backends::all()).await;
    if all.is_empty() {
        Err(none_found())
    } else {
        Ok(all)
    }
}

fn none_found() -> Error {
    let restricted =
        std::env::var("WGPU_BACKEND").map(|only| format!(" (WGPU_BACKEND is `{only}`)"));
    let restricted = restricted.unwrap_or_default();
    Error::NoAdapter(format!(
        "no graphics adapter was found{restricted}.\n{DRIVER_HINT}"
    ))
}
