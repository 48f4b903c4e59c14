//! What a window's event loop needs of the program that it runs.

use std::path::PathBuf;

use super::Instant;
use super::window::Window;
use crate::Result;

#[cfg_attr(
    target_family = "wasm",
    expect(dead_code, reason = "a canvas fills its page")
)]
pub struct WindowOptions {
    pub title: String,
    /// In points. `None` is the default size.
    pub size: Option<[u32; 2]>,
    /// Whether the default size shrinks for a small screen.
    pub fits_screen: bool,
}

#[expect(
    dead_code,
    reason = "only a window asks before it closes, and only a page has notices"
)]
pub enum Event {
    /// There is input for the next frame.
    Input,
    Redraw,
    CloseRequested,
    /// The user has dropped or picked a file.
    Open(PathBuf),
    /// Something to tell the user, such as why a file was not taken.
    Notice(String),
}

/// What the event loop is to do next.
pub struct Schedule {
    pub is_frame_due: bool,
    /// It asks again by this time, or after an event.
    pub wake_at: Instant,
}

pub trait Application {
    fn window(&mut self) -> &mut Window;

    /// Returns whether to carry on.
    fn handle(&mut self, event: Event) -> Result<bool>;

    fn schedule(&mut self) -> Schedule;
}
