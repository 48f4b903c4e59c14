//! The orbit camera's response to the user, with inertia that does not depend on the frame rate.

use glam::{Vec2, Vec3};

use crate::render::Orbit;

/// Radians for a drag across the height of the window.
const RADIANS_PER_HEIGHT: f32 = 3.2;

/// How fast a throw and a zoom die away, per second.
const SPIN_DAMPING: f32 = 3.5;
const ZOOM_DAMPING: f32 = 12.0;

/// What a held key does in a second: window heights of drag, and the logarithm of the zoom.
const KEY_TURN_RATE: f32 = 0.4;
const KEY_ZOOM_RATE: f32 = 1.5;

/// A throw of fewer radians a second has stopped, and a smaller zoom is finished at once.
const LEAST_MOTION: f32 = 1e-4;

/// What the user did in one frame. Drags are in window heights, right and down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Gesture {
    /// `Some` while the button is held, even if the pointer is still.
    pub turn: Option<Vec2>,
    pub pan: Vec2,
    /// The natural logarithm of how much closer to go.
    pub zoom: f32,
    /// The keys that were held through the frame, each from -1 to 1.
    pub turn_keys: Vec2,
    pub zoom_keys: f32,
}

/// How far the user has moved from the scene's own camera. Being relative, it stays right when the
/// window or the plant changes size.
#[derive(Clone, Copy, Debug, Default)]
pub struct OrbitCamera {
    /// Longitude and latitude.
    turned: Vec2,
    panned: Vec3,
    zoomed: f32,
    spin: Vec2,
    zoom_to_come: f32,
}

impl OrbitCamera {
    pub fn has_moved(&self) -> bool {
        self.turned.length() + self.panned.length() + self.zoomed.abs() > 1e-5
    }

    pub fn advance(&mut self, home: Orbit, gesture: Gesture, seconds: f32) -> Orbit {
        let keys = (gesture.turn_keys != Vec2::ZERO).then_some(gesture.turn_keys);
        match gesture
            .turn
            .or(keys.map(|keys| keys * KEY_TURN_RATE * seconds))
        {
            Some(drag) => {
                let turn = drag * Vec2::new(-RADIANS_PER_HEIGHT, RADIANS_PER_HEIGHT);
                self.turned += turn;
                // A throw takes the speed of the last moment, not of one uneven frame.
                self.spin = self
                    .spin
                    .lerp(turn / seconds.max(1e-6), share(25.0, seconds));
            }
            None => {
                self.turned += self.spin * share(SPIN_DAMPING, seconds) / SPIN_DAMPING;
                self.spin *= 1.0 - share(SPIN_DAMPING, seconds);
                if self.spin.length() < LEAST_MOTION {
                    self.spin = Vec2::ZERO;
                }
            }
        }
        self.zoom_to_come += gesture.zoom;
        // A held key adds to the zoom all through the frame, while the damping takes from it.
        let rate = gesture.zoom_keys * KEY_ZOOM_RATE;
        let is_ending = rate == 0.0 && self.zoom_to_come.abs() < LEAST_MOTION;
        let taken = if is_ending {
            1.0
        } else {
            share(ZOOM_DAMPING, seconds)
        };
        let released = (self.zoom_to_come - rate / ZOOM_DAMPING) * taken;
        self.zoom_to_come -= released;
        let zoom = released + rate * seconds;
        self.zoomed = (self.zoomed + zoom).clamp(-4.0, 9.0);

        let mut orbit = Orbit {
            longitude: home.longitude + self.turned.x,
            latitude: home.latitude + self.turned.y,
            distance: home.distance * (-self.zoomed).exp(),
            target: home.target + self.panned,
            ..home
        };
        orbit.target += orbit.rotation()
            * Vec3::new(-gesture.pan.x, gesture.pan.y, 0.0)
            * orbit.visible_height();
        let orbit = orbit.above_ground();
        self.turned.y = orbit.latitude - home.latitude;
        self.panned = orbit.target - home.target;
        orbit
    }
}

/// How much of something that dies away at `rate` is gone after `seconds`.
pub fn share(rate: f32, seconds: f32) -> f32 {
    -(-rate * seconds).exp_m1()
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOME: Orbit = Orbit {
        target: Vec3::new(0.0, 0.5, 0.0),
        latitude: 0.0,
        longitude: 0.0,
        distance: 2.0,
        floor: 0.0,
    };

    fn after_a_throw(frames_a_second: u32) -> Orbit {
        let (mut camera, seconds) = (OrbitCamera::default(), 1.0 / frames_a_second as f32);
        let drag = Gesture {
            turn: Some(Vec2::new(0.3 * seconds, 0.0)),
            ..Default::default()
        };
        for _ in 0..frames_a_second {
            camera.advance(HOME, drag, seconds);
        }
        camera.advance(
            HOME,
            Gesture {
                zoom: 1.0,
                ..Default::default()
            },
            0.0,
        );
        (0..frames_a_second)
            .map(|_| camera.advance(HOME, Gesture::default(), seconds))
            .last()
            .unwrap()
    }

    #[test]
    fn a_throw_coasts_as_far_at_any_frame_rate() {
        let (slow, fast) = (after_a_throw(5), after_a_throw(240));
        assert!(
            slow.longitude < -0.3 * RADIANS_PER_HEIGHT - 0.2,
            "it did not coast"
        );
        assert!((slow.longitude - fast.longitude).abs() < 1e-3);
        assert!((slow.distance - fast.distance).abs() < 1e-4 && slow.distance < 0.75);
    }

    #[test]
    fn the_eye_stays_above_the_ground() {
        let gesture = Gesture {
            turn: Some(Vec2::new(0.0, -2.0)),
            pan: Vec2::new(0.0, -3.0),
            ..Default::default()
        };
        let orbit = OrbitCamera::default().advance(HOME, gesture, 0.1);
        assert!(orbit.pose().position.y > 0.0);
    }
}
