//! A planet's colours, air and sun, as the shaders take them.

use glam::{DVec3, IVec3, Vec3, Vec4};

use crate::gpu::shared_struct;
use crate::planet::{PlanetSettings, Shape};
use crate::settings::Colour;

/// With no sea, the colours of the land start at this elevation.
const DRY_SHORE: f32 = -0.45;

shared_struct! {
    pub struct Air {
        origin: Vec3,
        radius: f32,
        towards_sun: Vec3,
        scale_height: f32,
        gas: Vec3,
        dust: f32,
        sun: Vec3,
        _padding: f32,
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
        _a: u32,
        remainder: Vec3,
        _b: u32,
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
        let shore = (shape.ocean as f32).clamp(DRY_SHORE, 0.99);
        let caps = settings.caps.unwrap_or(base.caps);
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
            _padding: 0.0,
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
            caps: if caps < 90.0 {
                caps.to_radians().sin() as f32
            } else {
                9.0
            },
            deep: deep.linear(),
            amplitude: shape.amplitude.max(1e-3) as f32,
            metres: IVec3::ZERO,
            _a: 0,
            remainder: Vec3::ZERO,
            _b: 0,
        };
        Self {
            air,
            scheme,
            land,
            deep,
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
