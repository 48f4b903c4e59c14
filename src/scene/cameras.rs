//! The scene's own cameras, on any ground.

use glam::{DQuat, DVec3};

use super::state::Scene;
use super::systems::planet::Descent;
use super::systems::plants::LivingPlant;
use crate::Camera;
use crate::planet::Pose;
use crate::render::Orbit;
use crate::render::planet::Station;

/// A camera that circles stays this many blades' heights above grass, or this share of its distance if that is less.
const OVER_GRASS: [f64; 2] = [3.0, 0.05];

/// The free-look camera's tour flies this many metres ahead, and climbs this high.
const TOUR: [f64; 2] = [260.0, 110.0];
/// The metres above level ground that a flight starts at, and above a bare planet that it ends at.
const FLIGHT_HEIGHT: f64 = 400.0;
const STANDING_HEIGHT: f64 = 2.0;

/// Where a frame is seen from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Viewpoint {
    /// In the site's frame.
    Orbit(Orbit),
    /// In the ground's frame.
    Free(Pose),
}

impl Scene {
    /// The camera of a frame that names none: the one that was [set](Self::set_camera), or else the scene's own at its
    /// time, for a picture of this size. That one frames all that was placed, unless the `camera` table says otherwise.
    pub fn camera(&self, size: [u32; 2]) -> Camera {
        self.camera.unwrap_or_else(|| {
            self.camera_for(
                self.flown(size)
                    .map_or_else(|| self.home(size), Viewpoint::Free),
            )
        })
    }

    pub(crate) fn camera_for(&self, viewpoint: Viewpoint) -> Camera {
        let (ground, site) = (&self.systems.ground, self.systems.ground.site());
        match viewpoint {
            Viewpoint::Orbit(orbit) => {
                let camera = orbit.camera();
                let altitude = ground.altitude(site.transform(camera.pose.position));
                let is_grassy =
                    self.settings.cover.grass > 0.0 && self.systems.is_outdoors(&self.settings);
                let over_grass = (OVER_GRASS[0] * self.settings.cover.height)
                    .min(OVER_GRASS[1] * f64::from(orbit.distance))
                    .max(camera.near / 2.0);
                let least = (over_grass * f64::from(is_grassy))
                    .max(camera.near * f64::from(altitude < 0.0));
                let risen = camera.pose.position + DVec3::Y * (least - altitude);
                let pose = Pose::looking(risen, orbit.target - risen, DVec3::Y);
                if altitude < least {
                    Camera { pose, ..camera }
                } else {
                    camera
                }
            }
            Viewpoint::Free(pose) => {
                let trees = self
                    .systems
                    .trees
                    .as_ref()
                    .map_or(0.0, |trees| trees.tallest(&self.settings));
                let (local, mut clearance) = (
                    site.local(pose),
                    ground.altitude(pose.position) - f64::from(trees),
                );
                for placed in self.placed_boxes(true) {
                    clearance = clearance.min(
                        local.position.distance(placed.centre().into())
                            - f64::from(placed.radius()),
                    );
                }
                Camera::at(local).near((clearance * 0.02).clamp(0.02, 100.0))
            }
        }
    }

    /// In the ground's frame.
    pub(crate) fn pose_of(&self, viewpoint: Viewpoint) -> Pose {
        self.systems
            .ground
            .site()
            .then(self.camera_for(viewpoint).pose)
    }

    /// Whether the scene's own camera circles the site. Otherwise it is free, or circles a planet.
    pub(crate) fn orbits(&self) -> bool {
        let settings = &self.settings;
        let is_alone = !settings.has_planet && !settings.forest.alone.is_empty();
        is_alone
            || settings.camera.altitude.is_none()
                && (!settings.has_planet || settings.has_placed_things())
    }

    /// The scene's own camera, leaving out any flight.
    pub(crate) fn home(&self, size: [u32; 2]) -> Viewpoint {
        if self.orbits() {
            Viewpoint::Orbit(self.orbit(size))
        } else {
            Viewpoint::Free(self.free_pose(size, [0.0; 2]))
        }
    }

    /// The camera at a share of the way along the benchmark's path.
    pub(crate) fn tour(&self, size: [u32; 2], along: f32) -> Viewpoint {
        let share = f64::from(along);
        let dives = self.settings.camera.dive.is_some() && self.dive().is_some();
        match self.home(size) {
            Viewpoint::Orbit(_) if dives => Viewpoint::Orbit(self.orbit_at(size, Some(share))),
            Viewpoint::Orbit(orbit) => Viewpoint::Orbit(orbit.on_tour(along)),
            _ if self.settings.has_planet => Viewpoint::Free(self.descent(size, share)),
            _ => Viewpoint::Free(self.free_pose(size, [TOUR[0] * share, TOUR[1] * share * share])),
        }
    }

    /// For the first plant that is a graph: a point on its outline in the site's frame, and the metres in a segment.
    pub(crate) fn dive(&self) -> Option<(DVec3, f64)> {
        let (position, segment) = self.systems.living().iter().find_map(LivingPlant::dive)?;
        Some((
            self.systems
                .ground
                .site()
                .local(Pose {
                    position,
                    ..Pose::IDENTITY
                })
                .position,
            segment,
        ))
    }

    /// Where the scene's own camera is just now, if it is one that flies down.
    pub(crate) fn flown(&self, size: [u32; 2]) -> Option<Pose> {
        let camera = &self.settings.camera;
        let seconds = camera.flight.filter(|_| camera.altitude.is_none())?;
        Some(self.descent(size, (self.seconds / seconds).clamp(0.0, 1.0)))
    }

    /// A steady descent to what is placed, or else to a leaf or to standing height.
    fn descent(&self, size: [u32; 2], along: f64) -> Pose {
        let (planet, site) = (self.systems.planet(), self.systems.ground.site());
        let top = planet.map_or(FLIGHT_HEIGHT, |ground| {
            Station::altitude_to_fit(ground.planet.radius(), size)
        });
        if self.settings.has_placed_things() || planet.is_none() {
            let orbit = self.orbit(size);
            let (station, distance) = (
                Station::facing(site.rotation, -f64::from(orbit.longitude.to_degrees())),
                f64::from(orbit.distance),
            );
            // The free-look camera's lens is wider than the orbit's.
            return Descent::in_the_open(station, site.transform(orbit.target), 0.75 * distance)
                .pose(top.max(distance), along);
        }
        let standing = || {
            self.station(0.0).pose(
                self.home.position.length(),
                top * (STANDING_HEIGHT / top).powf(along),
                None,
            )
        };
        planet
            .and_then(|ground| ground.descent)
            .map_or_else(standing, |descent| descent.pose(top, along))
    }

    /// On a planet: the place and the heading of the scene's own camera at a time, and its altitude.
    pub(crate) fn station(&self, seconds: f64) -> Station {
        let camera = &self.settings.camera;
        Station::facing(
            DQuat::from_rotation_y((camera.spin * seconds).to_radians()) * self.home.rotation,
            camera.heading,
        )
    }

    pub(crate) fn home_altitude(&self, size: [u32; 2]) -> f64 {
        let (camera, radius) = (&self.settings.camera, self.settings.planet.radius);
        camera
            .altitude
            .unwrap_or(Station::altitude_to_fit(radius, size) / camera.zoom)
            + camera.shift[1] * self.settings.unit()
    }

    /// The free-look camera, so many metres ahead of its start and above it.
    pub(crate) fn free_pose(&self, size: [u32; 2], [ahead, up]: [f64; 2]) -> Pose {
        let (camera, altitude) = (&self.settings.camera, self.home_altitude(size));
        let aim = self
            .backing_off()
            .map(|(back, height)| (height / 2.0 - altitude).atan2(back).to_degrees());
        let pitch = camera.pitch.or(aim);
        if let Some(ground) = self.systems.planet() {
            // A camera that goes round the planet stands on whatever ground it comes to.
            let surface = if camera.spin == 0.0 {
                self.home.position.length()
            } else {
                ground.probe.below
            };
            return self.station(self.seconds).pose(surface, altitude, pitch);
        }
        let heading =
            DQuat::from_rotation_y(-(camera.heading + camera.spin * self.seconds).to_radians());
        let pitch =
            DQuat::from_rotation_x((pitch.unwrap_or(0.0) - 16.0 * up / TOUR[1]).to_radians());
        self.home.then(Pose {
            position: heading * DVec3::new(0.0, altitude + up, -ahead),
            rotation: heading * pitch,
        })
    }

    /// Where the free-look camera starts, in the site's frame.
    pub(super) fn free_start(&self) -> DVec3 {
        let (camera, back) = (
            &self.settings.camera,
            self.backing_off().map_or(0.0, |(back, _)| back),
        );
        DVec3::from(camera.shift) * self.settings.unit()
            + DQuat::from_rotation_y(-camera.heading.to_radians()) * DVec3::Z * back
    }

    /// How far the free-look camera stands back to see what is placed, and how tall that is. One that has been shifted
    /// stays where it is put, and so does one in a forest that has no living plant.
    fn backing_off(&self) -> Option<(f64, f64)> {
        let settings = &self.settings;
        let is_put = settings.camera.shift != [0.0; 3]
            || settings.has_forest && self.systems.plants.is_none();
        let (radius, height) = settings.placed_extent().filter(|_| !is_put)?;
        Some((1.7 * radius.max(height), height))
    }
}
