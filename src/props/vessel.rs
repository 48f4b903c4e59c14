//! What a plant grows in: the `vessel` table of a scene.

use glam::{Affine3A, DVec3, Vec3};

use super::{Finish, Model};
use crate::settings::{self, Colour, Field, Fields};

settings::words! {
    pub enum VesselKind { None = "none", Pot = "pot", Globe = "globe" }
}

/// At a size of 1.
const POT_RADIUS: f32 = 0.19;
const POT_HEIGHT: f32 = 0.27;
const BASE_HEIGHT: f32 = 0.24;
const GLASS_RADIUS: f32 = 0.72;
/// How far the centre of the glass is above the soil.
const GLASS_RISE: f32 = 0.44;

#[derive(Clone, Debug, PartialEq)]
pub struct Vessel {
    pub kind: VesselKind,
    pub size: f64,
    pub colour: Option<Colour>,
}

impl Default for Vessel {
    fn default() -> Self {
        Self {
            kind: VesselKind::None,
            size: 1.0,
            colour: None,
        }
    }
}

impl Fields for Vessel {
    #[rustfmt::skip]
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::word("vessel.kind", &mut self.kind, "what the plant grows in"),
            Field::number("vessel.size", &mut self.size, 0.1..=4.0, "a factor on its size"),
            Field::tint("vessel.colour", &mut self.colour, "of the pot, or of the globe's base"),
        ]
    }
}

impl Vessel {
    /// The height that the plant grows from.
    pub fn soil(&self) -> Option<f32> {
        match self.kind {
            VesselKind::None => None,
            VesselKind::Pot => Some(POT_HEIGHT * self.size as f32),
            VesselKind::Globe => Some(BASE_HEIGHT * self.size as f32),
        }
    }

    /// The height below which nothing goes: the ground around a pot, and the soil in a globe.
    pub fn floor(&self) -> f32 {
        self.soil()
            .filter(|_| self.kind == VesselKind::Globe)
            .unwrap_or(0.0)
    }

    pub fn pot_radius(&self) -> Option<f32> {
        (self.kind == VesselKind::Pot).then_some(POT_RADIUS * self.size as f32)
    }

    /// The centre and the radius of the glass.
    pub fn glass(&self) -> Option<(DVec3, f64)> {
        (self.kind == VesselKind::Globe).then(|| {
            (
                DVec3::Y * f64::from(BASE_HEIGHT + GLASS_RISE) * self.size,
                f64::from(GLASS_RADIUS) * self.size,
            )
        })
    }

    /// `ground` is the colour of the grass in a globe.
    pub fn model(&self, ground: Colour) -> Model {
        let mut unit = Model::default();
        match self.kind {
            VesselKind::None => {}
            VesselKind::Pot => pot(&mut unit, self.colour.unwrap_or(Colour(0xb05a35))),
            VesselKind::Globe => base(&mut unit, self.colour.unwrap_or(Colour(0x3d2015)), ground),
        }
        let mut model = Model::default();
        model.append(&unit, Affine3A::from_scale(Vec3::splat(self.size as f32)));
        model
    }
}

fn pot(model: &mut Model, colour: Colour) {
    let scaled = |outline: &[[f32; 2]]| {
        outline
            .iter()
            .map(|[out, up]| [out * POT_RADIUS, up * POT_HEIGHT])
            .collect::<Vec<_>>()
    };
    let clay = [
        [0.76, 0.0],
        [0.85, 0.085],
        [0.86, 0.1],
        [0.84, 0.112],
        [0.81, 0.1],
        [0.78, 0.05],
        [0.66, 0.05],
        [0.79, 0.42],
        [0.91, 0.77],
        [0.975, 0.775],
        [0.99, 0.79],
        [1.0, 0.975],
        [0.992, 0.992],
        [0.97, 1.0],
        [0.91, 1.0],
        [0.89, 0.99],
        [0.88, 0.9],
    ];
    model.lathe(&scaled(&clay), 56, Finish::new(colour, 0.12, 0.16));
    // The soil is heaped up to the height of the rim, where the plant starts.
    let soil = [
        [0.89, 0.92],
        [0.7, 0.945],
        [0.45, 0.98],
        [0.2, 1.0],
        [0.0, 1.005],
    ];
    model.lathe(&scaled(&soil), 28, Finish::new(Colour(0x3a291d), 0.0, 1.0));
}

fn base(model: &mut Model, colour: Colour, ground: Colour) {
    let (top, rim) = (
        BASE_HEIGHT,
        (GLASS_RADIUS.powi(2) - GLASS_RISE.powi(2)).sqrt(),
    );
    let sheltered = |finish: Finish| Finish {
        is_exposed: false,
        ..finish
    };
    let wood = [
        [0.69, 0.0],
        [0.7, 0.012],
        [0.7, 0.04],
        [0.69, 0.052],
        [0.66, 0.06],
        [0.625, 0.075],
        [0.6, 0.1],
        [0.585, 0.135],
        [0.585, 0.165],
        [0.6, 0.185],
        [0.61, 0.195],
        [0.61, 0.205],
        [0.58, 0.21],
    ];
    model.lathe(&wood, 72, sheltered(Finish::new(colour, 0.7, 0.12)));
    let brass = [
        [rim + 0.016, 0.208],
        [rim + 0.02, 0.216],
        [rim + 0.02, top - 0.004],
        [rim + 0.013, top + 0.004],
        [rim, top + 0.004],
        [rim, top - 0.01],
    ];
    model.lathe(
        &brass,
        72,
        sheltered(Finish::new(Colour(0xa87c2c), 1.0, 0.0)),
    );
    model.lathe(
        &[
            [rim, top - 0.001],
            [rim / 2.0, top - 0.001],
            [0.0, top - 0.001],
        ],
        72,
        Finish::new(ground, 0.0, 0.6),
    );
}
