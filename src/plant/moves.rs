//! The values that a plant's commands leave open, and the table of moves that a kernel makes with them.

use super::PlantSettings;
use crate::commands::{Kind, Summary, share_of_turn};
use crate::gpu::shared_struct;
use crate::grammar::Turtle;
use crate::{Error, Result};

/// Its square still fits an `f32`.
const MAX_LENGTH: f64 = 1e15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TurtleParameters {
    pub degrees: [f64; 3],
    pub step: f64,
    /// The length of a leaf that names none, and a factor on every leaf.
    pub leaf_length: f64,
    pub leaf_scale: f64,
    /// The length of the longest leaf.
    pub longest_leaf: f64,
}

impl TurtleParameters {
    /// Fails if a step or a leaf would be too long.
    pub fn new(turtle: &Turtle, summary: &Summary, settings: &PlantSettings) -> Result<Self> {
        let step = settings.step.unwrap_or(turtle.step);
        // A leaf as long as a segment would be lost on a plant that is hundreds of segments tall.
        let (branch_radii, leaf) = (&summary.branch_radii, summary.longest_leaf);
        let natural = f64::from(branch_radii.mean_length.max(branch_radii.reach * 0.04));
        let leaf_length = match natural > 0.0 {
            true => natural * (step / turtle.step).abs().min(MAX_LENGTH),
            false => 1.0,
        };
        let longest_leaf = (leaf.steps * leaf_length).max(leaf.units) * settings.leaf_size;
        let longest = summary
            .longest_step
            .at(step.abs())
            .max(leaf.units * settings.leaf_size);
        if longest.is_nan() || longest > MAX_LENGTH {
            return Err(Error::Invalid(format!(
                "a step of {longest:e} is too long to draw; the limit is {MAX_LENGTH:e}"
            )));
        }
        Ok(Self {
            degrees: settings.angles.unwrap_or(turtle.degrees),
            step,
            leaf_length,
            leaf_scale: settings.leaf_size,
            longest_leaf,
        })
    }

    pub fn length(&self, motion: &crate::commands::Move) -> f64 {
        match motion.kind {
            Kind::Leaf => motion.length.at(self.leaf_length) * self.leaf_scale,
            _ => motion.length.at(self.step),
        }
    }

    /// For a word whose segments are cut into so many pieces.
    pub fn uniform(&self, pieces: u32) -> TurtleValues {
        TurtleValues {
            angles: self.degrees.map(|degrees| limbs(share_of_turn(degrees))),
            step: self.step as f32,
            leaf_length: self.leaf_length as f32,
            leaf_scale: self.leaf_scale as f32,
            pieces,
        }
    }
}

/// The bits in a limb of `shared/wide.wgsl`.
pub const LIMB_BITS: u32 = 14;

/// A number in units of 2^-56 as a `Wide` of `shared/wide.wgsl`.
pub fn limbs(mut number: i64) -> [i32; 4] {
    let mut limbs = [0; 4];
    for limb in limbs[1..].iter_mut().rev() {
        let above = (number + (1 << (LIMB_BITS - 1))) >> LIMB_BITS;
        (*limb, number) = ((number - (above << LIMB_BITS)) as i32, above);
    }
    limbs[0] = number as i32;
    limbs
}

shared_struct! {
    pub struct TurtleValues {
        angles: [[i32; 4]; 3],
        step: f32,
        leaf_length: f32,
        leaf_scale: f32,
        pieces: u32,
    }
}

shared_struct! {
    pub struct Move {
        pub rotation: [f32; 4],
        /// What rounding took from the rotation, in 1/32,767 of 2^-24.
        pub remainder: [i16; 4],
        length: f32,
        style: u32,
    }
}
