//! The window, its surface, and egui's part in both.

use std::sync::Arc;

use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;

use super::{Launch, Session, no_window};
use crate::gpu::Recorder;
use crate::{Error, Gpu, GpuOptions, Result};

pub struct Window {
    gpu: Gpu,
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    is_configured: bool,
    title: String,
    input: egui_winit::State,
    painter: egui_wgpu::Renderer,
    blitter: wgpu::util::TextureBlitter,
    instance: wgpu::Instance,
    window: Arc<winit::window::Window>,
}

impl Window {
    pub fn open(events: &ActiveEventLoop, launch: &Launch) -> Result<Self> {
        let attributes = winit::window::Window::default_attributes()
            .with_title(title(&launch.target))
            .with_inner_size(winit::dpi::LogicalSize::<u32>::from(
                launch.size.map(|side| side.min(16_384)),
            ));
        let window = Arc::new(
            events
                .create_window(attributes)
                .map_err(|error| no_window(&error))?,
        );
        let display = Box::new(events.owned_display_handle());
        let instance =
            wgpu::Instance::new(GpuOptions::instance_descriptor().with_display_handle(display));
        // With no driver there is no surface either, and the missing driver is the better message.
        crate::gpu::adapters(&instance)?;
        let surface = instance
            .create_surface(window.clone())
            .map_err(|error| no_window(&error))?;
        let (gpu, adapter) = launch.gpu.open(&instance, Some(&surface))?;

        let unsupported = || no_window(&format_args!("{} cannot draw to it", gpu.adapter_name()));
        let mut configuration = surface
            .get_default_config(&adapter, 1, 1)
            .ok_or_else(unsupported)?;
        // egui blends in sRGB's own values, so it and the finished picture are copied unconverted.
        let formats = surface.get_capabilities(&adapter).formats;
        let plain = [
            wgpu::TextureFormat::Bgra8Unorm,
            wgpu::TextureFormat::Rgba8Unorm,
        ];
        configuration.format = plain
            .into_iter()
            .find(|format| formats.contains(format))
            .unwrap_or(configuration.format);
        configuration.present_mode = wgpu::PresentMode::AutoNoVsync;

        let context = egui::Context::default();
        context.set_theme(egui::Theme::Dark);
        let scale = Some(window.scale_factor() as f32);
        let side = Some(gpu.device().limits().max_texture_dimension_2d as usize);
        window.request_redraw();
        Ok(Self {
            input: egui_winit::State::new(
                context,
                egui::ViewportId::ROOT,
                &window,
                scale,
                None,
                side,
            ),
            painter: egui_wgpu::Renderer::new(
                gpu.device(),
                configuration.format,
                Default::default(),
            ),
            blitter: wgpu::util::TextureBlitterBuilder::new(gpu.device(), configuration.format)
                .sample_type(wgpu::FilterMode::Linear)
                .build(),
            gpu,
            surface,
            configuration,
            is_configured: false,
            title: title(&launch.target),
            instance,
            window,
        })
    }

    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    pub fn observe(&mut self, event: &WindowEvent) {
        if self.input.on_window_event(&self.window, event).repaint {
            self.window.request_redraw();
        }
    }

    /// Draws a frame. Returns false if the window has nothing to draw on just now.
    pub fn draw(&mut self, session: &mut Session) -> Result<bool> {
        let Some(frame) = self.acquire()? else {
            return Ok(false);
        };
        let size = [self.configuration.width, self.configuration.height];
        let context = self.input.egui_ctx().clone();
        let mut output = context.run_ui(self.input.take_egui_input(&self.window), |ui| {
            session.interface(ui)
        });
        self.input
            .handle_platform_output(&self.window, std::mem::take(&mut output.platform_output));
        for (id, changes) in output.textures_delta.set.drain() {
            for change in changes {
                self.painter
                    .update_texture(self.gpu.device(), self.gpu.queue(), id, &change);
            }
        }
        let freed = std::mem::take(&mut output.textures_delta.free);
        let shapes = context.tessellate(output.shapes, output.pixels_per_point);
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels: size,
            pixels_per_point: output.pixels_per_point,
        };

        let picture = session.draw(size)?.view_for(self.configuration.format);
        if self.title != title(session.target()) {
            self.title = title(session.target());
            self.window.set_title(&self.title);
        }
        let view = frame.texture.create_view(&Default::default());
        let mut recorder = Recorder::new(&self.gpu, "window");
        recorder.group("window", |recorder| {
            let (device, encoder) = (self.gpu.device(), recorder.encoder());
            self.blitter.copy(device, encoder, &picture, &view);
            self.painter
                .update_buffers(device, self.gpu.queue(), encoder, &shapes, &screen);
            self.painter
                .render(&mut overlay_pass(encoder, &view), &shapes, &screen);
            Ok(())
        })?;
        recorder.submit()?;
        self.window.pre_present_notify();
        self.gpu.queue().present(frame);
        freed.iter().for_each(|id| self.painter.free_texture(id));
        self.gpu.poll(wgpu::PollType::Poll)?;
        Ok(true)
    }

    fn acquire(&mut self) -> Result<Option<wgpu::SurfaceTexture>> {
        let limit = self.gpu.device().limits().max_texture_dimension_2d;
        let [width, height] =
            <[u32; 2]>::from(self.window.inner_size()).map(|side| side.min(limit));
        if width == 0 || height == 0 {
            // Drawing starts again with the event that gives the window a size.
            return Ok(None);
        }
        self.window.request_redraw();
        if !self.is_configured
            || [width, height] != [self.configuration.width, self.configuration.height]
        {
            (self.configuration.width, self.configuration.height) = (width, height);
            self.gpu
                .attempt(|device| self.surface.configure(device, &self.configuration))?;
            self.is_configured = true;
        }
        use wgpu::CurrentSurfaceTexture as Current;
        match self.surface.get_current_texture() {
            Current::Success(frame) => return Ok(Some(frame)),
            Current::Suboptimal(frame) => {
                self.is_configured = false;
                return Ok(Some(frame));
            }
            Current::Timeout | Current::Occluded => {
                std::thread::sleep(std::time::Duration::from_millis(20))
            }
            Current::Outdated => self.is_configured = false,
            Current::Lost => {
                self.gpu.check()?;
                self.surface = self
                    .instance
                    .create_surface(self.window.clone())
                    .map_err(|error| no_window(&error))?;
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

fn title(target: &std::path::Path) -> String {
    format!("Linden: {}", target.display())
}

fn overlay_pass(
    encoder: &mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
) -> wgpu::RenderPass<'static> {
    let attachment = wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: wgpu::Operations {
            load: wgpu::LoadOp::Load,
            store: wgpu::StoreOp::Store,
        },
    };
    let descriptor = wgpu::RenderPassDescriptor {
        label: Some("interface"),
        color_attachments: &[Some(attachment)],
        ..Default::default()
    };
    encoder.begin_render_pass(&descriptor).forget_lifetime()
}
