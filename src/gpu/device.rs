//! A device and its queue, with errors as values.

use std::sync::{Arc, Mutex};

use super::tracker::ResourceTracker;
use super::uniforms::UniformPool;
use super::wgsl::{Library, Values};
use super::{ParameterTable, Probes};
use crate::platform::tasks::lock;
use crate::platform::{RenderDoc, device, tasks};
use crate::{Error, Result};

/// The device that Linden works on. Cloning shares it.
#[derive(Clone)]
pub struct Gpu {
    shared: Arc<Shared>,
    /// These belong to one scene, or one side of a benchmark.
    parameters: Arc<ParameterTable>,
    probes: Arc<Probes>,
}

struct Shared {
    device: wgpu::Device,
    queue: wgpu::Queue,
    lanes: usize,
    library: Library,
    tracker: Arc<ResourceTracker>,
    trouble: Arc<Mutex<Trouble>>,
    uniforms: Arc<UniformPool>,
    /// Held while a thread submits.
    submitting: Mutex<()>,
}

/// What the device has reported through its callbacks.
#[derive(Default)]
struct Trouble {
    /// Only the first error is kept: the rest usually follow from it.
    error: Option<String>,
    lost: Option<String>,
}

impl Gpu {
    /// Takes over the device's callbacks, which would otherwise panic.
    pub(super) fn owning(
        device: wgpu::Device,
        queue: wgpu::Queue,
        library: Library,
        lanes: Option<usize>,
    ) -> Self {
        let trouble = Arc::new(Mutex::new(Trouble::default()));
        let (errors, losses) = (trouble.clone(), trouble.clone());
        device.on_uncaptured_error(Arc::new(move |error| {
            lock(&errors).error.get_or_insert_with(|| describe(&error));
        }));
        device.set_device_lost_callback(move |reason, message| {
            lock(&losses).lost = Some(format!("{message} ({reason:?})").trim().to_owned());
        });
        Self::new_shared(device, queue, library, lanes, trouble)
    }

    /// Works on a device of yours, which must have WebGPU's default limits. Its error handler and its
    /// device-lost callback stay yours.
    pub fn from_device(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self::new_shared(device, queue, Library::default(), None, Arc::default())
    }

    fn new_shared(
        device: wgpu::Device,
        queue: wgpu::Queue,
        library: Library,
        lanes: Option<usize>,
        trouble: Arc<Mutex<Trouble>>,
    ) -> Self {
        let cores = std::thread::available_parallelism().map_or(2, |cores| cores.get().max(2));
        let is_software = device.adapter_info().device_type == wgpu::DeviceType::Cpu;
        let tracker = Arc::new(ResourceTracker::default());
        let shared = Arc::new(Shared {
            uniforms: Arc::new(UniformPool::new(&device, &queue, tracker.clone())),
            lanes: lanes.unwrap_or(if is_software { 128 * cores } else { 1 << 16 }),
            device,
            queue,
            library,
            tracker,
            trouble,
            submitting: Mutex::default(),
        });
        Self {
            shared,
            parameters: Arc::default(),
            probes: Arc::default(),
        }
    }

    /// The same device, for kernels that have these parameters and a log of their own.
    pub(crate) fn with_parameters(&self, values: &Values) -> Self {
        let own = Self {
            shared: self.shared.clone(),
            parameters: Arc::default(),
            probes: Arc::default(),
        };
        own.parameters.set(values);
        own
    }

    pub(crate) fn parameters(&self) -> &Arc<ParameterTable> {
        &self.parameters
    }

    pub(crate) fn probes(&self) -> &Arc<Probes> {
        &self.probes
    }

    /// Whether a capture is to have a name for each shader module, which on Vulkan takes work of ours.
    pub(super) fn names_shader_modules(&self) -> bool {
        self.device()
            .features()
            .contains(wgpu::Features::PASSTHROUGH_SHADERS)
            && self.device().adapter_info().backend == wgpu::Backend::Vulkan
            && RenderDoc::attached().is_some()
    }

    /// The adapter's name, as its driver gives it.
    pub fn adapter_name(&self) -> String {
        device::adapter_name(self.device())
    }

    pub(super) fn submit(&self, buffers: impl Iterator<Item = wgpu::CommandBuffer>) {
        self.with_queue_held(|| self.queue().submit(buffers));
    }

    /// Runs `work` while no other thread of ours submits. wgpu refuses to configure a surface if one does.
    pub(crate) fn with_queue_held<T>(&self, work: impl FnOnce() -> T) -> T {
        let _held = lock(&self.shared.submitting);
        work()
    }

    /// Blocks until all submitted work is done.
    pub fn wait(&self) -> Result<()> {
        self.tracker().count_wait();
        self.polled(device::wait(self.device(), self.queue()))
    }

    /// Blocks until a readback gives its result.
    pub(crate) fn wait_for<T>(&self, mut arrived: impl FnMut() -> Result<Option<T>>) -> Result<T> {
        // Another thread's poll may have taken our callback and not yet have run it.
        for _ in 0..10_000 {
            self.wait()?;
            if let Some(result) = arrived()? {
                return Ok(result);
            }
            tasks::sleep(std::time::Duration::from_millis(1));
        }
        Err(Error::Gpu("a readback never arrived".to_owned()))
    }

    /// Lets finished work run its callbacks.
    pub(crate) fn poll(&self) -> Result<()> {
        self.polled(self.device().poll(wgpu::PollType::Poll).map(drop))
    }

    fn polled(&self, outcome: Result<(), wgpu::PollError>) -> Result<()> {
        self.check()?;
        outcome.map_err(|error| Error::Gpu(error.to_string()))
    }

    /// Fails if the device is lost, or has reported an error since the last check.
    pub(crate) fn check(&self) -> Result<()> {
        let mut trouble = lock(&self.shared.trouble);
        let lost = trouble.lost.clone().map(Error::DeviceLost);
        lost.or(trouble.error.take().map(Error::Gpu))
            .map_or(Ok(()), Err)
    }

    /// Runs `work`, and fails with whatever the device objects to in it.
    pub(crate) fn attempt<T>(&self, work: impl FnOnce(&wgpu::Device) -> T) -> Result<T> {
        let (made, objection) = self.scoped(work);
        self.accept(made, objection)
    }

    /// The same for work that every frame has. Where the answer would need a wait, a later [`check`](Self::check) has it.
    pub(crate) fn attempt_in_frame<T>(&self, work: impl FnOnce(&wgpu::Device) -> T) -> Result<T> {
        match device::affords_error_scopes() {
            true => self.attempt(work),
            false => self.accept(work(self.device()), std::future::ready(None)),
        }
    }

    /// The half of [`attempt`](Self::attempt) that never waits: what `work` makes, and the device's first objection to it.
    pub(super) fn scoped<T, W: FnOnce(&wgpu::Device) -> T>(
        &self,
        work: W,
    ) -> (T, impl Future<Output = Option<String>> + Send + use<T, W>) {
        use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
        let mut scopes =
            [Internal, OutOfMemory, Validation].map(|own| self.device().push_error_scope(own));
        let made = work(self.device());
        scopes.reverse();
        let answers = scopes.map(wgpu::ErrorScopeGuard::pop);
        let objection = async {
            for answer in answers {
                if let Some(error) = answer.await {
                    return Some(describe(&error));
                }
            }
            None
        };
        (made, objection)
    }

    /// The other half.
    pub(super) fn accept<T>(
        &self,
        made: T,
        objection: impl Future<Output = Option<String>>,
    ) -> Result<T> {
        let objection = tasks::block_on(objection);
        self.check()?;
        objection.map_or(Ok(made), |cause| Err(Error::Gpu(cause)))
    }

    /// The device, for textures and pipelines of your own.
    pub fn device(&self) -> &wgpu::Device {
        &self.shared.device
    }

    /// The queue that Linden submits to.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.shared.queue
    }

    pub(crate) fn library(&self) -> &Library {
        &self.shared.library
    }

    pub(crate) fn tracker(&self) -> &ResourceTracker {
        &self.shared.tracker
    }

    /// Whether the adapter is a CPU.
    pub(crate) fn is_software(&self) -> bool {
        self.device().adapter_info().device_type == wgpu::DeviceType::Cpu
    }

    /// About how many invocations it takes to keep the adapter busy. A kernel that can choose how
    /// finely to divide its work gets this as the size `lanes`.
    pub(crate) fn lanes(&self) -> usize {
        self.shared.lanes
    }

    pub(super) fn uniforms(&self) -> &Arc<UniformPool> {
        &self.shared.uniforms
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
