//! The free-look camera over level ground: a planet's pilot, on top of a sphere so large that it is flat.

use glam::DVec3;

use super::Steering;
use super::pilot::{Floor, Pilot};
use crate::planet::Pose;

const RADIUS: f64 = 1e9;
/// Among trees, a metre a second at a height of one would be a crawl.
const SPEED: f64 = 2.0;

pub struct Walk(Pilot);

impl Walk {
    pub fn new(pose: Pose) -> Self {
        let mut pilot = Pilot::free(Pose {
            position: pose.position + DVec3::Y * RADIUS,
            ..pose
        });
        pilot.speed = SPEED;
        Self(pilot)
    }

    pub fn change_speed(&mut self, factor: f64) {
        self.0.change_speed(factor);
    }

    /// `ground` is its height under the camera.
    pub fn advance(&mut self, steering: Steering, ground: f64, seconds: f64) -> Pose {
        let pose = self.0.advance(
            steering,
            Floor {
                below: RADIUS + ground,
                ahead: RADIUS + ground,
            },
            seconds,
        );
        Pose {
            position: pose.position.with_y(pose.position.length() - RADIUS),
            ..pose
        }
    }
}
