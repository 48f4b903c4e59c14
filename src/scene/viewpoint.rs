//! From a camera back to the keys that give it.

use glam::{DQuat, DVec3};

use super::{Camera, Content, Scene};
use crate::render::planet::local_frame;

impl Scene {
    /// The `camera` keys that show this view in a picture of this size; `None` leaves one out. A free-look
    /// camera's roll is lost.
    pub(crate) fn keys_for(
        &self,
        camera: Camera,
        size: [u32; 2],
    ) -> Vec<(&'static str, Option<String>)> {
        let number = |key, value: f64| (key, Some(value.to_string()));
        let vector = |value: DVec3| ("camera.shift", Some(format!("{:?}", value.to_array())));
        let bearing = |rotation: DQuat| {
            let (heading, pitch) = (turn_of(rotation), rotation.to_euler(glam::EulerRot::YXZ).1);
            [
                number("camera.heading", -heading.to_degrees() % 360.0),
                number("camera.pitch", pitch.to_degrees()),
            ]
        };
        let subject = match &self.content {
            Content::Plant(scene) => Some((scene.subject(), size)),
            Content::Forest(scene) => Some((scene.subject(), scene.framed(size))),
            Content::Planet(_) => None,
        };
        let mut keys = match (camera, &self.content, subject) {
            (Camera::Orbit(orbit), _, Some((subject, size))) => {
                let own = orbit.settings(&subject, size);
                let angles = [
                    ("camera.latitude", own.latitude),
                    ("camera.longitude", own.longitude),
                ]
                .map(|(key, value)| number(key, value.unwrap_or(0.0)));
                [
                    angles.to_vec(),
                    vec![
                        number("camera.zoom", own.zoom),
                        vector(own.shift.into()),
                        ("camera.altitude", None),
                    ],
                ]
                .concat()
            }
            (Camera::Pose(pose), Content::Forest(scene), _) => {
                let altitude = (pose.position.y - f64::from(scene.field.below)).max(0.1);
                [
                    &bearing(pose.rotation)[..],
                    &[
                        vector(pose.position.with_y(0.0)),
                        number("camera.altitude", altitude),
                    ],
                ]
                .concat()
            }
            (Camera::Pose(pose), Content::Planet(scene), _) => {
                let (up, altitude) = (
                    pose.position.normalize(),
                    (pose.position.length() - scene.ground.below).clamp(0.1, 1e9),
                );
                let place = [
                    number("camera.latitude", up.y.asin().to_degrees()),
                    number("camera.longitude", up.x.atan2(up.z).to_degrees()),
                    number("camera.altitude", altitude),
                ];
                // The sun is placed from where the camera starts, so it must be placed anew.
                let (upright, _) = local_frame(pose.position);
                let [heading, pitch] = bearing(upright.inverse() * pose.rotation);
                let turn = turn_of(upright.inverse() * pose.rotation);
                let sun = DQuat::from_rotation_y(-turn) * upright.inverse() * scene.towards_sun();
                let sun = [
                    number("sun.azimuth", sun.x.atan2(sun.z).to_degrees()),
                    number("sun.elevation", sun.y.clamp(-1.0, 1.0).asin().to_degrees()),
                ];
                [&place[..], &[heading, pitch], &sun].concat()
            }
            _ => Vec::new(),
        };
        if let Content::Forest(scene) = &self.content {
            let turn = f64::from(scene.front(None) - scene.front(Some(camera)));
            keys.push(number(
                "sun.azimuth",
                (scene.settings.light.azimuth + turn.to_degrees()) % 360.0,
            ));
        }
        keys
    }
}

/// The radians about Y by which a camera has turned.
pub fn turn_of(rotation: DQuat) -> f64 {
    let (turn, pitch, roll) = rotation.to_euler(glam::EulerRot::YXZ);
    // Looking straight down, it may all be counted as roll.
    turn + roll * f64::from(pitch < -1.57)
}
