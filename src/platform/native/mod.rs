//! Linux, macOS and Windows.

pub mod device;
pub mod files;
mod panics;
pub mod tasks;
#[cfg(feature = "viewer")]
pub mod watch;
#[cfg(feature = "viewer")]
pub mod window;
