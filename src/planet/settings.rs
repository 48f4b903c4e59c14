//! The `planet` table of a scene.

use super::{SCHEMES, Scheme};
use crate::grammar::Random;
use crate::settings::{Colour, Field, Fields};
use crate::{Error, Result};

pub const EARTH_RADIUS: f64 = 6_371_000.0;

const SCHEME_NAMES: [&str; SCHEMES.len()] = ["earth", "mars", "moon", "venus", "desert", "ice"];

/// What is `None` comes from the scheme or the radius.
#[derive(Clone, Debug, PartialEq)]
pub struct PlanetSettings {
    pub seed: u64,
    pub radius: f64,
    pub amplitude: Option<f64>,
    pub ocean: Option<f64>,
    pub continent_frequency: f64,
    pub mountain_frequency: Option<f64>,
    pub craters: Option<f64>,
    pub triangles: Option<u32>,
    pub scheme: String,
    pub air: Option<f64>,
    pub caps: Option<f64>,
    pub clouds: f64,
    pub land: Vec<Colour>,
    pub rock: Option<Colour>,
    pub ice: Option<Colour>,
    pub shallows: Option<Colour>,
    pub deep: Option<Colour>,
    pub sky: Option<Colour>,
    pub attract: bool,
}

/// The settings that the mesh depends on, all filled in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TerrainParameters {
    pub seed: u64,
    pub radius: f64,
    pub amplitude: f64,
    pub ocean: f64,
    pub continent_frequency: f64,
    pub mountain_frequency: f64,
    pub craters: f64,
    pub triangles: u32,
}

impl TerrainParameters {
    /// From the centre to the ground of this elevation, or to the sea above it.
    pub fn surface_radius(&self, elevation: f32) -> f64 {
        self.radius + f64::from(elevation).max(self.ocean) * self.amplitude
    }

    /// The elevation at which the land starts. With no sea, that is part of the way down.
    pub fn shore(&self) -> f32 {
        (self.ocean as f32).clamp(-0.45, 0.99)
    }

    /// The amplitude that suits the radius, as a share of it. Small worlds are the more rugged.
    pub fn natural_relief(radius: f64) -> f64 {
        0.08 * (100.0 / radius).powf(0.33)
    }

    pub const MOST_RADIUS: f64 = EARTH_RADIUS;

    /// Mountains must fit the room that integer places leave above the sphere.
    pub const MOST_RELIEF: f64 = 0.2;
}

impl Default for PlanetSettings {
    fn default() -> Self {
        Self {
            seed: 0,
            radius: EARTH_RADIUS,
            amplitude: None,
            ocean: None,
            continent_frequency: 1.3,
            mountain_frequency: None,
            craters: None,
            triangles: None,
            scheme: SCHEME_NAMES[0].to_owned(),
            air: None,
            caps: None,
            clouds: 0.0,
            land: Vec::new(),
            rock: None,
            ice: None,
            shallows: None,
            deep: None,
            sky: None,
            attract: false,
        }
    }
}

impl PlanetSettings {
    pub const DEFAULT_TRIANGLES: u32 = 200_000;

    pub fn base_scheme(&self) -> &'static Scheme {
        SCHEMES
            .iter()
            .find(|scheme| scheme.name == self.scheme)
            .unwrap_or(&SCHEMES[0])
    }

    /// The sine of the latitude where the polar caps begin, or far above 1 if there are none.
    pub fn caps_sine(&self) -> f32 {
        let caps = self.caps.unwrap_or(self.base_scheme().caps);
        if caps < 90.0 {
            caps.to_radians().sin() as f32
        } else {
            9.0
        }
    }

    pub fn shape(&self) -> Result<TerrainParameters> {
        let (scheme, relief) = (
            self.base_scheme(),
            TerrainParameters::natural_relief(self.radius),
        );
        let (amplitude, most) = (
            self.amplitude.unwrap_or(relief * self.radius),
            TerrainParameters::MOST_RELIEF * self.radius,
        );
        if amplitude > most {
            return Err(Error::Invalid(format!(
                "`planet.amplitude` must be a number from 0 to {most}, a fifth of the radius, not {amplitude}"
            )));
        }
        Ok(TerrainParameters {
            seed: self.seed,
            radius: self.radius,
            amplitude,
            ocean: self.ocean.unwrap_or(scheme.ocean),
            continent_frequency: self.continent_frequency,
            mountain_frequency: self
                .mountain_frequency
                .unwrap_or(scheme.ranges * 0.125 / relief),
            craters: self.craters.unwrap_or(scheme.craters),
            triangles: self.triangles.unwrap_or(Self::DEFAULT_TRIANGLES),
        })
    }

    /// The same terrain, with the scheme's own colours, air, sea and craters.
    pub fn in_scheme(&self, scheme: &Scheme) -> Self {
        let Self {
            seed,
            radius,
            amplitude,
            continent_frequency,
            mountain_frequency,
            triangles,
            ..
        } = *self;
        Self {
            seed,
            radius,
            amplitude,
            continent_frequency,
            mountain_frequency,
            triangles,
            scheme: scheme.name.to_owned(),
            ..Self::default()
        }
    }

    /// A planet of any size and kind, with this one's budget.
    pub fn random(&self, seed: u64) -> Self {
        let mut random = Random::new(seed, 1);
        let mut between = |low: f64, high: f64| low + (high - low) * random.unit();
        // Half again as many are like Earth.
        let scheme = SCHEMES
            .get(between(0.0, SCHEMES.len() as f64 + 0.5) as usize)
            .unwrap_or(&SCHEMES[0]);
        Self {
            seed,
            radius: between(2e3f64.ln(), EARTH_RADIUS.ln()).exp().round(),
            ocean: (scheme.ocean > -1.0).then_some(scheme.ocean + between(-0.08, 0.08)),
            continent_frequency: between(0.9, 2.4),
            craters: Some((scheme.craters * between(0.5, 1.3)).min(1.0)),
            scheme: scheme.name.to_owned(),
            triangles: self.triangles,
            ..Self::default()
        }
    }
}

impl Fields for PlanetSettings {
    #[rustfmt::skip]
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::seed("planet.seed", &mut self.seed, "picks the terrain"),
            Field::number("planet.radius", &mut self.radius, 100.0..=EARTH_RADIUS, "in metres"),
            Field::optional("planet.amplitude", &mut self.amplitude, 0.0..=TerrainParameters::MOST_RELIEF * EARTH_RADIUS, "the metres at an elevation of 1, up to a fifth of the radius; by default 8 at a radius of 100, and 13,000 at Earth's"),
            Field::optional("planet.ocean", &mut self.ocean, -1.0..=1.0, "the elevation of the sea; -1 is none"),
            Field::number("planet.continent_frequency", &mut self.continent_frequency, 0.1..=100.0, "cells of continent noise in a radius"),
            Field::optional("planet.mountain_frequency", &mut self.mountain_frequency, 0.1..=10_000.0, "cells of mountain noise in a radius; by default 1.6 at a radius of 100, and 60 at Earth's; less on Mars and the Moon"),
            Field::optional("planet.craters", &mut self.craters, 0.0..=1.0, "how many craters there are"),
            Field::count("planet.triangles", &mut self.triangles, 8..=4_000_000, "the budget: 200,000, or 60,000 at `--quality fast`"),
            Field::choice("planet.scheme", &mut self.scheme, &SCHEME_NAMES, "the colours and the air, and the default ocean, mountains and craters"),
            Field::optional("planet.air", &mut self.air, 0.0..=10.0, "how much atmosphere there is, where Earth has 1"),
            Field::number("planet.clouds", &mut self.clouds, 0.0..=1.0, "how much of the sky they cover"),
            Field::optional("planet.caps", &mut self.caps, 0.0..=90.0, "the latitude where the polar caps begin; 90 is none"),
            Field::colours("planet.colours.land", &mut self.land, "from the shore to the highest peak, by the square root of the height; resampled to 16"),
            Field::tint("planet.colours.rock", &mut self.rock, "steep slopes"),
            Field::tint("planet.colours.ice", &mut self.ice, "the polar caps"),
            Field::tint("planet.colours.shallows", &mut self.shallows, "shallow water"),
            Field::tint("planet.colours.deep", &mut self.deep, "deep water"),
            Field::tint("planet.colours.sky", &mut self.sky, "what the air scatters"),
            Field::flag("planet.attract", &mut self.attract, "whether the viewer starts by showing random planets"),
        ]
    }
}
