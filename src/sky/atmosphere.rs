//! The twins of `shared/atmosphere.wgsl`.

use bytemuck::Zeroable;
use glam::{DVec3, Vec2, Vec3, Vec3A, Vec4};

use super::{Air, CloudLayer};
use crate::gpu::shared_struct;

/// The sky's table is made for an eye that is at least this many scale heights up, so that there is air below it too.
const LEAST_HEIGHT: f64 = 0.02;
/// In depths of the cloud layer: half the width of the map of their shadows, at the least; and how far shadows reach into the haze.
const SHADOW_MAP_HALF: f64 = 13.0;
const SHAFT_RANGE: f32 = 26.0;

shared_struct! {
    /// How directions lie in the sky's table.
    pub struct SkyMapping {
        pub up: Vec3,
        /// The cosine of the angle from the zenith to the horizon.
        pub horizon: f32,
        /// Level, and towards the sun.
        pub sunward: Vec3,
        /// The same cosine for the edge of the air, which is 1 from inside it.
        pub limb: f32,
        /// From the centre to the eye that the table is for.
        pub radius: f32,
        _padding: [f32; 3],
    }
}

shared_struct! {
    /// A sky whose colours are given.
    pub struct Paint {
        pub zenith: Vec3,
        /// From 0 for the physical sky to 1 for this one.
        pub share: f32,
        pub horizon: Vec3,
        /// The brightness of the glow around the sun.
        pub aureole: f32,
        pub haze: Vec3A,
        pub sun: Vec3A,
        /// The light of the ground under either sky, which shows where no ground is drawn.
        pub ground: Vec3A,
    }
}

shared_struct! {
    pub struct DistantShadows {
        /// Planes that give a position's place in the map of the clouds' shadows, and 1 if it is under them.
        pub cloud_u: Vec4,
        pub cloud_v: Vec4,
        pub cloud_overhead: Vec4,
        /// Planes that give the place of a unit vector from the centre in the map of the mountains' shadows.
        pub relief_u: Vec4,
        pub relief_v: Vec4,
        /// The radius at an elevation of 0, and one over the amplitude.
        pub relief_scale: Vec2,
        /// From 0 to 1: how much those shadows show.
        pub relief_share: f32,
        /// The share of the light that the clouds near by take, on average.
        pub mean_cloud: f32,
        /// From the centre to the frame's origin.
        pub origin: Vec3,
        /// How far shadows reach into the haze, in metres.
        pub shaft_range: f32,
    }
}

shared_struct! {
    pub struct Atmosphere {
        pub air: Air,
        pub clouds: CloudLayer,
        pub mapping: SkyMapping,
        pub paint: Paint,
        pub shadows: DistantShadows,
    }
}

impl Atmosphere {
    /// A physical sky with no shadows in it. `origin` is from the centre.
    pub fn new(air: Air, clouds: CloudLayer, origin: DVec3) -> Self {
        let (up, ground) = (air.eye.normalize_or(Vec3::Y), f64::from(air.radius));
        let radius =
            f64::from(air.eye.length()).max(ground + LEAST_HEIGHT * f64::from(air.scale_height));
        let edge_of = |sphere: f64| -(1.0 - (sphere / radius).powi(2)).sqrt() as f32;
        let top = f64::from(air.top());
        Self {
            air,
            clouds,
            mapping: SkyMapping {
                up,
                horizon: edge_of(ground),
                sunward: Vec3::from(air.towards_sun)
                    .reject_from_normalized(up)
                    .normalize_or(up.any_orthonormal_vector()),
                // From very far away the two would round to the same.
                limb: if radius > top {
                    edge_of(top).max(edge_of(ground) + 1e-6)
                } else {
                    1.0
                },
                radius: radius as f32,
                _padding: [0.0; 3],
            },
            paint: Paint::zeroed(),
            shadows: DistantShadows {
                origin: origin.as_vec3(),
                mean_cloud: clouds.mean_shade(up),
                shaft_range: SHAFT_RANGE * clouds.thickness,
                ..DistantShadows::zeroed()
            },
        }
    }

    /// Lays a map of so many texels a side across the light, over the ground below the eye. It moves by whole texels.
    /// `travelled` is the frame's origin in the ground's frame.
    pub fn aim_cloud_shadows(&mut self, side: u32, travelled: DVec3) {
        let (light, up, origin) = (
            self.air.towards_light.as_dvec3(),
            self.mapping.up.as_dvec3(),
            self.shadows.origin.as_dvec3(),
        );
        let (base, thickness) = (
            f64::from(self.clouds.base),
            f64::from(self.clouds.thickness),
        );
        let altitude = (origin.length() - f64::from(self.air.radius)).max(0.0);
        let half = SHADOW_MAP_HALF
            * thickness
            * (3.0 * altitude / (SHADOW_MAP_HALF * thickness))
                .max(1.0)
                .log2()
                .ceil()
                .exp2();
        let across = light.cross(up).normalize_or(light.any_orthonormal_vector());
        let plane = |axis: DVec3, half: f64| {
            let texel = 2.0 * half / f64::from(side);
            let middle = ((travelled - up * altitude).dot(axis) / texel).round() * texel
                - travelled.dot(axis);
            (axis / (2.0 * half))
                .extend(0.5 - middle / (2.0 * half))
                .as_vec4()
        };
        // Low light draws shadows out along the ground.
        let slant = light.dot(up).abs().max(0.15).max((half / base).min(1.0));
        (self.shadows.cloud_u, self.shadows.cloud_v) = (
            plane(across, half),
            plane(across.cross(light), half * slant),
        );
        self.shadows.cloud_overhead =
            ((-up).extend(base + 0.8 * thickness - origin.length()) / (0.6 * thickness)).as_vec4();
    }

    /// From 0 to 1: how much of the light the clouds around the eye take from it, on average.
    pub fn overcast(&self) -> f32 {
        let (clouds, radius) = (&self.clouds, self.air.eye.length());
        self.shadows.mean_cloud
            * ((clouds.base + clouds.thickness - radius) / clouds.thickness).clamp(0.0, 1.0)
    }
}
