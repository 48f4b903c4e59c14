//! A planet's colours, air and sun, as the shaders take them.

use glam::{DVec3, IVec3, Vec3, Vec4};

use crate::forest::Woodland;
use crate::gpu::shared_struct;
use crate::planet::{PlanetSettings, TerrainParameters};
use crate::render::Environment;
use crate::render::environment::Air;
use crate::settings::Colour;

/// Things on the ground are lit from the side by each other, as well as from above.
const SKY_GAIN: f32 = 2.1;
/// Keeps near things from going black at night.
const STARLIGHT: Vec3 = Vec3::new(0.06, 0.09, 0.2);

/// Where a planet's forests are, their colour from cold to warm, and how far off their trees are drawn.
#[derive(Clone, Copy)]
pub struct Canopy {
    pub woodland: Woodland,
    pub crowns: [Vec4; 8],
    pub range: f64,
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
        _padding: f32,
        remainder: Vec3,
        tree_range: f32,
        woodland: Woodland,
        crowns: [Vec4; 8],
    }
}

#[derive(Clone)]
pub struct Appearance {
    air: Air,
    scheme: Scheme,
    land: Vec<Colour>,
    deep: Colour,
}

impl Appearance {
    pub fn new(settings: &PlanetSettings, shape: &TerrainParameters) -> Self {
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
            // Deeper than Earth's 8 km at Earth's size, so that it shows from orbit.
            scale_height: (1.1
                * shape
                    .amplitude
                    .max(TerrainParameters::natural_relief(shape.radius) * shape.radius))
                as f32,
            gas: pick(settings.sky, base.sky).linear() * 0.24 * amount,
            dust: 0.012 * amount,
            sun: Vec3::splat(2.1),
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
            _padding: 0.0,
            remainder: Vec3::ZERO,
            tree_range: 1.0,
            woodland: bytemuck::Zeroable::zeroed(),
            crowns: [Vec4::ZERO; 8],
        };
        Self {
            air,
            scheme,
            land,
            deep,
        }
    }

    /// Lights the ground at a point from the centre, for what is too near to need the air traced: `shaders/air.wgsl`
    /// in one step, at the density that the air has half way up to the eye. The environment has its direction to
    /// the sun already, and `radiance` is a factor on that sun.
    pub fn light(
        &self,
        environment: &mut Environment,
        radiance: Vec3,
        ground: DVec3,
        altitude: f64,
    ) {
        let Air {
            radius,
            scale_height,
            gas,
            dust,
            ..
        } = self.air;
        let (sun, towards_sun) = (self.air.sun * radiance, environment.towards_sun);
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
        let sky_light = (sky * SKY_GAIN).max(STARLIGHT * radiance.max_element().min(1.0));
        *environment = Environment {
            air: Air {
                origin: environment.origin,
                sun,
                ..self.air
            },
            sun: sunlight,
            sky_light,
            zenith: sky_light * 0.6,
            horizon: (sky_light * 1.2).into(),
            stars: 1.0,
            thin_haze: 0.3,
            extinction: (depth * (-height - 0.5 * altitude as f32 / scale_height).exp()
                / scale_height)
                .into(),
            haze: (sky * 0.16).into(),
            gas_haze: (sunlight * gas * 0.34 / depth).into(),
            dust_haze: (sunlight * dust * 0.14 / depth).into(),
            ..*environment
        };
        environment.set_ground(self.scheme.land[2].truncate());
    }

    /// The uniform, for positions that are measured from `origin`.
    pub fn scheme(&self, origin: DVec3, canopy: Option<Canopy>) -> Scheme {
        let metres = origin.floor().as_ivec3();
        let bare = Scheme {
            metres,
            remainder: (origin - metres.as_dvec3()).as_vec3(),
            ..self.scheme
        };
        canopy.map_or(
            bare,
            |Canopy {
                 woodland,
                 crowns,
                 range,
             }| Scheme {
                woodland,
                crowns,
                tree_range: range as f32,
                ..bare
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

#[test]
fn the_scheme_matches_its_wgsl_twin() {
    crate::gpu::tests::assert_layout::<Scheme>("scheme");
}
