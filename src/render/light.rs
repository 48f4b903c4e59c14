//! The sun, the sky and the ground.

use glam::{DQuat, DVec3, Vec3};

use super::Environment;
use crate::settings::{Colour, Field, Fields};

/// How far the eye sees over a meadow before the haze takes most, in metres.
const VISIBILITY: f32 = 3200.0;

#[derive(Clone, Debug, PartialEq)]
pub struct LightSettings {
    pub is_on: bool,
    pub colour: Colour,
    pub distance: Option<f64>,
    pub pull: f64,
    pub speed: f64,
    pub stars: f64,
    pub haze: f64,
    pub wall: Option<Colour>,
    pub floor: Option<Colour>,
    pub azimuth: f64,
    pub elevation: f64,
    pub intensity: f64,
    pub zenith: Colour,
    pub horizon: Colour,
    pub clouds: f64,
    pub ground: Colour,
    pub meadow: Option<f64>,
    pub relief: Option<f64>,
    pub has_sky: bool,
    pub has_ground: bool,
}

impl Default for LightSettings {
    fn default() -> Self {
        Self {
            is_on: true,
            colour: Colour(0xffffff),
            distance: None,
            pull: 0.0,
            speed: 0.0,
            stars: 0.0,
            haze: 1.0,
            wall: None,
            floor: None,
            azimuth: -62.0,
            elevation: 36.0,
            intensity: 1.0,
            zenith: Colour(0x347cc6),
            horizon: Colour(0xd6e4f0),
            clouds: 0.5,
            ground: Colour(0x4d622f),
            meadow: None,
            relief: None,
            has_sky: true,
            has_ground: true,
        }
    }
}

impl Fields for LightSettings {
    #[rustfmt::skip]
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::flag("sun.enabled", &mut self.is_on, "whether it shines and pulls"),
            Field::number("sun.azimuth", &mut self.azimuth, -360.0..=360.0, "degrees around from behind the scene's camera"),
            Field::number("sun.elevation", &mut self.elevation, -90.0..=90.0, "degrees above the horizon; without a planet, at least 0"),
            Field::number("sun.intensity", &mut self.intensity, 0.0..=4.0, "a factor on its light and its pull; a weak sun is redder, and a strong one bluer"),
            Field::number("sun.speed", &mut self.speed, -360.0..=360.0, "the degrees a second that it goes around the vertical, or westwards around a planet, where nights pass 30 times as fast"),
            Field::colour("sun.colour", &mut self.colour, "a filter on its light"),
            Field::optional("sun.distance", &mut self.distance, 0.3..=100.0, "brings it this near to a plant, as a ball that can be seen"),
            Field::number("sun.pull", &mut self.pull, 0.0..=360.0, "the degrees by which it would bend a trunk as long as the plant; twigs bend more"),
            Field::flag("sky.enabled", &mut self.has_sky, "whether it is drawn; without it, the picture has alpha"),
            Field::colour("sky.zenith", &mut self.zenith, "the sky overhead"),
            Field::colour("sky.horizon", &mut self.horizon, "the sky at the horizon"),
            Field::number("sky.clouds", &mut self.clouds, 0.0..=1.0, "how much of the sky they cover"),
            Field::number("sky.haze", &mut self.haze, 0.0..=200.0, "a factor on how soon a meadow and its forest fade with distance"),
            Field::number("sky.stars", &mut self.stars, 0.0..=1.0, "how bright the stars are"),
            Field::flag("ground.enabled", &mut self.has_ground, "whether it is drawn"),
            Field::optional("ground.relief", &mut self.relief, 0.0..=1000.0, "about how high its hills are, in metres; by default `forest.relief`"),
            Field::colour("ground.colour", &mut self.ground, "the colour of the grass"),
            Field::optional("ground.meadow", &mut self.meadow, 0.0..=1.0, "1 is a meadow under the sky; 0 is a plain studio, which curves and flat drawings get"),
            Field::tint("studio.wall", &mut self.wall, "the colour behind a studio, which also lights it"),
            Field::tint("studio.floor", &mut self.floor, "the colour of its floor"),
        ]
    }
}

impl LightSettings {
    pub fn strength(&self) -> f32 {
        self.intensity as f32 * f32::from(self.is_on)
    }

    /// A factor on each channel of sunlight. A weak sun is a cooler star, and a strong one a hotter.
    pub fn radiance(&self) -> Vec3 {
        let warmth = (1.0 - self.strength()) / (1.0 + self.strength());
        (Vec3::new(0.45, -0.35, -1.3) * warmth).exp() * self.colour.linear() * self.strength()
    }

    /// Towards the sun in the site's frame, for a camera that is at this longitude, in radians.
    pub fn direction(&self, front: f64, least_elevation: f64) -> DVec3 {
        let elevation = self.elevation.clamp(least_elevation, 90.0).to_radians();
        DQuat::from_rotation_y(front + self.azimuth.to_radians())
            * DQuat::from_rotation_x(-elevation)
            * DVec3::Z
    }

    /// Lights level ground, from a studio at a `meadow` of 0 to the open air at 1. The environment has its
    /// direction to the sun already. `air` is a factor on the haze.
    pub fn light_level_ground(
        &self,
        environment: &mut Environment,
        meadow: f32,
        ground_snow: f32,
        air: f32,
    ) {
        // A low sun shines through more air, which takes out its blue.
        let air_mass = 1.0 / (environment.towards_sun.y.max(0.0) + 0.06);
        let sun = (Vec3::new(-0.03, -0.085, -0.20) * air_mass).exp() * 2.5 * self.radiance();
        let (wall, floor) = (
            self.wall.map(Colour::linear),
            self.floor.map(Colour::linear),
        );
        let outdoors = |studio: Vec3, colour: Colour| studio.lerp(colour.linear(), meadow);
        let zenith = outdoors(
            wall.map_or(Vec3::new(0.50, 0.58, 0.70), |wall| wall * 0.45),
            self.zenith,
        );
        let horizon = outdoors(wall.unwrap_or(Vec3::new(1.05, 1.03, 0.98)), self.horizon);
        let ground = outdoors(floor.unwrap_or(Vec3::new(0.36, 0.36, 0.37)), self.ground);
        let land = ground.lerp(Vec3::new(0.62, 0.66, 0.72), ground_snow)
            * 0.9
            * (horizon.y * 1.3).min(1.0)
            + zenith * 0.35;
        // Lamps make up for a dark studio.
        let fill = 0.16 * (1.0 - meadow) * (1.0 - wall.map_or(1.0, Vec3::max_element));
        environment.air.sun = sun;
        *environment = Environment {
            sun,
            sky_light: horizon.lerp(zenith, 0.45) + fill,
            clouds: self.clouds as f32 * meadow,
            stars: self.stars as f32,
            zenith,
            horizon: horizon.into(),
            distant_hills: meadow,
            distant_land: land.into(),
            thin_haze: 1.0,
            extinction: Vec3::splat(self.haze as f32 * air / VISIBILITY).into(),
            haze: horizon.lerp(land, 0.42 * (meadow * 8.0).min(1.0)).into(),
            ..*environment
        };
        environment.set_ground(ground);
    }
}
