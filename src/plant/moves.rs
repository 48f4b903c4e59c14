//! The table of moves: the commands' symbolic angles and lengths, with values put in.

use glam::{DQuat, DVec3};

use super::PlantSettings;
use crate::commands::{Commands, Kind, Share};
use crate::gpu::shared_struct;
use crate::grammar::Turtle;
use crate::{Error, Result};

/// Its square still fits an `f32`.
const MAX_LENGTH: f64 = 1e15;

/// The values that a plant's commands leave open.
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
    pub fn new(turtle: &Turtle, commands: &Commands, settings: &PlantSettings) -> Self {
        let step = settings.step.unwrap_or(turtle.step);
        // A leaf as long as a segment would be lost on a plant that is hundreds of segments tall.
        let branch_radii = &commands.branch_radii;
        let natural = f64::from(branch_radii.mean_length.max(branch_radii.reach * 0.04));
        let mut shape = Self {
            degrees: settings.angles.unwrap_or(turtle.degrees),
            step,
            leaf_length: if natural > 0.0 {
                natural * (step / turtle.step).abs().min(MAX_LENGTH)
            } else {
                1.0
            },
            leaf_scale: settings.leaf_size,
            longest_leaf: 0.0,
        };
        let leaves = commands
            .moves
            .iter()
            .filter(|motion| motion.kind == Kind::Leaf);
        shape.longest_leaf = leaves.map(|leaf| shape.length(leaf)).fold(0.0, f64::max);
        shape
    }

    pub fn length(&self, motion: &crate::commands::Move) -> f64 {
        match motion.kind {
            Kind::Leaf => motion.length.at(self.leaf_length) * self.leaf_scale,
            _ => motion.length.at(self.step),
        }
    }
}

shared_struct! {
    pub struct Move {
        rotation: [f32; 4],
        /// What rounding took from the rotation, in 1/32,767 of 2^-24.
        remainder: [i16; 4],
        length: f32,
        style: u32,
    }
}

/// The part of a turn that one of `pieces` makes.
pub fn share_of(turn: DQuat, share: Share, pieces: u32) -> DQuat {
    if share == Share::Whole {
        return turn;
    }
    let bend = DQuat::from_rotation_arc(DVec3::Y, turn * DVec3::Y);
    let part = DQuat::from_scaled_axis(bend.to_scaled_axis() / f64::from(pieces));
    if share == Share::LastPiece {
        part * bend.inverse() * turn
    } else {
        part
    }
}

/// One entry for each of `commands.moves`.
pub fn table(commands: &Commands, shape: &TurtleParameters) -> Result<Vec<Move>> {
    let rotations = commands.turns.rotations(shape.degrees);
    let entry = |motion: &crate::commands::Move| {
        let length = shape.length(motion);
        if length.is_nan() || length.abs() > MAX_LENGTH {
            return Err(Error::Invalid(format!(
                "a step of {length:e} is too long to draw; the limit is {MAX_LENGTH:e}"
            )));
        }
        let exact = share_of(
            rotations[motion.turn as usize],
            motion.share,
            commands.packing.smoothness,
        )
        .to_array();
        let lost = |value: f64| (value - f64::from(value as f32)) * f64::from(1 << 24);
        Ok(Move {
            rotation: exact.map(|value| value as f32),
            remainder: exact.map(|value| (lost(value) * 32767.0).round() as i16),
            length: length as f32,
            style: motion.kind as u32
                | u32::from(motion.joined) << 4
                | u32::from(motion.levels) << 5
                | u32::from(motion.colour) << 8
                | u32::from(motion.tropism) << 16,
        })
    };
    commands.moves.iter().map(entry).collect()
}
