//! The benchmark's camera path, flown in the window.

use crate::bench::scenes::TOUR_FRAMES;
use crate::bench::statistics::Summary;

/// A fast adapter flies more frames than `linden bench`, so that the tour can be seen.
const MOST_FRAMES: u32 = 1200;
const SECONDS: f32 = 6.0;

pub struct Tour {
    frames: u32,
    /// The durations of the frames so far, and whether one is under way.
    frame_ms: Vec<f64>,
    has_started: bool,
}

impl Tour {
    pub fn new(frames_per_second: f32) -> Self {
        Self {
            frames: ((frames_per_second * SECONDS) as u32).clamp(TOUR_FRAMES, MOST_FRAMES),
            frame_ms: Vec::new(),
            has_started: false,
        }
    }

    /// Takes the last frame's duration, and gives the next one's share of the way until the tour is over.
    pub fn advance(&mut self, last_seconds: f32) -> Option<f32> {
        if std::mem::replace(&mut self.has_started, true) {
            self.frame_ms.push(f64::from(last_seconds) * 1e3);
        }
        let step = self.frame_ms.len() as u32;
        (step < self.frames).then(|| self.progress())
    }

    pub fn progress(&self) -> f32 {
        self.frame_ms.len() as f32 / self.frames as f32
    }

    pub fn result(self, [width, height]: [u32; 2], adapter: &str) -> String {
        let Summary { median, p95, p99 } = Summary::of(self.frame_ms);
        let frames = self.frames;
        format!(
            "tour: median {median:.2} ms, p95 {p95:.2}, p99 {p99:.2} over {frames} frames at {width}x{height} on {adapter}"
        )
    }
}
