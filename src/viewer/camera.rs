//! The orbit camera's response to the user, with inertia that does not depend on the frame rate.

use glam::{DVec3, Vec2, Vec3};

use crate::render::{MAX_ZOOM, Orbit};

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

/// How many times as far as the scene's own camera it can go, and how many times as near to a plant that has frames.
const MOST_OUT: f32 = 55.0;
const MOST_IN: f32 = 8000.0;
/// It comes no nearer to a graph than this many of its segments.
const LEAST_SEGMENTS: f64 = 2.0;
/// What the pointer is on counts as at most this many times as far as the target. It may be the horizon.
const FARTHEST_AIM: f32 = 4.0;

/// What the user did in one frame. Drags are in window heights, right and down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Gesture {
    /// `Some` while the button is held, even if the pointer is still.
    pub turn: Option<Vec2>,
    pub pan: Vec2,
    /// The natural logarithm of how much closer to go.
    pub zoom: f32,
    /// Where the pointer was if it zoomed, from the middle of the picture.
    pub pointer: Vec2,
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
    panned: DVec3,
    zoomed: f32,
    spin: Vec2,
    zoom_to_come: f32,
    /// The place in the picture that it zooms towards.
    pub aim: Vec2,
}

/// What the camera knows of what it looks at.
#[derive(Clone, Copy, Debug, Default)]
pub struct Target {
    /// A point and the normal of the plane that it is drawn in, if it is flat.
    pub plane: Option<(DVec3, DVec3)>,
    /// How far away the nearest thing at the aim is, over the distance to the orbit's target.
    pub depth: Option<f32>,
    /// The length of a segment, if it is a graph.
    pub segment: Option<f64>,
    /// How many times nearer the scene's own camera is than one that sees all of it.
    pub zoom: f32,
}

impl OrbitCamera {
    pub fn has_moved(&self) -> bool {
        self.turned.length() + self.panned.length() as f32 + self.zoomed.abs() > 1e-5
    }

    pub fn is_zooming(&self) -> bool {
        self.zoom_to_come != 0.0
    }

    pub fn advance(
        &mut self,
        home: Orbit,
        target: Target,
        gesture: Gesture,
        seconds: f32,
    ) -> Orbit {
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
        if gesture.zoom != 0.0 || gesture.zoom_keys != 0.0 {
            self.aim = gesture.pointer;
        }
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
        let most_in = target.segment.map_or(MOST_IN, |segment| {
            (f64::from(home.distance) / (LEAST_SEGMENTS * segment)).clamp(1.0, MAX_ZOOM) as f32
        });
        let most_out = MOST_OUT * target.zoom.max(1.0);
        let zoomed = (self.zoomed + zoom).clamp(-most_out.ln(), most_in.ln().max(self.zoomed));

        let mut orbit = Orbit {
            longitude: home.longitude + self.turned.x,
            latitude: home.latitude + self.turned.y,
            distance: home.distance * (-self.zoomed).exp(),
            target: home.target + self.panned,
            ..home
        };
        let (eye, ray) = (orbit.pose().position, orbit.ray(self.aim).as_dvec3());
        let on_plane = target
            .plane
            .map(|(point, normal)| ((point - eye).dot(normal) / ray.dot(normal)) as f32);
        let depth = on_plane
            .or(target.depth)
            .filter(|depth| *depth > 0.0 && self.aim != Vec2::ZERO);
        let pivot = eye + ray * f64::from(depth.unwrap_or(1.0).min(FARTHEST_AIM));
        if zoomed != self.zoomed {
            orbit = orbit.zoomed_about(pivot, (self.zoomed - zoomed).exp());
            self.zoomed = zoomed;
        }
        orbit.target += (orbit.rotation()
            * Vec3::new(-gesture.pan.x, gesture.pan.y, 0.0)
            * orbit.visible_height())
        .as_dvec3();
        let orbit = orbit.above_ground();
        self.turned.y = orbit.latitude - home.latitude;
        if orbit.target != home.target + self.panned {
            self.panned = orbit.target - home.target;
        }
        // The same camera must come out of the next frame, to the last bit.
        Orbit {
            distance: home.distance * (-self.zoomed).exp(),
            target: home.target + self.panned,
            ..orbit
        }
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
        target: DVec3::new(0.0, 0.5, 0.0),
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
            camera.advance(HOME, Target::default(), drag, seconds);
        }
        camera.advance(
            HOME,
            Target::default(),
            Gesture {
                zoom: 1.0,
                ..Default::default()
            },
            0.0,
        );
        (0..frames_a_second)
            .map(|_| camera.advance(HOME, Target::default(), Gesture::default(), seconds))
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
    fn what_is_under_the_pointer_stays_there_down_to_single_segments() {
        let (pointer, home) = (
            Vec2::new(0.3, -0.2),
            Orbit {
                longitude: 0.5,
                latitude: 0.2,
                ..HOME
            },
        );
        let target = Target {
            plane: Some((HOME.target, DVec3::Z)),
            segment: Some(1e-9),
            ..Default::default()
        };
        let shown = |orbit: Orbit| {
            let (eye, ray) = (orbit.pose().position, orbit.ray(pointer).as_dvec3());
            eye - ray * eye.z / ray.z
        };
        let (mut camera, mut last) = (OrbitCamera::default(), home);
        for _ in 0..300 {
            let orbit = camera.advance(
                home,
                target,
                Gesture {
                    zoom: 0.1,
                    pointer,
                    ..Default::default()
                },
                0.05,
            );
            assert!(shown(orbit).distance(shown(last)) < 1e-4 * f64::from(last.distance));
            last = orbit;
        }
        assert!(
            (last.distance / 2e-9 - 1.0).abs() < 1e-3 && last.target.z.abs() < 2e-9,
            "{last:?}"
        );
    }

    #[test]
    fn the_eye_stays_above_the_ground() {
        let gesture = Gesture {
            turn: Some(Vec2::new(0.0, -2.0)),
            pan: Vec2::new(0.0, -3.0),
            ..Default::default()
        };
        let orbit = OrbitCamera::default().advance(HOME, Target::default(), gesture, 0.1);
        assert!(orbit.pose().position.y > 0.0);
    }
}
