//! The sun, the sky and the ground.

use glam::camera::rh::{proj::directx::orthographic, view::look_to_mat4};
use glam::{Mat4, Quat, Vec3, Vec4};

use super::{Quality, Subject};
use crate::gpu::{View, shared_struct};
use crate::settings::{Colour, Field, Fields};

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
            zenith: Colour(0x3f72c2),
            horizon: Colour(0xd6e4f0),
            clouds: 0.5,
            ground: Colour(0x4d622f),
            meadow: None,
        }
    }
}

impl Fields for LightSettings {
    #[rustfmt::skip]
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::flag("sun.enabled", &mut self.is_on, "whether it shines and pulls"),
            Field::number("sun.azimuth", &mut self.azimuth, -360.0..=360.0, "degrees around from behind the scene's camera"),
            Field::number("sun.elevation", &mut self.elevation, -90.0..=90.0, "degrees above the horizon; for a plant, at least 0"),
            Field::number("sun.intensity", &mut self.intensity, 0.0..=4.0, "a factor on its light and its pull; a weak sun is redder, and a strong one bluer"),
            Field::number("sun.speed", &mut self.speed, -360.0..=360.0, "the degrees a second that it goes around the vertical, or westwards around a planet, where nights pass 30 times as fast"),
            Field::colour("sun.colour", &mut self.colour, "a filter on its light"),
            Field::optional("sun.distance", &mut self.distance, 0.3..=100.0, "brings it this near to a plant, as a ball that can be seen"),
            Field::number("sun.pull", &mut self.pull, 0.0..=360.0, "the degrees by which it would bend a trunk as long as the plant; twigs bend more"),
            Field::colour("sky.zenith", &mut self.zenith, "the sky overhead"),
            Field::colour("sky.horizon", &mut self.horizon, "the sky at the horizon"),
            Field::number("sky.clouds", &mut self.clouds, 0.0..=1.0, "how much of the sky they cover"),
            Field::number("sky.haze", &mut self.haze, 0.0..=200.0, "a factor on how soon a meadow and its forest fade with distance"),
            Field::number("sky.stars", &mut self.stars, 0.0..=1.0, "how bright the stars are"),
            Field::colour("ground.colour", &mut self.ground, "the colour of the grass"),
            Field::optional("ground.meadow", &mut self.meadow, 0.0..=1.0, "1 is a meadow under the sky; 0 is a plain studio, which curves and flat drawings get"),
            Field::tint("studio.wall", &mut self.wall, "the colour behind a studio, which also lights it"),
            Field::tint("studio.floor", &mut self.floor, "the colour of its floor"),
        ]
    }
}

impl LightSettings {
    /// Where it has got to after so many seconds, over level ground.
    pub fn later(&self, seconds: f64) -> Self {
        Self {
            azimuth: self.azimuth + self.speed * seconds % 360.0,
            ..self.clone()
        }
    }

    pub fn strength(&self) -> f32 {
        self.intensity as f32 * f32::from(self.is_on)
    }

    /// A factor on each channel of sunlight. A weak sun is a cooler star, and a strong one a hotter.
    pub fn radiance(&self) -> Vec3 {
        let warmth = (1.0 - self.strength()) / (1.0 + self.strength());
        (Vec3::new(0.45, -0.35, -1.3) * warmth).exp() * self.colour.linear() * self.strength()
    }

    /// The rotation from Z to the sun, for a camera that is at this longitude, in radians.
    pub fn bearing(&self, front: f32) -> Quat {
        Quat::from_rotation_y(front + self.azimuth.to_radians() as f32)
            * Quat::from_rotation_x(-self.elevation.clamp(0.0, 90.0).to_radians() as f32)
    }
}

shared_struct! {
    pub struct Light {
        pub shadow_from_world: Mat4,
        pub towards_sun: Vec3,
        shadow_texel: f32,
        pub sun: Vec3,
        pub clouds: f32,
        zenith: Vec3,
        pub haze: f32,
        horizon: Vec3,
        hills: f32,
        ground: Vec3,
        grass: f32,
        pub fire: Vec4,
        pub snow: f32,
        ground_snow: f32,
        pub stars: f32,
        pub unit: f32,
        pub disc: f32,
        fill: f32,
        pub scorch: f32,
        _a: f32,
        land: Vec3,
        _b: f32,
        pub far: Vec3,
        _c: f32,
        pub woods: Vec3,
        _d: f32,
    }
}

impl Light {
    /// The light from the whole sky, for what is too small to have a side.
    pub fn sky(&self) -> Vec3 {
        self.horizon.lerp(self.zenith, 0.45) * 0.8
            + self.fill
            + Vec3::new(1.0, 0.42, 0.12) * self.fire.w * 1.5
    }

    /// The view from the sun that fits the subject into the shadow map.
    pub fn fitted_view(bearing: Quat, subject: &Subject, quality: Quality) -> View {
        let corners = subject
            .corners()
            .map(|corner| (bearing.inverse() * (corner - subject.centre())).abs());
        let reach = corners.into_iter().fold(Vec3::ZERO, Vec3::max) * 1.02;
        Self::view(
            bearing,
            subject.centre(),
            reach.x.max(reach.y),
            reach.z + 0.01,
            quality,
        )
    }

    /// The view from the sun of what is within `half` across, and `depth` along, of a centre.
    pub fn view(bearing: Quat, centre: Vec3, half: f32, depth: f32, quality: Quality) -> View {
        let towards_sun = bearing * Vec3::Z;
        let from_world = look_to_mat4(centre, -towards_sun, bearing * Vec3::Y);
        // Near and far change places, which reverses the depth.
        let projection = orthographic(-half, half, -half, half, depth, -depth);
        let pixels = [quality.shadow_side; 2];
        View::new(
            from_world,
            projection,
            towards_sun.extend(0.0),
            pixels,
            0.5 * quality.detail,
        )
    }

    /// `view` is the sun's. A diagram stands in a studio, unless the settings say otherwise.
    pub fn new(settings: &LightSettings, view: &View, is_diagram: bool, ground_snow: f32) -> Self {
        let towards_sun = view.eye.truncate();
        // A low sun shines through more air, which takes out its blue.
        let air = 1.0 / (towards_sun.y + 0.06);
        let sun = (Vec3::new(-0.03, -0.085, -0.20) * air).exp() * 2.5 * settings.radiance();
        let wall = settings.wall.map(Colour::linear);
        let meadow = settings
            .meadow
            .map_or(f32::from(!is_diagram), |meadow| meadow as f32);
        let outdoors = |studio: Vec3, colour: Colour| studio.lerp(colour.linear(), meadow);
        let zenith = outdoors(
            wall.map_or(Vec3::new(0.50, 0.58, 0.70), |wall| wall * 0.45),
            settings.zenith,
        );
        let horizon = outdoors(
            wall.unwrap_or(Vec3::new(1.05, 1.03, 0.98)),
            settings.horizon,
        );
        let ground = outdoors(
            settings
                .floor
                .map_or(Vec3::new(0.36, 0.36, 0.37), Colour::linear),
            settings.ground,
        );
        let land = ground.lerp(Vec3::new(0.62, 0.66, 0.72), ground_snow)
            * 0.9
            * (horizon.y * 1.3).min(1.0)
            + zenith * 0.35;
        Self {
            shadow_from_world: view.clip_from_world,
            towards_sun,
            shadow_texel: view.focal.recip(),
            sun,
            clouds: settings.clouds as f32 * meadow,
            zenith,
            haze: (0.9 + (0.022 - 0.9) * meadow) * settings.haze as f32,
            horizon,
            hills: meadow,
            ground,
            grass: meadow,
            fire: Vec4::ZERO,
            snow: 0.0,
            ground_snow,
            stars: settings.stars as f32,
            unit: 1.0,
            disc: settings.distance.is_none().into(),
            fill: 0.16 * (1.0 - meadow) * (1.0 - wall.map_or(1.0, Vec3::max_element)),
            scorch: 0.0,
            _a: 0.0,
            land,
            _b: 0.0,
            far: horizon.lerp(land, 0.42 * (meadow * 8.0).min(1.0)),
            _c: 0.0,
            woods: Vec3::ZERO,
            _d: 0.0,
        }
    }
}
