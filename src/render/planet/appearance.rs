//! A planet's colours, air and sun, as the shaders take them.

use glam::{DVec3, IVec3, Vec3, Vec4};

use crate::forest::Woodland;
use crate::gpu::shared_struct;
use crate::planet::{PlanetSettings, TerrainParameters};
use crate::settings::Colour;
use crate::sky::Air;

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
        fertility: f32,
        remainder: Vec3,
        tree_range: f32,
        woodland: Woodland,
    }
}

#[derive(Clone)]
pub struct Appearance {
    pub air: Air,
    scheme: Scheme,
    land: Vec<Colour>,
    deep: Colour,
}

impl Appearance {
    pub fn new(
        settings: &PlanetSettings,
        shape: &TerrainParameters,
        woodland: Woodland,
        has_forest: bool,
    ) -> Self {
        let base = settings.base_scheme();
        let pick = |own: Option<Colour>, given: u32| own.unwrap_or(Colour(given));
        let land = match settings.land.is_empty() {
            true => base.land.iter().copied().map(Colour).collect(),
            false => settings.land.clone(),
        };
        let amount = settings.air.unwrap_or(base.air) as f32;
        let shore = shape.shore();
        // Deeper than Earth's 8 km at Earth's size, so that it shows from orbit.
        let scale_height = 1.1
            * shape
                .amplitude
                .max(TerrainParameters::natural_relief(shape.radius) * shape.radius);
        let air = Air::new(
            shape.surface_radius(shore) as f32,
            scale_height as f32,
            pick(settings.sky, base.sky),
            amount,
        );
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
            fertility: if has_forest { 1.0 } else { base.fertility },
            remainder: Vec3::ZERO,
            tree_range: 1.0,
            woodland,
        };
        Self {
            air,
            scheme,
            land,
            deep,
        }
    }

    /// That of the low land, which most light comes off.
    pub fn ground_colour(&self) -> Vec3 {
        self.scheme.land[2].truncate()
    }

    /// The uniform, for positions that are measured from `origin`, and trees that are drawn so many metres off.
    pub fn scheme(&self, origin: DVec3, tree_range: f64) -> Scheme {
        let metres = origin.floor().as_ivec3();
        Scheme {
            metres,
            remainder: (origin - metres.as_dvec3()).as_vec3(),
            tree_range: tree_range as f32,
            ..self.scheme
        }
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
