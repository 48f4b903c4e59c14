//! A device and its queue, with errors as values.

use std::sync::{Arc, Mutex, MutexGuard};

use super::GpuOptions;
use super::ledger::Ledger;
use super::lock::lock;
use super::uniforms::Constants;
use super::wgsl::Library;
use crate::{Error, Result};

/// The device that Linden works on. Cloning shares it.
#[derive(Clone)]
pub struct Gpu(Arc<Shared>);

struct Shared {
    device: wgpu::Device,
    queue: wgpu::Queue,
    lanes: usize,
    library: Library,
    ledger: Ledger,
    trouble: Arc<Mutex<Trouble>>,
    /// Uniform buffers that no recorder is filling.
    spare_uniforms: Mutex<Vec<wgpu::Buffer>>,
    constants: Mutex<Constants>,
}

/// What the device has reported through its callbacks.
#[derive(Default)]
struct Trouble {
    /// Only the first error is kept: the rest usually follow from it.
    error: Option<String>,
    lost: Option<String>,
}

impl Gpu {
    /// Opens a device with no window.
    pub fn new(options: &GpuOptions) -> Result<Self> {
        let instance = wgpu::Instance::new(GpuOptions::instance_descriptor());
        Ok(options.open(&instance, None)?.0)
    }

    /// Takes over the device's callbacks, which would otherwise panic.
    pub(super) fn owning(device: wgpu::Device, queue: wgpu::Queue, options: &GpuOptions) -> Self {
        let trouble = Arc::new(Mutex::new(Trouble::default()));
        let (errors, losses) = (trouble.clone(), trouble.clone());
        device.on_uncaptured_error(Arc::new(move |error| {
            lock(&errors).error.get_or_insert_with(|| describe(&error));
        }));
        device.set_device_lost_callback(move |reason, message| {
            lock(&losses).lost = Some(format!("{message} ({reason:?})").trim().to_owned());
        });
        Self::new_shared(device, queue, options, trouble)
    }

    /// Works on a device of yours, which must have WebGPU's default limits. Its error handler and its
    /// device-lost callback stay yours.
    pub fn from_device(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self::new_shared(device, queue, &GpuOptions::default(), Arc::default())
    }

    fn new_shared(
        device: wgpu::Device,
        queue: wgpu::Queue,
        options: &GpuOptions,
        trouble: Arc<Mutex<Trouble>>,
    ) -> Self {
        let cores = std::thread::available_parallelism().map_or(2, |cores| cores.get().max(2));
        let is_software = device.adapter_info().device_type == wgpu::DeviceType::Cpu;
        Self(Arc::new(Shared {
            lanes: options
                .lanes
                .unwrap_or(if is_software { 128 * cores } else { 1 << 16 }),
            device,
            queue,
            library: Library::new(options.wgsl_folder.clone()),
            ledger: Ledger::default(),
            trouble,
            spare_uniforms: Mutex::default(),
            constants: Mutex::default(),
        }))
    }

    /// The adapter's name, as its driver gives it.
    pub fn adapter_name(&self) -> String {
        self.device().adapter_info().name
    }

    /// Blocks until all submitted work is done.
    pub fn wait(&self) -> Result<()> {
        self.poll(wgpu::PollType::wait_indefinitely())
    }

    /// Lets finished work run its callbacks.
    pub(crate) fn poll(&self, how: wgpu::PollType) -> Result<()> {
        let polled = self.device().poll(how);
        self.check()?;
        polled
            .map(drop)
            .map_err(|error| Error::Gpu(error.to_string()))
    }

    /// Fails if the device is lost, or has reported an error since the last check.
    pub(crate) fn check(&self) -> Result<()> {
        let mut trouble = lock(&self.0.trouble);
        let lost = trouble.lost.clone().map(Error::DeviceLost);
        lost.or(trouble.error.take().map(Error::Gpu))
            .map_or(Ok(()), Err)
    }

    /// Runs `work`, and fails with whatever the device objects to in it.
    pub(crate) fn attempt<T>(&self, work: impl FnOnce(&wgpu::Device) -> T) -> Result<T> {
        use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
        let scopes = [Internal, OutOfMemory, Validation].map(|f| self.device().push_error_scope(f));
        let made = work(self.device());
        let errors: Vec<_> = scopes
            .into_iter()
            .rev()
            .map(|s| pollster::block_on(s.pop()))
            .collect();
        self.check()?;
        match errors.into_iter().flatten().next() {
            Some(error) => Err(Error::Gpu(describe(&error))),
            None => Ok(made),
        }
    }

    pub(crate) fn device(&self) -> &wgpu::Device {
        &self.0.device
    }

    pub(crate) fn queue(&self) -> &wgpu::Queue {
        &self.0.queue
    }

    pub(crate) fn library(&self) -> &Library {
        &self.0.library
    }

    pub(crate) fn ledger(&self) -> &Ledger {
        &self.0.ledger
    }

    /// Whether the adapter is a CPU.
    pub(crate) fn is_software(&self) -> bool {
        self.device().adapter_info().device_type == wgpu::DeviceType::Cpu
    }

    /// About how many invocations it takes to keep the adapter busy. A kernel that can choose how
    /// finely to divide its work gets this as the size `lanes`.
    pub(crate) fn lanes(&self) -> usize {
        self.0.lanes
    }

    pub(super) fn constants(&self) -> MutexGuard<'_, Constants> {
        lock(&self.0.constants)
    }

    pub(super) fn spare_uniforms(&self) -> MutexGuard<'_, Vec<wgpu::Buffer>> {
        lock(&self.0.spare_uniforms)
    }
}

impl std::fmt::Debug for Gpu {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Gpu").field(&self.adapter_name()).finish()
    }
}

fn describe(error: &wgpu::Error) -> String {
    match error {
        wgpu::Error::OutOfMemory { .. } => "out of memory".to_owned(),
        _ => error.to_string().trim().to_owned(),
    }
}
