//! The page's canvas as a window, and its event loop.

use std::time::Duration;

use egui::CursorIcon;

use super::device::Fence;
use super::input::PageEvent;
use super::{files, host, tasks};
use crate::platform::{Application, Event, Instant, WindowOptions};
use crate::{Error, Result};

pub use host::{pick as pick_files, share as share_link};

/// Returns when the application stops. A page that is closed gets no warning, so `at_exit` is for a failure.
pub fn run<A: Application>(
    options: WindowOptions,
    start: impl FnOnce(Window) -> Result<A>,
    at_exit: impl Fn(),
) -> Result<()> {
    host::set_title(&options.title);
    let outcome = start(Window::new()).and_then(|mut application| drive(&mut application));
    at_exit();
    outcome
}

fn drive(application: &mut impl Application) -> Result<()> {
    loop {
        let schedule = application.schedule();
        let rest = schedule.wake_at.saturating_duration_since(Instant::now());
        tasks::suspend(
            &match (schedule.is_frame_due, application.window().has_vsync) {
                (true, true) => host::next_refresh(),
                (true, false) => host::delay(0.0),
                (false, _) => host::input_or_delay(rest.as_secs_f64() * 1e3),
            },
        );
        let events = application.window().take_events()?;
        for event in (events.into_iter()).chain(schedule.is_frame_due.then_some(Event::Redraw)) {
            if !application.handle(event)? {
                return Ok(());
            }
        }
    }
}

pub struct Window {
    canvas: web_sys::HtmlCanvasElement,
    context: egui::Context,
    /// Those that no frame has taken yet.
    events: Vec<egui::Event>,
    modifiers: egui::Modifiers,
    opened: Instant,
    /// Whether the next frame waits for the display.
    has_vsync: bool,
    last_frame: Option<Fence>,
}

impl Window {
    /// Frames are not held back by the surface, but by the event loop.
    pub const PACES_ITSELF: bool = true;

    fn new() -> Self {
        let context = egui::Context::default();
        context.set_os(egui::os::OperatingSystem::from_user_agent(
            &host::user_agent(),
        ));
        // The browser's own zoom has those keys.
        context.options_mut(|options| options.zoom_with_keyboard = false);
        Self {
            canvas: host::canvas(),
            context,
            events: Vec::new(),
            modifiers: egui::Modifiers::NONE,
            opened: Instant::now(),
            has_vsync: true,
            last_frame: None,
        }
    }

    fn take_events(&mut self) -> Result<Vec<Event>> {
        let all: Vec<PageEvent> = serde_json::from_str(&host::take_input())
            .map_err(|error| Error::Invalid(format!("the page's input is garbled: {error}")))?;
        let events = all.into_iter().map(|event| match event {
            PageEvent::Open { path } => Event::Open(files::place_for(&path)),
            PageEvent::Notice { text } => Event::Notice(text),
            input => {
                (self.events).extend(input.for_egui(&mut self.modifiers, &self.context));
                Event::Input
            }
        });
        Ok(events.collect())
    }

    pub fn instance(&self, descriptor: wgpu::InstanceDescriptor) -> wgpu::Instance {
        wgpu::Instance::new(descriptor)
    }

    pub fn surface(&self, instance: &wgpu::Instance) -> Result<wgpu::Surface<'static>> {
        let target = wgpu::SurfaceTarget::Canvas(self.canvas.clone());
        (instance.create_surface(target)).map_err(|error| no_window(&error))
    }

    pub fn context(&self) -> &egui::Context {
        &self.context
    }

    fn css_size(&self) -> egui::Vec2 {
        let (width, height) = (self.canvas.client_width(), self.canvas.client_height());
        egui::vec2(width as f32, height as f32)
    }

    /// In pixels.
    pub fn size(&self) -> [u32; 2] {
        <[f32; 2]>::from(self.css_size() * host::pixel_ratio()).map(|side| side.round() as u32)
    }

    pub fn has_focus(&self) -> bool {
        host::has_focus()
    }

    pub fn is_out_of_sight(&self) -> bool {
        host::is_hidden()
    }

    /// The event loop follows the display without a timer.
    pub fn refresh_period(&self) -> Option<Duration> {
        None
    }

    pub fn take_input(&mut self) -> egui::RawInput {
        let points = self.css_size() / self.context.zoom_factor();
        let mut input = egui::RawInput {
            screen_rect: Some(egui::Rect::from_min_size(egui::Pos2::ZERO, points)),
            time: Some(self.opened.elapsed().as_secs_f64()),
            events: std::mem::take(&mut self.events),
            focused: self.has_focus(),
            ..Default::default()
        };
        let viewport = input.viewports.entry(egui::ViewportId::ROOT).or_default();
        viewport.native_pixels_per_point = Some(host::pixel_ratio());
        input
    }

    pub fn take_output(&mut self, output: egui::PlatformOutput) {
        host::set_cursor(match output.cursor_icon {
            CursorIcon::Text => "text",
            CursorIcon::PointingHand => "pointer",
            CursorIcon::ResizeHorizontal | CursorIcon::ResizeColumn => "ew-resize",
            CursorIcon::ResizeVertical | CursorIcon::ResizeRow => "ns-resize",
            _ => "default",
        });
        let caret = output.ime.map(|ime| ime.cursor_rect.min);
        host::set_caret(caret.map(|at| [at.x, at.y].into()));
        for command in output.commands {
            if let egui::OutputCommand::CopyText(text) = command {
                host::copy(&text);
            }
        }
    }

    pub fn set_title(&self, title: &str) {
        host::set_title(title);
    }

    /// The browser asks before it leaves a page that has unsaved edits.
    pub fn set_unsaved(&self, has_edits: bool) {
        host::set_unsaved(has_edits);
    }

    /// A page is closed without our being asked, so there is no need for this.
    pub fn demand_attention(&self) {}

    /// A browser takes frames faster than the device draws them, so this waits for the one before.
    pub fn present(&mut self, queue: &wgpu::Queue, frame: wgpu::SurfaceTexture, has_vsync: bool) {
        queue.present(frame);
        self.has_vsync = has_vsync;
        if let Some(earlier) = self.last_frame.replace(Fence::after(queue)) {
            earlier.wait();
            host::reveal();
        }
    }
}

pub fn no_window(cause: &dyn std::fmt::Display) -> Error {
    Error::Invalid(format!("cannot draw on the page: {cause}"))
}
