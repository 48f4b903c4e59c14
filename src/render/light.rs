//! The sun, the sky and the ground.

use glam::camera::rh::{proj::directx::orthographic, view::look_to_mat4};
use glam::{Mat4, Quat, Vec3};

use super::{Quality, Subject};
use crate::gpu::{View, shared_struct};
use crate::settings::{Colour, Field, Fields};

#[derive(Clone, Debug, PartialEq)]
pub struct LightSettings {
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
            Field::number("sun.azimuth", &mut self.azimuth, -360.0..=360.0, "degrees around from behind the scene's camera"),
            Field::number("sun.elevation", &mut self.elevation, -90.0..=90.0, "degrees above the horizon; for a plant, at least 0"),
            Field::number("sun.intensity", &mut self.intensity, 0.0..=4.0, "a factor on the sunlight"),
            Field::colour("sky.zenith", &mut self.zenith, "the sky overhead"),
            Field::colour("sky.horizon", &mut self.horizon, "the sky at the horizon"),
            Field::number("sky.clouds", &mut self.clouds, 0.0..=1.0, "how much of the sky they cover"),
            Field::colour("ground.colour", &mut self.ground, "the colour of the grass"),
            Field::optional("ground.meadow", &mut self.meadow, 0.0..=1.0, "1 is a meadow under the sky; 0 is a plain studio, which curves and flat drawings get"),
        ]
    }
}

shared_struct! {
    pub struct Light {
        shadow_from_world: Mat4,
        towards_sun: Vec3,
        shadow_texel: f32,
        sun: Vec3,
        clouds: f32,
        zenith: Vec3,
        haze: f32,
        horizon: Vec3,
        hills: f32,
        ground: Vec3,
        grass: f32,
    }
}

impl Light {
    /// The light, and the view from the sun that fits the subject into the shadow map.
    pub fn new(
        settings: &LightSettings,
        subject: &Subject,
        is_diagram: bool,
        quality: Quality,
    ) -> (Self, View) {
        let azimuth = subject.front().1 + settings.azimuth.to_radians() as f32;
        let elevation = settings.elevation.max(0.0).to_radians() as f32;
        let bearing = Quat::from_rotation_y(azimuth) * Quat::from_rotation_x(-elevation);
        let towards_sun = bearing * Vec3::Z;

        let from_world = look_to_mat4(subject.centre(), -towards_sun, bearing * Vec3::Y);
        let corners = subject
            .corners()
            .map(|corner| from_world.transform_point3(corner).abs());
        let reach = corners.into_iter().fold(Vec3::ZERO, Vec3::max) * 1.02;
        let (half, depth) = (reach.x.max(reach.y), reach.z + 0.01);
        // Near and far change places, which reverses the depth.
        let projection = orthographic(-half, half, -half, half, depth, -depth);
        let pixels = [quality.shadow_side; 2];
        let view = View::new(
            from_world,
            projection,
            towards_sun.extend(0.0),
            pixels,
            0.5 * quality.detail,
        );

        // A low sun shines through more air, which takes out its blue.
        let air = 1.0 / (elevation.sin() + 0.06);
        let sun = (Vec3::new(-0.03, -0.085, -0.20) * air).exp() * 2.5 * settings.intensity as f32;
        let meadow = settings
            .meadow
            .map_or(f32::from(!is_diagram), |meadow| meadow as f32);
        let outdoors = |studio: Vec3, colour: Colour| studio.lerp(colour.linear(), meadow);
        let light = Self {
            shadow_from_world: view.clip_from_world,
            towards_sun,
            shadow_texel: view.focal.recip(),
            sun,
            clouds: settings.clouds as f32 * meadow,
            zenith: outdoors(Vec3::new(0.50, 0.58, 0.70), settings.zenith),
            haze: 0.9 + (0.022 - 0.9) * meadow,
            horizon: outdoors(Vec3::new(1.05, 1.03, 0.98), settings.horizon),
            hills: meadow,
            ground: outdoors(Vec3::new(0.36, 0.36, 0.37), settings.ground),
            grass: meadow,
        };
        (light, view)
    }
}
