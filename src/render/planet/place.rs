//! Standing over a place on a planet.

use glam::{DQuat, DVec3};

use crate::Camera;
use crate::planet::Pose;

/// A place and a heading, as a rotation whose Z is up there and whose Y is ahead. Unlike a latitude
/// and a longitude, it has no poles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Station(pub DQuat);

impl Station {
    /// In degrees. Longitude 0 is +Z, east is towards +X, and a heading of 0 is north.
    pub fn at(latitude: f64, longitude: f64, heading: f64) -> Self {
        let [latitude, longitude, heading] = [latitude, longitude, heading].map(f64::to_radians);
        Self(
            DQuat::from_rotation_y(longitude)
                * DQuat::from_rotation_x(-latitude)
                * DQuat::from_rotation_z(-heading),
        )
    }

    /// The same for a frame whose Y is up and whose -Z is north.
    pub fn facing(upright: DQuat, heading: f64) -> Self {
        Self(
            upright
                * DQuat::from_rotation_x(-std::f64::consts::FRAC_PI_2)
                * DQuat::from_rotation_z(-heading.to_radians()),
        )
    }

    /// The rotation from Y to its vertical, with -Z ahead.
    pub fn upright(self) -> DQuat {
        self.0 * DQuat::from_rotation_x(std::f64::consts::FRAC_PI_2)
    }

    pub fn up(self) -> DVec3 {
        self.0 * DVec3::Z
    }

    /// The altitude at which the whole planet fits a picture of this size.
    pub fn altitude_to_fit(radius: f64, [width, height]: [u32; 2]) -> f64 {
        let half =
            (Camera::FIELD_OF_VIEW / 2.0).tan() * (f64::from(width) / f64::from(height)).min(1.0);
        radius / (0.84 * half).atan().sin() - radius
    }

    /// A camera `altitude` above a surface at `ground` from the centre. With no pitch, in degrees
    /// above the horizontal, it looks at the centre from afar and at the horizon from near.
    pub fn pose(self, ground: f64, altitude: f64, pitch: Option<f64>) -> Pose {
        let dip = (ground / (ground + altitude.max(0.0))).acos();
        let far = ((altitude / ground - 0.1) / 0.9).clamp(0.0, 1.0);
        let far = far * far * (3.0 - 2.0 * far);
        let natural = -(dip + 0.13) * (1.0 - far) - std::f64::consts::FRAC_PI_2 * far;
        let from_nadir = pitch.map_or(natural, f64::to_radians) + std::f64::consts::FRAC_PI_2;
        Pose {
            position: self.up() * (ground + altitude),
            rotation: self.0 * DQuat::from_rotation_x(from_nadir),
        }
    }
}

/// The rotation from Y to the vertical, with -Z to the north; and the metres east, up and south that a
/// point has come.
pub fn local_frame(position: DVec3) -> (DQuat, DVec3) {
    let up = position.normalize_or(DVec3::Y);
    let (latitude, longitude, radius) = (
        up.y.clamp(-1.0, 1.0).asin(),
        up.x.atan2(up.z),
        position.length(),
    );
    let station = Station::at(latitude.to_degrees(), longitude.to_degrees(), 0.0);
    // Whole degrees and kilometres keep the scale from changing under a camera that only climbs or goes north.
    let (ring, sphere) = (
        latitude.to_degrees().round().to_radians().cos(),
        (radius / 1e3).ceil() * 1e3,
    );
    (
        station.upright(),
        DVec3::new(longitude * ring * sphere, radius, -latitude * sphere),
    )
}
