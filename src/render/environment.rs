//! The one set of frame uniforms: the twins of `shaders/environment.wgsl`.
//!
//! Positions are in metres from the frame's origin, which is the camera, along the ground's own axes.

use glam::{Mat3A, Quat, Vec2, Vec3, Vec3A, Vec4};

use crate::gpu::shared_struct;

shared_struct! {
    /// Each vector has a component for each cascade, the finest first.
    pub struct Cascades {
        pub light_from_world: Mat3A,
        pub centre_x: Vec4,
        pub centre_y: Vec4,
        pub centre_z: Vec4,
        /// One over its half width; and the same along the light, or 0 if it has no end there.
        pub scale: Vec4,
        pub scale_along: Vec4,
        pub depth_scale: Vec4,
        pub depth_bias: Vec4,
        /// 1 for the last that holds more than terrain.
        pub outermost: Vec4,
        /// 1 if that one holds every caster, and 1 if shadows are not to fade towards its edge.
        pub holds_all: f32,
        pub is_sharp: f32,
        /// A texel's share of a map's side.
        pub texel: f32,
        pub _padding: f32,
    }
}

shared_struct! {
    /// A planet's atmosphere.
    pub struct Air {
        /// From the planet's centre to the frame's origin, and the radius at which the air is densest.
        pub origin: Vec3,
        pub radius: f32,
        /// The optical depth of the gas, looking straight up from the ground.
        pub gas: Vec3,
        /// The height over which the air thins by a factor of e.
        pub scale_height: f32,
        /// The sun's light above the air.
        pub sun: Vec3,
        /// The optical depth of the dust.
        pub dust: f32,
    }
}

shared_struct! {
    /// What a living plant does to the light around it.
    pub struct PlantLight {
        pub local_from_world: Quat,
        pub position: Vec3,
        pub inverse_size: f32,
        /// Where its fire is, and how bright.
        pub fire: Vec4,
        pub canopy_tile: Vec2,
        /// From 0 to 1: how far the fire has blackened the ground.
        pub scorch: f32,
        pub _padding: f32,
    }
}

shared_struct! {
    pub struct Environment {
        pub shadows: Cascades,
        pub air: Air,
        pub eye: Vec3,
        /// From 0 to 1: how much snow lies on things.
        pub snow: f32,
        /// Where the frame's origin is on level ground.
        pub origin: Vec3,
        /// The share of the sky that they cover.
        pub clouds: f32,
        pub up: Vec3,
        pub stars: f32,
        pub towards_sun: Vec3,
        /// 1 if the sun is in the sky, and 0 if it is a ball nearby.
        pub sun_disc: f32,
        /// The sun's light on the ground under the camera.
        pub sun: Vec3,
        /// A factor on the glow of haze that hides little, so that near things keep their colours as in a photograph.
        pub thin_haze: f32,
        /// The light from all that is above, and from all that is below.
        pub sky_light: Vec3,
        /// A plant's tile's share of the side of the canopies.
        pub canopy_scale: f32,
        pub ground_light: Vec3,
        pub plant_count: u32,
        pub zenith: Vec3,
        /// From 0 to 1: how high the hills along the horizon are.
        pub distant_hills: f32,
        pub horizon: Vec3A,
        pub ground: Vec3A,
        pub distant_land: Vec3A,
        /// For each metre of air.
        pub extinction: Vec3A,
        /// The glow of thick haze: the same all round, that of the gas, and that of the dust.
        pub haze: Vec3A,
        pub gas_haze: Vec3A,
        pub dust_haze: Vec3A,
        /// The living plants that are nearest to the camera.
        pub plants: [PlantLight; 8],
    }
}

impl Environment {
    /// The light from the whole sky, for what is too small to have a side.
    pub fn mean_ambient(&self) -> Vec3 {
        self.sky_light * 0.8
    }

    /// Sets the light that comes off ground of this colour. The sun and the sky must be set first.
    pub fn set_ground(&mut self, albedo: Vec3) {
        let sun = self.sun * self.towards_sun.dot(self.up).max(0.0);
        (self.ground, self.ground_light) = (albedo.into(), albedo * (sun * 0.6 + self.sky_light));
    }
}

/// The overrides of `shaders/environment.wgsl`.
#[derive(Clone, Copy, Default)]
pub struct Features {
    pub shadows: bool,
    pub terrain_shadows: bool,
    pub cloud_shadows: bool,
    pub cloud_layer: bool,
    pub scattering: bool,
    /// Grass, clouds and distant hills, which a studio lacks.
    pub landscape: bool,
    pub stars: bool,
    pub plants: bool,
    pub several_plants: bool,
    pub fire: bool,
    pub forest: bool,
    pub is_sparing: bool,
}

impl Features {
    pub fn constants(self) -> Vec<(&'static str, u32)> {
        let all = [
            ("HAS_SHADOWS", self.shadows),
            ("HAS_TERRAIN_SHADOWS", self.terrain_shadows),
            ("HAS_CLOUD_SHADOWS", self.cloud_shadows),
            ("HAS_CLOUD_LAYER", self.cloud_layer),
            ("HAS_SCATTERING", self.scattering),
            ("HAS_LANDSCAPE", self.landscape),
            ("HAS_STARS", self.stars),
            ("HAS_PLANTS", self.plants),
            ("HAS_SEVERAL_PLANTS", self.several_plants),
            ("HAS_FIRE", self.fire),
            ("HAS_FOREST", self.forest),
            ("IS_SPARING", self.is_sparing),
        ];
        all.map(|(name, is_there)| (name, is_there.into())).into()
    }
}

#[test]
fn shared_structs_match_their_wgsl_twins() {
    use crate::gpu::tests::assert_layout;
    assert_layout::<Cascades>("environment");
    assert_layout::<Air>("environment");
    assert_layout::<PlantLight>("environment");
    assert_layout::<Environment>("environment");
    assert_layout::<crate::gpu::Placement>("shared/placement");
}
