//! The `linden` program, run as a user runs it.

mod commands;
mod images;
mod sandbox;
#[cfg(all(target_os = "linux", feature = "viewer"))]
mod viewer;
#[cfg(all(target_os = "linux", feature = "viewer"))]
mod xvfb;
