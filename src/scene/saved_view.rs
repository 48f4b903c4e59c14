//! From a view back to the keys that give it.

use super::cameras::Viewpoint;
use super::state::Scene;
use super::systems::plants::Moment;
use glam::{DQuat, DVec3};

impl Scene {
    /// The keys that show this view in a picture of this size, under this sun; `None` leaves one out. A free-look camera's
    /// roll is lost.
    pub(crate) fn keys_for(
        &self,
        viewpoint: Viewpoint,
        size: [u32; 2],
    ) -> Vec<(&'static str, Option<String>)> {
        let number = |key, value: f64| (key, Some(value.to_string()));
        let shift = |metres: DVec3| {
            (
                "camera.shift",
                Some(format!("{:?}", (metres / self.settings.unit()).to_array())),
            )
        };
        let (ground, has_planet) = (&self.systems.ground, self.settings.has_planet);
        // The frame that the sun will be placed in, and the longitude in it that it will be placed from.
        let (mut upright, front): (DQuat, f64);
        upright = ground.site().rotation;
        let mut keys = match viewpoint {
            Viewpoint::Orbit(orbit) => {
                let (subject, size, _) = self.framing(size, true);
                let own = orbit.settings(&subject, size);
                let [latitude, longitude] =
                    [own.latitude, own.longitude].map(|angle| angle.unwrap_or(0.0));
                front = if has_planet {
                    longitude.to_radians()
                } else {
                    self.front(true)
                };
                let angles = match has_planet {
                    true => [
                        number("camera.pitch", -latitude),
                        number("camera.heading", -longitude),
                    ],
                    false => [
                        number("camera.latitude", latitude),
                        number("camera.longitude", longitude),
                    ],
                };
                [
                    &angles[..],
                    &[
                        number("camera.zoom", own.zoom),
                        shift(own.shift.into()),
                        ("camera.altitude", None),
                        ("camera.flight", None),
                        (
                            "camera.dive",
                            self.settings.camera.dive.map(|_| "0".to_owned()),
                        ),
                    ],
                ]
                .concat()
            }
            Viewpoint::Free(pose) => {
                // The site moves to the camera, unless something stands there.
                let moves_site = has_planet && !self.settings.has_placed_things();
                let (site, up) = (ground.site(), pose.position.normalize_or(DVec3::Y));
                let (mut vertical, mut offset) =
                    (site.rotation, site.local(pose).position.with_y(0.0));
                if moves_site {
                    upright = ground.vertical(pose.position).0;
                    (vertical, offset) = (upright, DVec3::ZERO);
                } else if has_planet {
                    vertical =
                        DQuat::from_rotation_arc(site.position.normalize(), up) * site.rotation;
                    offset = offset.normalize_or_zero()
                        * site.position.angle_between(up)
                        * site.position.length();
                }
                let (turn, pitch, roll) =
                    (vertical.inverse() * pose.rotation).to_euler(glam::EulerRot::YXZ);
                // Looking straight down, the turn may all be counted as roll.
                front = turn + roll * f64::from(pitch < -1.57);
                let mut keys = vec![
                    number("camera.heading", -front.to_degrees() % 360.0),
                    number("camera.pitch", pitch.to_degrees()),
                    number(
                        "camera.altitude",
                        ground.altitude(pose.position).clamp(0.1, 1e9),
                    ),
                    shift(offset),
                ];
                let site = [
                    number("camera.latitude", up.y.asin().to_degrees()),
                    number("camera.longitude", up.x.atan2(up.z).to_degrees()),
                ];
                keys.extend(site.into_iter().filter(|_| moves_site));
                keys
            }
        };
        // Over level ground the sun's way is not saved, and so it starts where it did.
        let sun = self.sun_for(Moment::MATURE, if has_planet { self.seconds } else { 0.0 });
        let sun = DQuat::from_rotation_y(-front) * upright.inverse() * sun;
        if has_planet || front != self.front(self.orbits()) {
            keys.push(number("sun.azimuth", sun.x.atan2(sun.z).to_degrees()));
        }
        keys.extend(
            has_planet.then(|| number("sun.elevation", sun.y.clamp(-1.0, 1.0).asin().to_degrees())),
        );
        keys
    }
}
