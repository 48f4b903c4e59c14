//! Where a forest is seen from.

use glam::{DQuat, DVec3};

use super::ForestScene;
use crate::planet::Pose;
use crate::render::{Orbit, Subject};
use crate::scene::Camera;
use crate::scene::viewpoint::turn_of;

/// The orbit camera frames at most this radius, and one shadow map holds it.
pub const FRAMED_RADIUS: f64 = 120.0;
/// The tour flies this far ahead, and climbs this high.
const TOUR: [f64; 2] = [260.0, 110.0];

impl ForestScene {
    /// What the orbit camera frames.
    pub(in crate::scene) fn subject(&self) -> Subject {
        let (forest, stock) = (&self.settings.forest, &self.woods.forest.stock);
        match stock.oldest_of(&forest.alone) {
            Some(variant) => {
                let variant = stock.variants[variant as usize];
                let size = variant.size * forest.sizes[1] as f32;
                Subject::cylinder(variant.radius * size, variant.height * size)
            }
            None => Subject::cylinder(
                forest.radius().min(FRAMED_RADIUS) as f32,
                self.woods.tallest(&self.settings),
            ),
        }
    }

    pub fn orbit(&self, size: [u32; 2]) -> Orbit {
        let mut camera = self.settings.camera.clone();
        if self.settings.forest.alone.is_empty() {
            camera.latitude.get_or_insert(14.0);
        } else {
            camera = crate::render::CameraSettings {
                spin: camera.spin,
                ..Default::default()
            };
        }
        Orbit::framing(&self.subject(), &camera, self.seconds, self.framed(size))
    }

    /// The size of picture that the orbit camera is placed for. Among trees it must not depend on the
    /// window's shape, or the camera would back out of its clearing.
    pub(in crate::scene) fn framed(&self, size: [u32; 2]) -> [u32; 2] {
        match self.settings.forest.alone.is_empty() {
            true => [16, 9],
            false => size,
        }
    }

    /// The free-look camera's start, which is so many metres ahead and up.
    pub fn pose(&self, [ahead, up]: [f64; 2]) -> Pose {
        let camera = &self.settings.camera;
        let heading =
            DQuat::from_rotation_y(-(camera.heading + camera.spin * self.seconds).to_radians());
        let height = f64::from(self.home_ground) + camera.altitude.unwrap_or(2.0) + up;
        let pitch = camera.pitch.unwrap_or(0.0) - 16.0 * up / TOUR[1];
        Pose {
            position: DVec3::from(camera.shift) + heading * DVec3::new(0.0, height, -ahead),
            rotation: heading * DQuat::from_rotation_x(pitch.to_radians()),
        }
    }

    /// Whether the scene's own camera is the free-look one.
    pub fn is_free(&self) -> bool {
        self.settings.camera.altitude.is_some() && self.settings.forest.alone.is_empty()
    }

    pub fn home(&self, size: [u32; 2]) -> Camera {
        if self.is_free() {
            Camera::Pose(self.pose([0.0; 2]))
        } else {
            Camera::Orbit(self.orbit(size))
        }
    }

    pub fn tour(&self, size: [u32; 2], along: f32) -> Camera {
        let share = f64::from(along);
        match self.is_free() {
            true => Camera::Pose(self.pose([TOUR[0] * share, TOUR[1] * share * share])),
            false => Camera::Orbit(self.orbit(size).on_tour(along)),
        }
    }

    /// The longitude, in radians, that the sun is placed from: in this scene, or in one that is saved with
    /// another camera.
    pub(in crate::scene) fn front(&self, camera: Option<Camera>) -> f32 {
        match camera {
            Some(Camera::Pose(pose)) => turn_of(pose.rotation) as f32,
            None if self.is_free() => -self.settings.camera.heading.to_radians() as f32,
            _ => self.subject().front().1,
        }
    }
}
