//! When to draw the next frame, and when to rest.

use crate::platform::Instant;
use std::time::Duration;

/// A resting viewer looks this often for saved files and at the gamepad, which send no window events.
pub const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// A window without the focus waits this long between frames.
const UNFOCUSED_GAP: Duration = Duration::from_millis(50);

/// A surface that had no texture to give is asked again after this long.
const RETRY_GAP: Duration = Duration::from_millis(20);

/// After the last change, the scene is drawn for this many seconds, in which lighting and new vertices
/// catch up, and for this many frames, in which counts and heights come back from the GPU.
const SETTLING_SECONDS: f32 = 1.0;
const SETTLING_FRAMES: u32 = 5;

/// How long the scene has been drawn without a change.
#[derive(Default)]
pub struct Settling {
    seconds: f32,
    frames: u32,
}

impl Settling {
    pub fn restart(&mut self) {
        *self = Self::default();
    }

    pub fn count_frame(&mut self, seconds: f32) {
        self.seconds += seconds;
        self.frames += 1;
    }

    /// Whether it has been still for most of the frames that it takes.
    pub fn is_nearly_over(&self) -> bool {
        self.frames + 2 >= SETTLING_FRAMES
    }

    pub fn is_over(&self) -> bool {
        self.seconds >= SETTLING_SECONDS && self.frames >= SETTLING_FRAMES
    }
}

/// What the time of the next frame depends on.
#[derive(Clone, Copy, Default)]
pub struct Conditions {
    pub needs_frame: bool,
    /// Whether frames are being timed or counted, so that none may be held back for lack of focus.
    pub is_measuring: bool,
    pub has_vsync: bool,
    pub has_focus: bool,
    /// Whether the window is minimised or covered.
    pub is_hidden: bool,
}

pub struct Pacer {
    /// The display's refresh period, if presenting does not wait for it, as on a software adapter.
    refresh: Option<Duration>,
    /// When the last frame started and ended, and whether it reached the surface.
    started: Instant,
    ended: Instant,
    was_presented: bool,
    has_input: bool,
    /// When the interface wants to be laid out again, as for a blinking cursor.
    repaint_at: Option<Instant>,
}

impl Pacer {
    pub fn new(refresh: Option<Duration>, now: Instant) -> Self {
        Self {
            refresh,
            started: now,
            ended: now,
            was_presented: true,
            has_input: true,
            repaint_at: None,
        }
    }

    pub fn note_input(&mut self) {
        self.has_input = true;
    }

    /// `repaint_after` is the interface's wish, and `None` if there was nothing to draw on.
    pub fn note_frame(&mut self, [started, ended]: [Instant; 2], repaint_after: Option<Duration>) {
        (self.started, self.ended) = (started, ended);
        self.was_presented = repaint_after.is_some();
        self.has_input = !self.was_presented;
        self.repaint_at = repaint_after.and_then(|delay| ended.checked_add(delay));
    }

    /// `None` is not until something happens.
    pub fn next_frame(&self, conditions: Conditions) -> Option<Instant> {
        if conditions.is_hidden {
            return None;
        }
        let wanted = match conditions.needs_frame || self.has_input {
            true => self.ended,
            false => self.repaint_at?,
        };
        let is_in_background = !(conditions.has_focus || conditions.is_measuring || self.has_input);
        let limits = [
            (!self.was_presented).then_some(self.ended + RETRY_GAP),
            is_in_background.then_some(self.ended + UNFOCUSED_GAP),
            self.refresh
                .filter(|_| conditions.has_vsync)
                .map(|period| self.started + period),
        ];
        Some(limits.into_iter().flatten().fold(wanted, Instant::max))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frames_wait_for_a_reason_for_the_display_and_for_the_focus() {
        let (start, ms) = (Instant::now(), Duration::from_millis);
        let mut pacer = Pacer::new(Some(ms(16)), start);
        let next = |pacer: &Pacer, change: fn(&mut Conditions)| {
            let mut conditions = Conditions {
                needs_frame: true,
                has_focus: true,
                ..Default::default()
            };
            change(&mut conditions);
            pacer.next_frame(conditions).map(|at| at - start)
        };
        let frame = [start, start + ms(2)];
        pacer.note_frame(frame, Some(Duration::MAX));
        assert_eq!(next(&pacer, |_| {}), Some(ms(2)));
        assert_eq!(next(&pacer, |now| now.has_vsync = true), Some(ms(16)));
        assert_eq!(next(&pacer, |now| now.has_focus = false), Some(ms(52)));
        let measuring = |now: &mut Conditions| (now.has_focus, now.is_measuring) = (false, true);
        assert_eq!(next(&pacer, measuring), Some(ms(2)));
        assert_eq!(next(&pacer, |now| now.is_hidden = true), None);

        let resting = |now: &mut Conditions| now.needs_frame = false;
        assert_eq!(next(&pacer, resting), None);
        pacer.note_input();
        assert_eq!(next(&pacer, resting), Some(ms(2)));
        pacer.note_frame(frame, Some(ms(500)));
        assert_eq!(next(&pacer, resting), Some(ms(502)));
        pacer.note_frame(frame, None);
        assert_eq!(next(&pacer, resting), Some(ms(22)));
    }
}
