//! A browser. `host` has what the page's scripts do for it.

pub mod device;
pub mod files;
pub mod host;
#[cfg(feature = "viewer")]
mod input;
pub mod tasks;
#[cfg(feature = "viewer")]
pub mod watch;
#[cfg(feature = "viewer")]
pub mod window;
