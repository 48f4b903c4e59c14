//! The window's surface: its format, its present mode, and the ways in which it can have no texture.

use wgpu::{PresentMode, TextureFormat};

use crate::platform::tasks::block_on;
use crate::platform::window::{Window, no_window};
use crate::{Error, Gpu, GpuOptions, Result};

pub struct Surface {
    pub gpu: Gpu,
    raw: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    is_configured: bool,
    present_modes: Vec<PresentMode>,
    instance: wgpu::Instance,
}

impl Surface {
    /// Opens an adapter that can draw to the window.
    pub fn new(window: &Window, options: &GpuOptions) -> Result<Self> {
        let instance = window.instance(GpuOptions::instance_descriptor());
        // With no driver there is no surface either, and the missing driver is the better message.
        block_on(crate::gpu::adapters(&instance))?;
        let raw = window.surface(&instance)?;
        let (gpu, adapter) = block_on(options.open(&instance, Some(&raw)))?;
        let unsupported = || no_window(&format_args!("{} cannot draw to it", gpu.adapter_name()));
        let mut configuration = raw
            .get_default_config(&adapter, 1, 1)
            .ok_or_else(unsupported)?;
        let capabilities = raw.get_capabilities(&adapter);
        configuration.format = best_format(&capabilities.formats).unwrap_or(configuration.format);
        Ok(Self {
            gpu,
            raw,
            configuration,
            is_configured: false,
            present_modes: capabilities.present_modes,
            instance,
        })
    }

    pub fn format(&self) -> TextureFormat {
        self.configuration.format
    }

    /// Whether the display can show frames without vertical sync.
    pub fn can_skip_vsync(&self) -> bool {
        Window::PACES_ITSELF || present_mode(&self.present_modes, false) != PresentMode::Fifo
    }

    /// In pixels.
    pub fn longest_side(&self) -> u32 {
        self.gpu.device().limits().max_texture_dimension_2d
    }

    /// The next texture to draw on, unless there is none just now.
    pub fn acquire(
        &mut self,
        window: &Window,
        [width, height]: [u32; 2],
        has_vsync: bool,
    ) -> Result<Option<wgpu::SurfaceTexture>> {
        let wanted = wgpu::SurfaceConfiguration {
            width,
            height,
            present_mode: present_mode(&self.present_modes, has_vsync),
            ..self.configuration.clone()
        };
        if !self.is_configured || wanted != self.configuration {
            let configure = || {
                self.gpu
                    .attempt(|device| self.raw.configure(device, &wanted))
            };
            self.gpu.with_queue_held(configure)?;
            (self.configuration, self.is_configured) = (wanted, true);
        }
        use wgpu::CurrentSurfaceTexture as Current;
        match self.raw.get_current_texture() {
            Current::Success(frame) => return Ok(Some(frame)),
            Current::Suboptimal(frame) => {
                self.is_configured = false;
                return Ok(Some(frame));
            }
            Current::Timeout | Current::Occluded => {}
            Current::Outdated => self.is_configured = false,
            Current::Lost => {
                self.gpu.check()?;
                self.raw = window.surface(&self.instance)?;
                self.is_configured = false;
            }
            Current::Validation => {
                self.gpu.check()?;
                return Err(Error::Gpu("the window's surface was refused".to_owned()));
            }
        }
        Ok(None)
    }
}

/// egui blends in sRGB's own values, so a format that stores them unconverted is best. A floating-point
/// surface, which an HDR display may list first, would take them for linear light.
fn best_format(offered: &[TextureFormat]) -> Option<TextureFormat> {
    use TextureFormat::{Bgra8Unorm, Bgra8UnormSrgb, Rgb10a2Unorm, Rgba8Unorm, Rgba8UnormSrgb};
    // Within a rank, the surface's own order counts: a browser copies every frame that is not in its first format.
    let ranks: [&[TextureFormat]; 3] = [
        &[Bgra8Unorm, Rgba8Unorm],
        &[Rgb10a2Unorm],
        &[Bgra8UnormSrgb, Rgba8UnormSrgb],
    ];
    (ranks.iter()).find_map(|rank| offered.iter().copied().find(|format| rank.contains(format)))
}

/// Every surface has `Fifo`. wgpu's `AutoVsync` would prefer `FifoRelaxed`, which tears on a late frame.
fn present_mode(offered: &[PresentMode], has_vsync: bool) -> PresentMode {
    [PresentMode::Immediate, PresentMode::Mailbox]
        .into_iter()
        .find(|mode| !has_vsync && offered.contains(mode))
        .unwrap_or(PresentMode::Fifo)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_the_surface_offers_is_chosen() {
        use PresentMode::{Fifo, FifoRelaxed, Immediate, Mailbox};
        use TextureFormat::{Bgra8Unorm, Bgra8UnormSrgb, Rgba8Unorm, Rgba16Float};
        assert_eq!(present_mode(&[Immediate, FifoRelaxed, Fifo], true), Fifo);
        assert_eq!(present_mode(&[Fifo, Mailbox, Immediate], false), Immediate);
        assert_eq!(present_mode(&[Fifo, Mailbox], false), Mailbox);
        assert_eq!(present_mode(&[Fifo], false), Fifo);
        let formats = [Rgba16Float, Bgra8UnormSrgb, Bgra8Unorm];
        assert_eq!(best_format(&formats), Some(Bgra8Unorm));
        assert_eq!(best_format(&formats[..2]), Some(Bgra8UnormSrgb));
        assert_eq!(best_format(&[Rgba8Unorm, Bgra8Unorm]), Some(Rgba8Unorm));
    }
}
