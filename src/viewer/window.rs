//! The window, and egui's part in it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow};

use super::controls::Action;
use super::launch::{Launch, no_window};
use super::pacing::{Conditions, POLL_INTERVAL, Pacer};
use super::session::Session;
use super::surface::Surface;
use crate::gpu::Recorder;
use crate::{Gpu, GpuOptions, Result};

/// In points, and as a share of a small screen, which must also hold the title bar and a task bar.
const DEFAULT_SIZE: [u32; 2] = [1280, 720];
const SCREEN_SHARE: [f64; 2] = [0.95, 0.85];

/// For a display that does not give its own.
const DEFAULT_MILLIHERTZ: u32 = 60_000;

pub struct Window {
    surface: Surface,
    pacer: Pacer,
    is_occluded: bool,
    /// What the session wanted in the last frame.
    had_vsync: bool,
    title: String,
    input: egui_winit::State,
    painter: egui_wgpu::Renderer,
    /// The textures that egui gave up in its last pass, whose shapes may still use them.
    freed: Vec<egui::TextureId>,
    blitter: wgpu::util::TextureBlitter,
    window: Arc<winit::window::Window>,
}

impl Window {
    pub fn open(events: &ActiveEventLoop, launch: &Launch) -> Result<Self> {
        // Frames that are counted must be of one size on every machine.
        let screen = events.primary_monitor().filter(|_| launch.frames.is_none());
        let screen = screen.map(|screen| screen.size().to_logical::<f64>(screen.scale_factor()));
        let size = launch.size.unwrap_or(default_size(screen.map(Into::into)));
        let attributes = winit::window::Window::default_attributes()
            .with_title(title(&launch.target))
            .with_inner_size(LogicalSize::<u32>::from(size.map(|side| side.min(16_384))));
        let window = Arc::new(
            events
                .create_window(attributes)
                .map_err(|error| no_window(&error))?,
        );
        let display = Box::new(events.owned_display_handle());
        let instance =
            wgpu::Instance::new(GpuOptions::instance_descriptor().with_display_handle(display));
        let surface = Surface::new(instance, window.clone(), &launch.gpu)?;
        let (device, format) = (surface.gpu.device(), surface.format());
        let refresh = surface.gpu.is_software().then(|| refresh_period(&window));

        let context = egui::Context::default();
        context.set_theme(egui::Theme::Dark);
        let scale = Some(window.scale_factor() as f32);
        let side = Some(device.limits().max_texture_dimension_2d as usize);
        Ok(Self {
            input: egui_winit::State::new(
                context,
                egui::ViewportId::ROOT,
                &window,
                scale,
                None,
                side,
            ),
            painter: egui_wgpu::Renderer::new(device, format, Default::default()),
            freed: Vec::new(),
            blitter: wgpu::util::TextureBlitterBuilder::new(device, format)
                .sample_type(wgpu::FilterMode::Linear)
                .build(),
            surface,
            pacer: Pacer::new(refresh, Instant::now()),
            is_occluded: false,
            had_vsync: true,
            title: title(&launch.target),
            window,
        })
    }

    pub fn gpu(&self) -> &Gpu {
        &self.surface.gpu
    }

    pub fn observe(&mut self, event: &WindowEvent) {
        match event {
            WindowEvent::RedrawRequested => return,
            WindowEvent::Occluded(is_occluded) => self.is_occluded = *is_occluded,
            _ => {}
        }
        if self.input.on_window_event(&self.window, event).repaint {
            self.pacer.note_input();
        }
    }

    /// Asks for a frame if one is due, and says how long the event loop may sleep.
    pub fn schedule(&mut self, session: &mut Session) -> ControlFlow {
        let (has_focus, is_measuring) = (self.window.has_focus(), session.is_measuring());
        // Windows gives a minimised window no size, macOS calls it occluded, and X11 must be asked.
        let is_out_of_sight =
            || self.is_occluded || !has_focus && self.window.is_minimized() == Some(true);
        let conditions = Conditions {
            needs_frame: session.needs_frame(),
            is_measuring,
            has_vsync: session.has_vsync(),
            has_focus,
            is_hidden: <[u32; 2]>::from(self.window.inner_size()).contains(&0)
                || !is_measuring && is_out_of_sight(),
        };
        if conditions.is_hidden {
            session.suspend();
        }
        let now = Instant::now();
        let poll = now + POLL_INTERVAL;
        ControlFlow::WaitUntil(match self.pacer.next_frame(conditions) {
            Some(due) if due > now => due.min(poll),
            Some(_) => {
                self.window.request_redraw();
                poll
            }
            None => poll,
        })
    }

    /// Quits, or asks about unsaved edits. It needs no frame, as a minimised window gets none.
    pub fn ask_to_close(&mut self, session: &mut Session) -> Result<()> {
        // Typing that has not been through a frame yet is an edit too.
        self.lay_out(session);
        session.request(Action::Quit);
        session.act_on_requests()?;
        if !session.wants_to_quit() {
            self.window.set_minimized(false);
            self.window.focus_window();
            self.window
                .request_user_attention(Some(winit::window::UserAttentionType::Informational));
        }
        Ok(())
    }

    /// Draws a frame. Returns false if the window has nothing to draw on just now.
    pub fn draw(&mut self, session: &mut Session) -> Result<bool> {
        let (started, has_vsync) = (Instant::now(), session.has_vsync());
        let had_vsync = std::mem::replace(&mut self.had_vsync, has_vsync);
        if had_vsync && !has_vsync && !self.surface.can_skip_vsync() {
            session.announce("warning: this display always has vertical sync".to_owned());
        }
        let repaint_after = match self.surface.acquire(has_vsync)? {
            Some(frame) => Some(self.present(session, frame)?),
            None => {
                session.suspend();
                None
            }
        };
        self.pacer
            .note_frame([started, Instant::now()], repaint_after);
        Ok(repaint_after.is_some())
    }

    /// Gives the session its input, and returns the interface.
    fn lay_out(&mut self, session: &mut Session) -> egui::FullOutput {
        let context = self.input.egui_ctx().clone();
        let mut output = context.run_ui(self.input.take_egui_input(&self.window), |ui| {
            session.interface(ui)
        });
        self.input
            .handle_platform_output(&self.window, std::mem::take(&mut output.platform_output));
        for id in self.freed.drain(..) {
            self.painter.free_texture(&id);
        }
        self.freed
            .extend(std::mem::take(&mut output.textures_delta.free));
        let gpu = &self.surface.gpu;
        for (id, changes) in output.textures_delta.set.drain() {
            for change in changes {
                self.painter
                    .update_texture(gpu.device(), gpu.queue(), id, &change);
            }
        }
        output
    }

    /// Returns how soon the interface wants another frame.
    fn present(&mut self, session: &mut Session, frame: wgpu::SurfaceTexture) -> Result<Duration> {
        let size = [frame.texture.width(), frame.texture.height()];
        let output = self.lay_out(session);
        let shapes = (self.input.egui_ctx()).tessellate(output.shapes, output.pixels_per_point);
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels: size,
            pixels_per_point: output.pixels_per_point,
        };

        let picture = session.draw(size)?.view_for(self.surface.format());
        if self.title != title(session.target()) {
            self.title = title(session.target());
            self.window.set_title(&self.title);
        }
        let (gpu, view) = (
            &self.surface.gpu,
            frame.texture.create_view(&Default::default()),
        );
        let mut recorder = Recorder::new(gpu, "window");
        recorder.group("window", |recorder| {
            let (device, encoder) = (gpu.device(), recorder.encoder());
            self.blitter.copy(device, encoder, &picture, &view);
            self.painter
                .update_buffers(device, gpu.queue(), encoder, &shapes, &screen);
            self.painter
                .render(&mut overlay_pass(encoder, &view), &shapes, &screen);
            Ok(())
        })?;
        recorder.submit()?;
        // On Wayland this makes the next frame wait for the compositor, whatever the present mode.
        if self.had_vsync || !self.surface.can_skip_vsync() {
            self.window.pre_present_notify();
        }
        gpu.queue().present(frame);
        gpu.poll(wgpu::PollType::Poll)?;
        let viewport = output.viewport_output.get(&egui::ViewportId::ROOT);
        Ok(viewport.map_or(Duration::MAX, |viewport| viewport.repaint_delay))
    }
}

/// Both sizes are in points. A screen that reports next to no size is ignored.
fn default_size(screen: Option<[f64; 2]>) -> [u32; 2] {
    let screen = screen.filter(|sides| sides.iter().all(|&side| side >= 200.0));
    screen.map_or(DEFAULT_SIZE, |sides| {
        [0, 1].map(|axis| DEFAULT_SIZE[axis].min((sides[axis] * SCREEN_SHARE[axis]) as u32))
    })
}

fn refresh_period(window: &winit::window::Window) -> Duration {
    let monitor = window.current_monitor();
    let millihertz = monitor.and_then(|monitor| monitor.refresh_rate_millihertz());
    Duration::from_secs(1000)
        / millihertz
            .filter(|&rate| rate > 0)
            .unwrap_or(DEFAULT_MILLIHERTZ)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_window_fits_a_laptop_at_150_percent() {
        assert_eq!(default_size(Some([1280.0, 720.0])), [1216, 612]);
        for screen in [Some([1920.0, 1080.0]), Some([0.0, 0.0]), None] {
            assert_eq!(default_size(screen), [1280, 720]);
        }
    }
}
