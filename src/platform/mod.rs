//! All that differs between an operating system and a browser. Each of the two has the same names.
//!
//! | | `native` | `web` |
//! |---|---|---|
//! | [`files`] | the file system | a table in memory, which dropped files go into; what is written is also downloaded |
//! | [`tasks`] | threads | coroutines on the page's thread, which take turns whenever one waits |
//! | [`device`] | polling | promises |
//! | `window` | winit | a canvas, and the scripts in `web/` |
//!
//! The rest of the crate blocks when it must wait. In a browser, JavaScript Promise Integration suspends the caller
//! instead, and the page goes on.

#[cfg(feature = "viewer")]
mod application;
pub mod memory;
#[cfg_attr(
    any(target_vendor = "apple", target_family = "wasm"),
    path = "no_renderdoc.rs"
)]
mod renderdoc;
#[cfg_attr(target_family = "wasm", path = "web/mod.rs")]
#[cfg_attr(not(target_family = "wasm"), path = "native/mod.rs")]
mod system;

#[cfg(feature = "viewer")]
pub use application::{Application, Event, Schedule, WindowOptions};
pub use renderdoc::RenderDoc;
pub use system::*;
pub use web_time::{Instant, UNIX_EPOCH};

/// A browser has links and a file picker, and neither quitting nor RenderDoc.
pub const IS_BROWSER: bool = cfg!(target_family = "wasm");
