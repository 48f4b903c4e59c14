//! The viewer: a window that draws a scene.
//!
//! The window's events reach a [`Session`], which is the viewer without its window system. Each frame it
//! lays out the interface, draws the scene into a texture, and lets egui put both on the surface.
//! A scene in which nothing changes keeps its texture, and [`pacing`] decides when a frame is due.

mod background;
mod camera;
mod clock;
mod code;
mod controls;
mod document;
mod editor;
mod flight;
mod help;
mod highlight;
mod inspector;
mod kernel_check;
mod kernel_editor;
mod keyboard;
mod launch;
mod link;
mod loader;
mod menu;
mod motion;
mod overlay;
mod pacing;
mod panel;
mod parameters;
mod picker;
mod resolution;
mod results;
mod run;
mod screen;
mod session;
mod surface;
#[cfg(test)]
mod tests;
mod tour;
mod unsaved;
mod widgets;
mod workbench;

use crate::Result;
use crate::platform::window::{self, Window};
use crate::platform::{Application, Event, Schedule, WindowOptions};
pub use launch::Launch;
use screen::Screen;
use session::Session;
pub use unsaved::rescue_edits;
#[cfg(target_family = "wasm")]
pub use {clock::Clock, link::Link};

/// Opens the window, and returns when it is closed.
pub fn run(launch: Launch) -> Result<()> {
    let options = WindowOptions {
        title: screen::title(&launch.target),
        size: launch.size,
        // Frames that are counted must be of one size on every machine.
        fits_screen: launch.frames.is_none(),
    };
    let tell = launch.tell;
    let start = |window| {
        let screen = Screen::new(window, &launch)?;
        Ok(Viewer {
            frames_left: launch.frames,
            session: Session::new(screen.gpu(), launch)?,
            screen,
        })
    };
    window::run(options, start, || rescue_edits(tell))
}

struct Viewer {
    session: Session,
    screen: Screen,
    frames_left: Option<u64>,
}

impl Application for Viewer {
    fn window(&mut self) -> &mut Window {
        &mut self.screen.window
    }

    fn handle(&mut self, event: Event) -> Result<bool> {
        let Self {
            session, screen, ..
        } = self;
        match event {
            Event::Input => screen.note_input(),
            Event::CloseRequested => screen.ask_to_close(session)?,
            Event::Redraw if self.frames_left == Some(0) => {}
            Event::Redraw => {
                let counts = screen.draw(session)? && session.shows_scene();
                self.frames_left = self.frames_left.map(|left| left - u64::from(counts));
            }
            Event::Notice(text) => session.announce(text),
            Event::Open(path) if session.document.follows(&path) => {}
            Event::Open(path) => session.request(controls::Action::Open(path)),
        }
        let edits = session.edits_at_risk();
        screen.window.set_unsaved(!edits.is_empty());
        unsaved::back_up(edits);
        Ok(self.frames_left != Some(0) && !session.wants_to_quit())
    }

    fn schedule(&mut self) -> Schedule {
        self.screen.schedule(&mut self.session)
    }
}
