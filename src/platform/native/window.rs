//! A window of winit's, and its event loop.

use std::sync::Arc;
use std::time::Duration;

use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, OwnedDisplayHandle};
use winit::window::{UserAttentionType, WindowId};

use crate::platform::{Application, Event, WindowOptions};
use crate::{Error, Result};

/// In points, and as a share of a small screen, which must also hold the title bar and a task bar.
const DEFAULT_SIZE: [u32; 2] = [1280, 720];
const SCREEN_SHARE: [f64; 2] = [0.95, 0.85];

/// For a display that does not give its own.
const DEFAULT_MILLIHERTZ: u32 = 60_000;

/// Opens a window, and returns when the application stops. `at_exit` may be called twice.
pub fn run<A: Application>(
    options: WindowOptions,
    start: impl FnOnce(Window) -> Result<A>,
    at_exit: impl Fn(),
) -> Result<()> {
    let mut builder = EventLoop::builder();
    // RenderDoc cannot capture on Wayland.
    #[cfg(target_os = "linux")]
    if crate::platform::RenderDoc::attached().is_some() {
        winit::platform::x11::EventLoopBuilderExtX11::with_x11(&mut builder);
    }
    // The default menu's Cmd+Q ends the process with no chance to ask about unsaved edits.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(&mut builder, false);
    let events = builder.build().map_err(|error| no_window(&error))?;
    let mut handler = Handler {
        start: Some(Box::new(move |events| {
            start(Window::open(events, &options)?)
        })),
        running: None,
        at_exit: &at_exit,
        outcome: Ok(()),
    };
    let ran = events.run_app(&mut handler);
    at_exit();
    ran.map_err(|error| no_window(&error))?;
    handler.outcome
}

type Start<'a, A> = Box<dyn FnOnce(&ActiveEventLoop) -> Result<A> + 'a>;

struct Handler<'a, A> {
    start: Option<Start<'a, A>>,
    running: Option<A>,
    at_exit: &'a dyn Fn(),
    outcome: Result<()>,
}

impl<A> Handler<'_, A> {
    fn stop(&mut self, events: &ActiveEventLoop, outcome: Result<()>) {
        self.outcome = outcome;
        // The surface must go while the display connection is still there.
        self.running = None;
        events.exit();
    }
}

impl<A: Application> ApplicationHandler for Handler<'_, A> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        match self.start.take().map(|start| start(events)) {
            Some(Ok(running)) => self.running = Some(running),
            Some(Err(error)) => self.stop(events, Err(error)),
            None => {}
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(application) = &mut self.running else {
            return;
        };
        let outcome = match event {
            WindowEvent::Destroyed => Ok(false),
            WindowEvent::RedrawRequested => application.handle(Event::Redraw),
            WindowEvent::CloseRequested => application.handle(Event::CloseRequested),
            WindowEvent::DroppedFile(path) => application.handle(Event::Open(path)),
            input if application.window().observe(&input) => application.handle(Event::Input),
            _ => Ok(true),
        };
        if !matches!(outcome, Ok(true)) {
            self.stop(events, outcome.map(drop));
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if let Some(application) = &mut self.running {
            let schedule = application.schedule();
            if schedule.is_frame_due {
                application.window().raw.request_redraw();
            }
            events.set_control_flow(ControlFlow::WaitUntil(schedule.wake_at));
        }
    }

    /// When macOS ends the application, as from the Dock, `run_app` does not return.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        (self.at_exit)();
    }
}

pub struct Window {
    input: egui_winit::State,
    is_occluded: bool,
    display: OwnedDisplayHandle,
    raw: Arc<winit::window::Window>,
}

impl Window {
    /// It is the surface's present mode that holds frames back.
    pub const PACES_ITSELF: bool = false;

    fn open(events: &ActiveEventLoop, options: &WindowOptions) -> Result<Self> {
        let screen = events.primary_monitor().filter(|_| options.fits_screen);
        let screen = screen.map(|screen| screen.size().to_logical::<f64>(screen.scale_factor()));
        let size = options.size.unwrap_or(default_size(screen.map(Into::into)));
        let attributes = winit::window::Window::default_attributes()
            .with_title(&options.title)
            .with_inner_size(LogicalSize::<u32>::from(size.map(|side| side.min(16_384))));
        let raw = (events.create_window(attributes)).map_err(|error| no_window(&error))?;
        let (context, scale) = (egui::Context::default(), Some(raw.scale_factor() as f32));
        Ok(Self {
            input: egui_winit::State::new(context, egui::ViewportId::ROOT, &raw, scale, None, None),
            is_occluded: false,
            display: events.owned_display_handle(),
            raw: Arc::new(raw),
        })
    }

    /// Returns whether the event calls for a frame.
    fn observe(&mut self, event: &WindowEvent) -> bool {
        if let WindowEvent::Occluded(is_occluded) = event {
            self.is_occluded = *is_occluded;
        }
        self.input.on_window_event(&self.raw, event).repaint
    }

    pub fn instance(&self, descriptor: wgpu::InstanceDescriptor) -> wgpu::Instance {
        wgpu::Instance::new(descriptor.with_display_handle(Box::new(self.display.clone())))
    }

    pub fn surface(&self, instance: &wgpu::Instance) -> Result<wgpu::Surface<'static>> {
        (instance.create_surface(self.raw.clone())).map_err(|error| no_window(&error))
    }

    pub fn context(&self) -> &egui::Context {
        self.input.egui_ctx()
    }

    /// In pixels. Windows gives a minimised window none.
    pub fn size(&self) -> [u32; 2] {
        self.raw.inner_size().into()
    }

    pub fn has_focus(&self) -> bool {
        self.raw.has_focus()
    }

    /// macOS calls a minimised window occluded, and X11 must be asked.
    pub fn is_out_of_sight(&self) -> bool {
        self.is_occluded || !self.has_focus() && self.raw.is_minimized() == Some(true)
    }

    pub fn refresh_period(&self) -> Option<Duration> {
        let monitor = self.raw.current_monitor();
        let millihertz = monitor.and_then(|monitor| monitor.refresh_rate_millihertz());
        let millihertz = millihertz.filter(|&rate| rate > 0);
        Some(Duration::from_secs(1000) / millihertz.unwrap_or(DEFAULT_MILLIHERTZ))
    }

    pub fn take_input(&mut self) -> egui::RawInput {
        self.input.take_egui_input(&self.raw)
    }

    pub fn take_output(&mut self, output: egui::PlatformOutput) {
        self.input.handle_platform_output(&self.raw, output);
    }

    pub fn set_title(&self, title: &str) {
        self.raw.set_title(title);
    }

    /// The application is asked before the window closes, so there is no need for this.
    pub fn set_unsaved(&self, _: bool) {}

    pub fn demand_attention(&self) {
        self.raw.set_minimized(false);
        self.raw.focus_window();
        (self.raw).request_user_attention(Some(UserAttentionType::Informational));
    }

    pub fn present(&mut self, queue: &wgpu::Queue, frame: wgpu::SurfaceTexture, has_vsync: bool) {
        // On Wayland this makes the next frame wait for the compositor, whatever the present mode.
        if has_vsync {
            self.raw.pre_present_notify();
        }
        queue.present(frame);
    }
}

/// The viewer offers this and [`share_link`] only in a browser.
pub fn pick_files() {}

pub fn share_link(_: &str) {}

/// Both sizes are in points. A screen that reports next to no size is ignored.
fn default_size(screen: Option<[f64; 2]>) -> [u32; 2] {
    let screen = screen.filter(|sides| sides.iter().all(|&side| side >= 200.0));
    screen.map_or(DEFAULT_SIZE, |sides| {
        [0, 1].map(|axis| DEFAULT_SIZE[axis].min((sides[axis] * SCREEN_SHARE[axis]) as u32))
    })
}

pub fn no_window(cause: &dyn std::fmt::Display) -> Error {
    // winit starts its messages with the place in its own source.
    let cause = cause.to_string();
    let cause = cause
        .strip_prefix("os error at ")
        .and_then(|rest| rest.split_once(": "))
        .map_or(&*cause, |(_, rest)| rest);
    Error::Invalid(format!(
        "cannot open a window: {cause}\nWithout a display, `linden render TARGET -o picture.png` draws to a file."
    ))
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
