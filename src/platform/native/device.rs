//! Waiting for a device, and what is said of an adapter.

pub const DRIVER_HINT: &str = if cfg!(target_os = "linux") {
    "Install a Vulkan driver. On Debian or Ubuntu, `sudo apt install mesa-vulkan-drivers libvulkan1` \
     has those for AMD and Intel, and one that runs on the CPU where there is no GPU."
} else {
    "Install or update your graphics driver: Linden needs Vulkan, Metal or Direct3D 12."
};

/// Whether the caller can afford an error scope in every frame. Here its result needs no wait.
pub fn affords_error_scopes() -> bool {
    true
}

pub fn adapter_name(device: &wgpu::Device) -> String {
    device.adapter_info().name
}

/// Blocks until all submitted work is done.
pub fn wait(device: &wgpu::Device, _: &wgpu::Queue) -> Result<(), wgpu::PollError> {
    device.poll(wgpu::PollType::wait_indefinitely()).map(drop)
}
