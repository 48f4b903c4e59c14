//! The benchmark's camera path, flown in the window.

use crate::bench::scenes::TOUR_FRAMES;
use crate::bench::statistics::Summary;

/// A fast adapter flies more frames than `linden bench`, so that the tour can be seen.
const MOST_FRAMES: u32 = 1200;
const SECONDS: f32 = 6.0;

/// Vertical sync hides how fast the adapter is, so the tour first finds out at its starting point.
const WARM_UP_SECONDS: f32 = 0.3;

#[derive(Default)]
pub struct Tour {
    /// The frames and the seconds of the warm-up so far.
    warm_up: (f32, f32),
    /// How many frames it takes, once that is known.
    frames: Option<u32>,
    pub frame_ms: Vec<f64>,
}

impl Tour {
    /// Takes the last frame's duration, and gives the next one's share of the way until the tour is over.
    pub fn advance(&mut self, last_seconds: f32) -> Option<f32> {
        if self.frames.is_none() {
            let (frames, seconds) = (self.warm_up.0 + 1.0, self.warm_up.1 + last_seconds);
            self.warm_up = (frames, seconds);
            // The first frame was drawn before the tour, and the second changed the present mode.
            self.frames = (frames > 2.0 && seconds >= WARM_UP_SECONDS)
                .then(|| ((frames / seconds * SECONDS) as u32).clamp(TOUR_FRAMES, MOST_FRAMES));
        } else if last_seconds > 0.0 {
            // The first frame after the window was hidden has no duration.
            self.frame_ms.push(f64::from(last_seconds) * 1e3);
        }
        Some(self.progress()).filter(|&along| along < 1.0)
    }

    pub fn is_warming_up(&self) -> bool {
        self.frames.is_none()
    }

    pub fn progress(&self) -> f32 {
        self.frames
            .map_or(0.0, |frames| self.frame_ms.len() as f32 / frames as f32)
    }

    pub fn result(self, [width, height]: [u32; 2], adapter: &str) -> String {
        let frames = self.frame_ms.len();
        let Summary { median, p95, p99 } = Summary::of(self.frame_ms);
        format!(
            "tour: median {median:.2} ms, p95 {p95:.2}, p99 {p99:.2} over {frames} frames at {width}x{height} on {adapter}"
        )
    }
}
