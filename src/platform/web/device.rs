//! Waiting for a device, and what is said of an adapter.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{host, tasks};

pub const DRIVER_HINT: &str =
    "Turn on hardware acceleration in the browser's settings, or update the graphics driver.";

/// An error scope's result comes from another process, which only a task has the time to wait for.
pub fn affords_error_scopes() -> bool {
    tasks::is_in_task()
}

/// Most browsers give no name, but a vendor and an architecture, which wgpu leaves out.
pub fn adapter_name(_: &wgpu::Device) -> String {
    host::adapter_name()
}

/// Blocks until all submitted work is done.
pub fn wait(_: &wgpu::Device, queue: &wgpu::Queue) -> Result<(), wgpu::PollError> {
    Fence::after(queue).wait();
    Ok(())
}

/// The end of the work that a queue had when this was made.
pub(super) struct Fence(Arc<AtomicBool>);

impl Fence {
    pub fn after(queue: &wgpu::Queue) -> Self {
        let is_passed = Arc::new(AtomicBool::new(false));
        let fence = Self(is_passed.clone());
        queue.on_submitted_work_done(move || {
            is_passed.store(true, Ordering::Relaxed);
            host::wake();
        });
        fence
    }

    pub fn wait(self) {
        tasks::wait_until(|| self.0.load(Ordering::Relaxed));
    }
}
