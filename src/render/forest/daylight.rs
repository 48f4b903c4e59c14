//! The light that a forest stands in, and where its shadow map looks.

use glam::{DQuat, DVec3, Mat4, Vec3};

use crate::gpu::{View, shared_struct};
use crate::render::{Light, Quality};

shared_struct! {
    #[derive(Default)]
    pub struct Daylight {
        pub shadow_from_world: Mat4,
        pub towards_sun: Vec3,
        /// From 0 to 1: how much trees shade each other's feet.
        pub closure: f32,
        pub sun: Vec3,
        /// A factor on the glow of haze that hides little.
        pub thin_haze: f32,
        pub sky: Vec3,
        pub snow: f32,
        /// For each metre.
        pub extinction: Vec3,
        /// How much of the sky is clouds that cast shadows.
        pub clouds: f32,
        /// The glow of thick haze: the same all round, that of the gas, and that of dust towards the sun.
        pub haze: Vec3,
        pub _a: f32,
        pub gas: Vec3,
        pub _b: f32,
        pub dust: Vec3,
        pub _c: f32,
    }
}

impl Daylight {
    /// The same light as a meadow has.
    pub fn over_meadow(light: &Light) -> Self {
        Self {
            towards_sun: light.towards_sun,
            sun: light.sun,
            thin_haze: 1.0,
            sky: light.sky(),
            snow: light.snow * 0.7,
            extinction: Vec3::splat(light.haze),
            haze: light.far,
            ..Self::default()
        }
    }
}

/// What a shadow map holds: all within `half` of a line from the sun through `centre`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShadowCover {
    pub centre: DVec3,
    pub half: f64,
    pub towards_sun: DVec3,
}

impl ShadowCover {
    /// For the ground ahead of a camera. It changes in steps, so that a map can serve many frames.
    pub fn ahead_of(
        eye: DVec3,
        forward: DVec3,
        up: DVec3,
        altitude: f64,
        towards_sun: DVec3,
    ) -> Self {
        let half = ((2.5 * altitude).max(120.0).log2() * 2.0).ceil();
        let half = (half / 2.0).exp2();
        let focus = eye - up * altitude + forward.reject_from_normalized(up) * 0.7 * half;
        Self {
            centre: (focus * 8.0 / half).round() * half / 8.0,
            half,
            towards_sun,
        }
    }

    /// For positions that are measured from `origin`.
    pub fn view(&self, origin: DVec3, quality: Quality) -> View {
        let bearing = DQuat::from_rotation_arc(DVec3::Z, self.towards_sun).as_quat();
        Light::view(
            bearing,
            (self.centre - origin).as_vec3(),
            self.half as f32,
            5.0 * self.half as f32,
            quality,
        )
    }
}

#[test]
fn the_light_is_laid_out_as_in_wgsl() {
    crate::gpu::tests::assert_layout::<Daylight>("daylight");
}
