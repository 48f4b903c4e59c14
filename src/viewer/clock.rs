//! The scene's time, which the user can stop, hurry and skip.

use crate::particles::Season;
use crate::scene::Year;

/// A frame that takes longer slows the scene down. Catching up would make the next one longer still.
const LONGEST_FRAME: f64 = 0.25;

pub struct Clock {
    pub seconds: f64,
    pub speed: f64,
    pub is_paused: bool,
}

impl Default for Clock {
    fn default() -> Self {
        Self {
            seconds: 0.0,
            speed: 1.0,
            is_paused: false,
        }
    }
}

impl Clock {
    /// Returns how much of the scene's time a frame of `seconds` has taken.
    pub fn advance(&mut self, seconds: f64) -> f64 {
        let passed = seconds.min(LONGEST_FRAME) * self.speed * f64::from(!self.is_paused);
        self.seconds += passed;
        passed
    }

    pub fn hurry(&mut self, factor: f64) {
        self.speed = (self.speed * factor).clamp(1.0 / 16.0, 16.0);
    }

    /// Goes to the start of a season of this year. Returns whether there is one.
    pub fn skip_to(&mut self, season: Season, year: &Year) -> bool {
        if year.has(season) {
            self.seconds += year.span(season).start - year.date(self.seconds) + 1e-6;
        }
        year.has(season)
    }
}
