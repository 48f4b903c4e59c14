//! The two cameras that fly over a planet.

use glam::{DQuat, DVec2, DVec3};

use crate::planet::Pose;
use crate::render::planet::Station;

const FIELD_OF_VIEW: f64 = crate::Camera::FIELD_OF_VIEW;

/// The camera comes no nearer to the ground than this many metres.
pub const CLEARANCE: f64 = 1.0;

/// Nor does it go further than this many radii.
const CEILING: f64 = 60.0;

/// How fast a speed follows the controls, and the orbit follows the ground, per second.
const RESPONSE: f64 = 5.0;

/// Speed follows altitude, so a long frame is flown in steps no longer than this.
const STEP_SECONDS: f64 = 1.0 / 240.0;

const BLEND_SECONDS: f64 = 0.9;

/// What the user asks for in one frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Steering {
    /// Right, up and ahead, each from -1 to 1.
    pub thrust: DVec3,
    /// Right, down and clockwise, each from -1 to 1.
    pub turn: DVec3,
    /// In window heights, right and down. `Some` while the button is held.
    pub drag: Option<DVec2>,
    pub look: DVec2,
    /// The natural logarithm of how much closer to go.
    pub zoom: f64,
}

/// From the planet's centre: the surface under the camera, and the highest on its way.
#[derive(Clone, Copy)]
pub struct Floor {
    pub below: f64,
    pub ahead: f64,
}

#[derive(Clone, Copy)]
enum Mode {
    Orbit {
        station: Station,
        /// The ground, smoothed, and the height above that.
        level: f64,
        altitude: f64,
        /// The scene's own pitch in degrees, and the user's addition in radians.
        pitch: Option<f64>,
        tilt: f64,
    },
    Free(Pose),
}

#[derive(Clone, Copy)]
pub struct Pilot {
    mode: Mode,
    /// Altitudes a second at full thrust.
    pub speed: f64,
    thrust: DVec3,
    turn: DVec3,
    throw: DVec2,
    zoom_to_come: f64,
    /// How the view differed when the camera was switched, and the seconds since.
    blend: (DQuat, f64),
}

impl Pilot {
    pub fn new(station: Station, level: f64, altitude: f64, pitch: Option<f64>) -> Self {
        Self {
            mode: Mode::Orbit {
                station,
                level,
                altitude,
                pitch,
                tilt: 0.0,
            },
            speed: 1.0,
            thrust: DVec3::ZERO,
            turn: DVec3::ZERO,
            throw: DVec2::ZERO,
            zoom_to_come: 0.0,
            blend: (DQuat::IDENTITY, BLEND_SECONDS),
        }
    }

    pub fn free(pose: Pose) -> Self {
        Self {
            mode: Mode::Free(pose),
            ..Self::new(Station(DQuat::IDENTITY), 1.0, 1.0, None)
        }
    }

    pub fn is_free(&self) -> bool {
        matches!(self.mode, Mode::Free(_))
    }

    pub fn pose(&self) -> Pose {
        let (mut pose, tilt) = match self.mode {
            Mode::Orbit {
                station,
                level,
                altitude,
                pitch,
                tilt,
            } => (station.pose(level, altitude, pitch), tilt),
            Mode::Free(pose) => (pose, 0.0),
        };
        let along = (self.blend.1 / BLEND_SECONDS).min(1.0);
        let lag = self
            .blend
            .0
            .slerp(DQuat::IDENTITY, along * along * (3.0 - 2.0 * along));
        pose.rotation *= DQuat::from_rotation_x(tilt) * lag;
        pose
    }

    /// Changes to the other camera, at the same place.
    pub fn switch(&mut self, floor: Floor) {
        let from = self.pose();
        self.mode = match self.mode {
            Mode::Orbit { .. } => Mode::Free(from),
            Mode::Free(_) => {
                let up = from.position.normalize();
                let right = (from.rotation * DVec3::new(0.0, 1.0, -1.0))
                    .cross(up)
                    .normalize_or(up.any_orthonormal_vector());
                let station = Station(DQuat::from_rotation_axes(right, up.cross(right), up));
                let altitude = (from.position.length() - floor.below).max(CLEARANCE);
                Mode::Orbit {
                    station,
                    level: floor.below,
                    altitude,
                    pitch: None,
                    tilt: 0.0,
                }
            }
        };
        self.blend = (DQuat::IDENTITY, 0.0);
        self.blend.0 = self.pose().rotation.inverse() * from.rotation;
    }

    pub fn change_speed(&mut self, factor: f64) {
        self.speed = (self.speed * factor).clamp(1.0 / 64.0, 64.0);
    }

    /// Keeps the view when the planet's radius is multiplied by `factor`.
    pub fn scale(&mut self, factor: f64) {
        match &mut self.mode {
            Mode::Orbit {
                level, altitude, ..
            } => (*level, *altitude) = (*level * factor, *altitude * factor),
            Mode::Free(pose) => pose.position *= factor,
        }
    }

    /// Carries the orbital camera east.
    pub fn revolve(&mut self, radians: f64) {
        if let Mode::Orbit { station, .. } = &mut self.mode {
            station.0 = DQuat::from_rotation_y(radians) * station.0;
        }
    }

    pub fn advance(&mut self, steering: Steering, floor: Floor, seconds: f64) -> Pose {
        self.zoom_to_come += steering.zoom;
        let seconds = seconds.max(1e-6);
        let steps = (seconds / STEP_SECONDS).round().max(1.0);
        for _ in 0..steps as u32 {
            let share = Steering {
                drag: steering.drag.map(|drag| drag / steps),
                look: steering.look / steps,
                ..steering
            };
            self.step(share, floor, seconds / steps);
        }
        self.pose()
    }

    fn step(&mut self, steering: Steering, floor: Floor, seconds: f64) {
        let share = |rate: f64| 1.0 - (-rate * seconds).exp();
        self.thrust = eased(self.thrust, steering.thrust, share(RESPONSE));
        self.turn = eased(self.turn, steering.turn, share(2.0 * RESPONSE));
        self.throw = match steering.drag {
            Some(drag) => self.throw.lerp(drag / seconds, share(25.0)),
            None => eased(self.throw.extend(0.0), DVec3::ZERO, share(RESPONSE)).truncate(),
        };
        let zoom = self.zoom_to_come
            * if self.zoom_to_come.abs() < 1e-4 {
                1.0
            } else {
                share(2.0 * RESPONSE)
            };
        self.zoom_to_come -= zoom;
        self.blend.1 += seconds;

        let drag = steering.drag.unwrap_or(self.throw * seconds) * FIELD_OF_VIEW;
        let turn = self.turn * seconds + (steering.look * 2.0 * FIELD_OF_VIEW).extend(0.0);
        let travel = self.thrust * self.speed * seconds;
        let lowest = floor.ahead + CLEARANCE;
        match &mut self.mode {
            Mode::Orbit {
                station,
                level,
                altitude,
                tilt,
                ..
            } => {
                let across = (DVec2::new(travel.x, travel.z) + drag * DVec2::new(-1.0, 1.0))
                    * (pace(*altitude) / *level).min(2.5);
                station.0 = turned(station.0, DVec3::new(-across.y, across.x, -turn.x - turn.z));
                *tilt = (*tilt - turn.y).clamp(-1.4, 1.6);
                *altitude =
                    (*altitude * (1.5 * travel.y - zoom).exp()).clamp(CLEARANCE, CEILING * *level);
                *level += (floor.below - *level)
                    * if (floor.below - *level).abs() < 1e-4 * *altitude {
                        0.0
                    } else {
                        share(RESPONSE)
                    };
                *level = level.max(lowest - *altitude);
            }
            Mode::Free(pose) => {
                let turn = turn + (drag * 2.0).extend(0.0);
                pose.rotation = turned(pose.rotation, -DVec3::new(turn.y, turn.x, turn.z));
                let altitude = pose.position.length() - floor.below;
                pose.position += pose.rotation
                    * DVec3::new(travel.x, travel.y, -travel.z - zoom)
                    * pace(altitude);
                pose.position = pose.position.clamp_length(lowest, CEILING * lowest);
            }
        }
    }
}

/// The metres that a second at normal speed covers: the altitude, but no less than a run.
fn pace(altitude: f64) -> f64 {
    altitude.max(0.0) + 4.0
}

/// Goes a share of the way to `wanted`. Motion that has died away stops altogether, so that the mesh
/// can come to rest.
fn eased(motion: DVec3, wanted: DVec3, share: f64) -> DVec3 {
    if wanted == DVec3::ZERO && motion.length() < 1e-4 {
        DVec3::ZERO
    } else {
        motion.lerp(wanted, share)
    }
}

/// No turn leaves a rotation exactly as it is, which normalising it again might not.
fn turned(rotation: DQuat, scaled_axis: DVec3) -> DQuat {
    if scaled_axis == DVec3::ZERO {
        rotation
    } else {
        (rotation * DQuat::from_scaled_axis(scaled_axis)).normalize()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FLOOR: Floor = Floor {
        below: 1e6,
        ahead: 1e6 + 20.0,
    };

    fn pilot(is_free: bool) -> Pilot {
        let mut pilot = Pilot::new(Station::at(30.0, 40.0, 0.0), FLOOR.below, 5e4, None);
        if is_free {
            pilot.switch(FLOOR);
        }
        pilot
    }

    fn fly(pilot: &mut Pilot, steering: Steering, seconds: u32, rate: u32) -> Vec<Pose> {
        (0..seconds * rate)
            .map(|_| pilot.advance(steering, FLOOR, 1.0 / f64::from(rate)))
            .collect()
    }

    #[test]
    fn both_cameras_fly_and_coast_as_far_at_any_frame_rate_and_then_stop() {
        let steering = Steering {
            thrust: DVec3::new(0.5, -0.3, 1.0),
            turn: DVec3::splat(0.2),
            ..Default::default()
        };
        for is_free in [false, true] {
            let [slow, fast] = [7, 144].map(|rate| {
                let mut pilot = pilot(is_free);
                let released = *fly(&mut pilot, steering, 1, rate).last().unwrap();
                let rest = *fly(&mut pilot, Steering::default(), 3, rate)
                    .last()
                    .unwrap();
                assert!(
                    rest.position.distance(released.position) > 1e3,
                    "it did not coast"
                );
                assert!(
                    fly(&mut pilot, Steering::default(), 1, rate)[0]
                        .position
                        .distance(rest.position)
                        < 1e-6
                );
                rest
            });
            let flown = fast.position.distance(pilot(is_free).pose().position);
            assert!(slow.position.distance(fast.position) < 0.01 * flown);
            assert!(slow.rotation.angle_between(fast.rotation) < 0.005);
        }
    }

    #[test]
    fn a_stick_that_is_barely_pushed_flies_as_far_at_any_frame_rate() {
        let steering = Steering {
            thrust: DVec3::Z * 0.02,
            ..Default::default()
        };
        let [slow, fast] = [30, 2000].map(|rate| {
            let end = *fly(&mut pilot(true), steering, 1, rate).last().unwrap();
            end.position.distance(pilot(true).pose().position)
        });
        assert!(
            slow > 100.0 && (fast / slow - 1.0).abs() < 0.01,
            "{slow} {fast}"
        );
    }

    #[test]
    fn a_dive_ends_above_the_ground() {
        for is_free in [false, true] {
            let mut pilot = pilot(is_free);
            pilot.change_speed(1e3);
            let dive = fly(
                &mut pilot,
                Steering {
                    thrust: DVec3::new(0.0, -1.0, 0.3),
                    ..Default::default()
                },
                5,
                10,
            );
            let lowest = dive
                .iter()
                .map(|pose| pose.position.length())
                .fold(f64::MAX, f64::min);
            assert!((lowest - FLOOR.ahead - CLEARANCE).abs() < 1e-6, "{lowest}");
        }
    }

    #[test]
    fn switching_never_jumps() {
        let mut pilot = pilot(true);
        let rolled = *fly(
            &mut pilot,
            Steering {
                turn: DVec3::Z,
                ..Default::default()
            },
            2,
            60,
        )
        .last()
        .unwrap();
        pilot.turn = DVec3::ZERO;
        pilot.switch(FLOOR);
        let poses = [vec![rolled], fly(&mut pilot, Steering::default(), 1, 60)].concat();
        for pair in poses.windows(2) {
            assert!(pair[0].position.distance(pair[1].position) < 1e-3);
            assert!(pair[0].rotation.angle_between(pair[1].rotation) < 0.1);
        }
        let level = poses[60];
        assert!(
            (level.rotation * DVec3::X)
                .dot(level.position.normalize())
                .abs()
                < 1e-9
        );
    }
}
