//! The scene's own camera.

use super::PlanetScene;
use crate::planet::Pose;
use crate::render::planet::Station;

/// Where the camera is unless the scene says, in degrees.
const LATITUDE: f64 = 20.0;

/// The tour ends this many metres above the ground.
const STANDING_HEIGHT: f64 = 2.0;

impl PlanetScene {
    /// Where the scene's own camera is, at a time.
    pub fn station(&self, seconds: f64) -> Station {
        let camera = &self.settings.camera;
        let longitude = camera.longitude.unwrap_or(0.0) + camera.spin * seconds;
        Station::at(
            camera.latitude.unwrap_or(LATITUDE),
            longitude,
            camera.heading,
        )
    }

    pub fn home_altitude(&self, size: [u32; 2]) -> f64 {
        let camera = &self.settings.camera;
        camera
            .altitude
            .unwrap_or(Station::altitude_to_fit(self.planet.radius(), size) / camera.zoom)
    }

    pub fn home(&self, size: [u32; 2]) -> Pose {
        self.station(0.0).pose(
            self.home_ground,
            self.home_altitude(size),
            self.settings.camera.pitch,
        )
    }

    /// A steady descent from orbit to a leaf, or else to standing height, at the scene's own place.
    pub fn tour(&self, size: [u32; 2], along: f64) -> Pose {
        let top = Station::altitude_to_fit(self.planet.radius(), size);
        if let Some(descent) = &self.descent {
            return descent.pose(top, along);
        }
        self.station(0.0).pose(
            self.home_ground,
            top * (STANDING_HEIGHT / top).powf(along),
            None,
        )
    }

    /// Where the scene's own camera is just now, if it is one that flies down.
    pub fn flown(&self, size: [u32; 2]) -> Option<Pose> {
        let seconds = self
            .settings
            .camera
            .flight
            .filter(|_| self.settings.camera.altitude.is_none())?;
        Some(self.tour(size, (self.seconds / seconds).clamp(0.0, 1.0)))
    }
}
