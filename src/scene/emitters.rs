//! Which emitters a scene's settings call for, and what their particles meet.

use glam::DVec3;

use super::Settings;
use crate::particles::{Season, Solid, Surroundings};
use crate::settings::{Colour, Entry};
use crate::{Collider, Emitter};

impl Settings {
    /// The scene's own emitters, and the built-in ones that its weather and its year call for.
    /// `is_outdoors` is for a scene in metres, whose weather surrounds the camera.
    pub fn emitters_in_use(&self, is_outdoors: bool) -> Vec<(String, Emitter)> {
        let (weather, year, near) = (&self.weather, &self.year, !is_outdoors);
        let switched = [
            ("rain", near && weather.rain),
            ("confetti", near && weather.confetti),
            ("cloud", near && (weather.rain || weather.confetti)),
            ("shower", is_outdoors && weather.rain),
            (
                "flurry",
                is_outdoors && (weather.snow || weather.rain && self.has_planet),
            ),
        ];
        let seasonal = [
            (
                "leaves",
                near && year.has(Season::Autumn) && self.plant.leaves,
            ),
            ("smoke", near && year.has(Season::Fire)),
            ("flames", near && year.has(Season::Fire)),
            ("embers", near && year.has(Season::Fire)),
            ("snow", near && (year.has(Season::Winter) || weather.snow)),
        ];
        let called = seasonal
            .iter()
            .chain(&switched)
            .filter(|(_, is_on)| *is_on)
            .map(|(name, _)| *name);
        let own = self
            .emitters
            .iter()
            .map(|(name, _)| name)
            .filter(|name| switched.iter().all(|(known, _)| known != name));
        let mut in_use: Vec<(String, Emitter)> = Vec::new();
        for name in called.chain(own) {
            let mut emitter = self
                .emitters
                .get(name)
                .cloned()
                .unwrap_or_else(|| Emitter::called(name));
            // Two emitters that are alike must not emit the very same particles.
            emitter.seed = name.bytes().fold(emitter.seed, |seed, byte| {
                seed.wrapping_mul(31).wrapping_add(byte.into())
            });
            if name == "leaves" && emitter.colours == Emitter::called(name).colours {
                emitter.colours = [0.0, 0.25, 0.5, 0.75]
                    .map(|share| Colour::along(&self.plant.leaf_autumn, share))
                    .into();
            }
            if name == "snow" && weather.snow {
                emitter.season = Season::Any;
            }
            if in_use.iter().all(|(known, _)| known != name) {
                in_use.push((name.to_owned(), emitter));
            }
        }
        in_use
    }

    /// With no plant yet.
    pub fn surroundings(&self) -> Surroundings {
        let soil = f64::from(self.vessel.soil().unwrap_or(0.0));
        let source = DVec3::from(self.weather.source);
        let pot = self.vessel.pot_radius().map(|radius| Collider {
            shape: Solid::Cylinder,
            centre: [0.0; 3],
            radius: radius.into(),
            extent: [2.0 * soil; 3],
            target: true,
        });
        let glass = self.vessel.glass().map(|(centre, radius)| Collider {
            shape: Solid::Dome,
            centre: centre.into(),
            radius: radius * 0.99,
            ..Collider::default()
        });
        Surroundings {
            colliders: self
                .colliders
                .iter()
                .map(|(_, collider)| collider.clone())
                .chain(pot)
                .chain(glass)
                .collect(),
            ground: self.vessel.floor().into(),
            wind: self.wind.steady(),
            soil: DVec3::Y * soil,
            // In a globe, the weather is inside the glass.
            source: self.vessel.glass().map_or(source, |(centre, radius)| {
                centre + (source - centre).clamp_length_max(0.7 * radius)
            }),
            dome: self.vessel.glass().unwrap_or((DVec3::Y * 0.3, 1.2)),
            seasons: self.year.boundaries(),
            score_range: self.weather.hit_range(),
            plant: Default::default(),
        }
    }

    /// Whether hits can change the plant.
    pub fn is_fed(&self) -> bool {
        self.surroundings()
            .colliders
            .iter()
            .any(|collider| collider.target)
    }
}
