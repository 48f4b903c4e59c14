//! What the viewer is started with.

use std::path::PathBuf;

use super::clock::Clock;
use crate::scene::Prepared;
use crate::{Error, GpuOptions, Quality, SceneDescription, Show};

/// What to show, and how.
pub struct Launch {
    pub target: PathBuf,
    pub description: SceneDescription,
    pub prepared: Prepared,
    pub show: Show,
    pub clock: Clock,
    /// Why this is not what the user asked for.
    pub fault: Option<Error>,
    pub gpu: GpuOptions,
    /// In points. `None` suits it to the screen.
    pub size: Option<[u32; 2]>,
    /// `None` suits it to the adapter.
    pub quality: Option<Quality>,
    /// Closes the window after this many frames.
    pub frames: Option<u64>,
    /// Whether frames wait for the display. `None` is yes, unless they are counted.
    pub vsync: Option<bool>,
    /// What dynamic resolution aims at. Zero turns it off, and `None` suits it to the adapter.
    pub frame_time: Option<std::time::Duration>,
    /// Gets each message that the window shows, for the terminal.
    pub tell: fn(&str),
}

impl Launch {
    /// All else is suited to the machine.
    pub fn new(
        target: PathBuf,
        description: SceneDescription,
        prepared: Prepared,
        tell: fn(&str),
    ) -> Self {
        Self {
            target,
            description,
            prepared,
            show: Show::Picture,
            clock: Clock::default(),
            fault: None,
            gpu: GpuOptions::default(),
            size: None,
            quality: None,
            frames: None,
            vsync: None,
            frame_time: None,
            tell,
        }
    }
}
