//! A planet's colours, air and sun, as the shaders take them.

use glam::{DVec3, IVec3, Mat4, Vec3, Vec4};

use crate::forest::Woodland;
use crate::gpu::shared_struct;
use crate::planet::{PlanetSettings, Shape};
use crate::render::forest::Daylight;
use crate::settings::Colour;

shared_struct! {
    pub struct Air {
        origin: Vec3,
        radius: f32,
        towards_sun: Vec3,
        scale_height: f32,
        gas: Vec3,
        dust: f32,
        sun: Vec3,
        clouds: f32,
    }
}

shared_struct! {
    pub struct Scheme {
        land: [Vec4; 16],
        rock: Vec3,
        ocean: f32,
        ice: Vec3,
        shore: f32,
        shallows: Vec3,
        caps: f32,
        deep: Vec3,
        amplitude: f32,
        metres: IVec3,
        snow: f32,
        remainder: Vec3,
        tree_range: f32,
        woodland: Woodland,
        crowns: [Vec4; 8],
        shadow_from_world: Mat4,
    }
}

pub struct Appearance {
    air: Air,
    scheme: Scheme,
    land: Vec<Colour>,
    deep: Colour,
}

impl Appearance {
    pub fn new(
        settings: &PlanetSettings,
        shape: &Shape,
        towards_sun: DVec3,
        radiance: Vec3,
    ) -> Self {
        let base = settings.base_scheme();
        let pick = |own: Option<Colour>, given: u32| own.unwrap_or(Colour(given));
        let land = match settings.land.is_empty() {
            true => base.land.iter().copied().map(Colour).collect(),
            false => settings.land.clone(),
        };
        let amount = settings.air.unwrap_or(base.air) as f32;
        let shore = shape.shore();
        let air = Air {
            origin: Vec3::ZERO,
            radius: shape.surface_radius(shore) as f32,
            towards_sun: towards_sun.as_vec3(),
            // Deeper than Earth's 8 km at Earth's size, so that it shows from orbit.
            scale_height: (1.1
                * shape
                    .amplitude
                    .max(Shape::natural_relief(shape.radius) * shape.radius))
                as f32,
            gas: pick(settings.sky, base.sky).linear() * 0.24 * amount,
            dust: 0.012 * amount,
            sun: 2.1 * radiance,
            clouds: settings.clouds as f32,
        };
        let deep = pick(settings.deep, base.deep);
        let scheme = Scheme {
            land: std::array::from_fn(|stop| {
                Colour::along(&land, stop as f32 / 15.0)
                    .linear()
                    .extend(1.0)
            }),
            rock: pick(settings.rock, base.rock).linear(),
            ocean: shape.ocean as f32,
            ice: pick(settings.ice, base.ice).linear(),
            shore,
            shallows: pick(settings.shallows, base.shallows).linear(),
            caps: settings.caps_sine(),
            deep: deep.linear(),
            amplitude: shape.amplitude.max(1e-3) as f32,
            metres: IVec3::ZERO,
            snow: 0.0,
            remainder: Vec3::ZERO,
            tree_range: 1.0,
            woodland: bytemuck::Zeroable::zeroed(),
            crowns: [Vec4::ZERO; 8],
            shadow_from_world: Mat4::IDENTITY,
        };
        Self {
            air,
            scheme,
            land,
            deep,
        }
    }

    /// With forests, whose crowns have these colours from cold to warm.
    pub fn wooded(
        mut self,
        woodland: Woodland,
        crowns: [Vec4; 8],
        tree_range: f32,
        daylight: &Daylight,
    ) -> Self {
        self.scheme = Scheme {
            tree_range,
            woodland,
            crowns,
            shadow_from_world: daylight.shadow_from_world,
            snow: daylight.snow,
            ..self.scheme
        };
        self
    }

    /// The light on the ground at a point from the centre, for what is too near to need the air traced:
    /// `shaders/air.wgsl` in one step, at the density that the air has half way up to the eye.
    pub fn daylight(&self, ground: DVec3, altitude: f64) -> Daylight {
        let Air {
            radius,
            towards_sun,
            scale_height,
            gas,
            dust,
            sun,
            ..
        } = self.air;
        let height = ((ground.length() as f32 - radius) / scale_height).max(-1.0);
        let (rising, around) = (
            ground.normalize_or(DVec3::Y).as_vec3().dot(towards_sun),
            radius / scale_height,
        );
        let grazing = (1.57 * (around + height)).sqrt();
        let outwards = grazing / ((grazing - 1.0) * rising.abs() + 1.0) * (-height).exp();
        let lowest = (around + height) * (1.0 - (rising * rising).min(1.0)).sqrt() - around;
        let mass = if rising >= 0.0 {
            outwards
        } else {
            2.0 * grazing * (-lowest).min(20.0).exp() - outwards
        };
        let (depth, day) = (gas + dust + 1e-6, ((rising + 0.18) / 0.53).clamp(0.0, 1.0));
        let day = day * day * (3.0 - 2.0 * day);
        let sunlight = sun * (-depth * mass).exp();
        let sky = sun
            * ((1.0 - (-depth * 1.1 * (-height).exp()).exp()) * day * 0.75 + 0.004 + 0.012 * day);
        Daylight {
            towards_sun,
            sun: sunlight,
            sky,
            thin_haze: 0.3,
            extinction: depth * (-height - 0.5 * altitude as f32 / scale_height).exp()
                / scale_height,
            haze: sky * 0.16,
            gas: sunlight * gas * 0.34 / depth,
            dust: sunlight * dust * 0.14 / depth,
            ..Daylight::default()
        }
    }

    /// The uniforms, for positions that are measured from `origin`.
    pub(super) fn seen_from(&self, origin: DVec3) -> (Air, Scheme) {
        let metres = origin.floor().as_ivec3();
        let remainder = (origin - metres.as_dvec3()).as_vec3();
        (
            Air {
                origin: origin.as_vec3(),
                ..self.air
            },
            Scheme {
                metres,
                remainder,
                ..self.scheme
            },
        )
    }

    /// The plain colour of an elevation, with no slope, ice or detail.
    pub fn colour_at(&self, elevation: f32) -> Colour {
        let Scheme { ocean, shore, .. } = self.scheme;
        let height = ((elevation - shore) / (1.0 - shore)).clamp(0.0, 1.0);
        if elevation < ocean {
            self.deep
        } else {
            Colour::along(&self.land, height.sqrt())
        }
    }
}
