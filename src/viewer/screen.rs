//! Putting the picture and egui's panels on the window, when a frame is due.

use std::time::Duration;

use super::controls::Action;
use super::launch::Launch;
use super::pacing::{Conditions, POLL_INTERVAL, Pacer};
use super::session::Session;
use super::surface::Surface;
use crate::gpu::Recorder;
use crate::platform::window::Window;
use crate::platform::{Instant, Schedule};
use crate::{Gpu, Result};

pub struct Screen {
    surface: Surface,
    pacer: Pacer,
    /// What the session wanted in the last frame.
    had_vsync: bool,
    title: String,
    painter: egui_wgpu::Renderer,
    /// The textures that egui gave up in its last pass, whose shapes may still use them.
    freed: Vec<egui::TextureId>,
    blitter: wgpu::util::TextureBlitter,
    pub window: Window,
}

impl Screen {
    pub fn new(window: Window, launch: &Launch) -> Result<Self> {
        let surface = Surface::new(&window, &launch.gpu)?;
        let (device, format) = (surface.gpu.device(), surface.format());
        let refresh = window
            .refresh_period()
            .filter(|_| surface.gpu.is_software());
        window.context().set_theme(egui::Theme::Dark);
        Ok(Self {
            painter: egui_wgpu::Renderer::new(device, format, Default::default()),
            freed: Vec::new(),
            blitter: wgpu::util::TextureBlitterBuilder::new(device, format)
                .sample_type(wgpu::FilterMode::Linear)
                .build(),
            surface,
            pacer: Pacer::new(refresh, Instant::now()),
            had_vsync: true,
            title: title(&launch.target),
            window,
        })
    }

    pub fn gpu(&self) -> &Gpu {
        &self.surface.gpu
    }

    pub fn note_input(&mut self) {
        self.pacer.note_input();
    }

    pub fn schedule(&mut self, session: &mut Session) -> Schedule {
        let is_measuring = session.is_measuring();
        let conditions = Conditions {
            needs_frame: session.needs_frame(),
            is_measuring,
            has_vsync: session.has_vsync(),
            has_focus: self.window.has_focus(),
            is_hidden: self.window.size().contains(&0)
                || !is_measuring && self.window.is_out_of_sight(),
        };
        if conditions.is_hidden {
            session.suspend();
        }
        let (now, due) = (Instant::now(), self.pacer.next_frame(conditions));
        let poll = now + POLL_INTERVAL;
        Schedule {
            is_frame_due: due.is_some_and(|due| due <= now),
            wake_at: due
                .filter(|&due| due > now)
                .map_or(poll, |due| due.min(poll)),
        }
    }

    /// Quits, or asks about unsaved edits. It needs no frame, as a minimised window gets none.
    pub fn ask_to_close(&mut self, session: &mut Session) -> Result<()> {
        // Typing that has not been through a frame yet is an edit too.
        self.lay_out(session);
        session.request(Action::Quit);
        session.act_on_requests()?;
        if !session.wants_to_quit() {
            self.window.demand_attention();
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
        let repaint_after = self.present(session)?;
        if repaint_after.is_none() {
            session.suspend();
        }
        self.pacer
            .note_frame([started, Instant::now()], repaint_after);
        Ok(repaint_after.is_some())
    }

    /// Gives the session its input, and returns the interface.
    fn lay_out(&mut self, session: &mut Session) -> egui::FullOutput {
        let input = egui::RawInput {
            max_texture_side: Some(self.surface.longest_side() as usize),
            ..self.window.take_input()
        };
        let mut output = (self.window.context()).run_ui(input, |ui| session.interface(ui));
        (self.window).take_output(std::mem::take(&mut output.platform_output));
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

    /// Returns how soon the interface wants another frame, unless there was nothing to draw on.
    fn present(&mut self, session: &mut Session) -> Result<Option<Duration>> {
        let size = (self.window.size()).map(|side| side.min(self.surface.longest_side()));
        if size.contains(&0) {
            return Ok(None);
        }
        // Waiting for a window's texture holds the frame back until there is room for it. A canvas's needs no wait, and would
        // not outlast one of the session's.
        let mut frame = None;
        if !Window::PACES_ITSELF {
            frame = self.surface.acquire(&self.window, size, self.had_vsync)?;
            if frame.is_none() {
                return Ok(None);
            }
        }
        let output = self.lay_out(session);
        let shapes = (self.window.context()).tessellate(output.shapes, output.pixels_per_point);
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels: size,
            pixels_per_point: output.pixels_per_point,
        };

        let picture = session.draw(size)?.view_for(self.surface.format());
        if self.title != title(session.target()) {
            self.title = title(session.target());
            self.window.set_title(&self.title);
        }
        if frame.is_none() {
            frame = self.surface.acquire(&self.window, size, self.had_vsync)?;
        }
        let Some(frame) = frame else {
            return Ok(None);
        };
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
        let has_vsync = self.had_vsync || !self.surface.can_skip_vsync();
        self.window.present(gpu.queue(), frame, has_vsync);
        gpu.poll()?;
        let viewport = output.viewport_output.get(&egui::ViewportId::ROOT);
        Ok(Some(
            viewport.map_or(Duration::MAX, |viewport| viewport.repaint_delay),
        ))
    }
}

pub fn title(target: &std::path::Path) -> String {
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
