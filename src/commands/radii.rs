//! How thick each segment is, relative to the thickest.
//!
//! Unless the word sets widths, they follow the pipe model (Shinozaki and others, 1964): a branch is
//! as thick as what it carries. Either way a segment ends as thick as its thickest child starts, so
//! an axis tapers without steps. A radius is stored as a level on a logarithmic scale, which a
//! uniform can make steeper or flatter.

use super::tree::{BranchTree, Kind};
use super::{ORIGIN, Packing};
use crate::grammar::{Lines, Turtle};
use crate::platform::memory::filled;
use crate::platform::tasks::cooperative;

/// Levels in a halving of the radius, at the default taper.
pub const LEVELS_PER_OCTAVE: f32 = 40.0;

/// Radius goes as the carried length to this power. A half would conserve cross-section exactly;
/// real trees keep a little more.
const PIPE_EXPONENT: f32 = 0.45;

const MAX_LEVEL: u16 = 511;

/// In place of a drop: no child continues the segment, so it needs a cap.
pub const CAPPED: u16 = 31;

/// Where a plant's widths come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Widths {
    /// An unbranched curve: the same everywhere.
    Even,
    /// A branching plant: from the pipe model.
    Carried,
    /// The word narrows and widens, but names no width.
    Scaled,
    /// The word's own, in grammar units.
    Given { widest: f32 },
}

impl Widths {
    /// For a word that may set a width outright, whose segments may differ in width, and that may fork.
    pub(super) fn choose(
        turtle: &Turtle,
        sets_width: bool,
        widest: f32,
        is_varied: bool,
        forks: bool,
    ) -> Self {
        match turtle.lines {
            Lines::Even => Self::Even,
            Lines::Natural if sets_width && widest > 0.0 => Self::Given { widest },
            _ if is_varied => Self::Scaled,
            _ if forks => Self::Carried,
            _ => Self::Even,
        }
    }

    /// A radius goes as this power of a segment's load, or of its width.
    pub fn exponent(self) -> f32 {
        if self == Self::Carried {
            PIPE_EXPONENT
        } else {
            1.0
        }
    }
}

/// What the plant needs to know to choose its thickness and its leaves.
#[derive(Clone, Copy, Debug)]
pub struct Radii {
    pub widths: Widths,
    /// The mean length of a segment, and the longest path from the root, in grammar units.
    pub mean_length: f32,
    pub reach: f32,
    /// The radius of a typical twig as a share of the largest.
    pub twig_share: f32,
    /// Whether a curve is kept thick enough to see from afar. One that is to be seen from near keeps its proportions.
    pub has_least_radius: bool,
}

impl Radii {
    /// `heaviest` is the most length that any segment carries.
    pub(super) fn new(widths: Widths, mean_length: f64, reach: f32, heaviest: f64) -> Self {
        let twig_share = match widths {
            Widths::Carried if heaviest > 0.0 => {
                (mean_length / heaviest).powf(PIPE_EXPONENT.into()) as f32
            }
            Widths::Scaled => 0.2,
            _ => 1.0,
        };
        Self {
            widths,
            mean_length: mean_length as f32,
            reach,
            twig_share,
            has_least_radius: true,
        }
    }
}

/// Also gives each node's radii: the level at its start in the high 9 of 14 bits, and how many
/// levels thinner it ends in the low 5.
pub fn measure(tree: &BranchTree, turtle: &Turtle, packing: Packing) -> (Radii, Vec<u16>) {
    let drawn_length = |motion: &super::Move| match motion.kind {
        Kind::Segment => motion.length.at(turtle.step).abs() as f32,
        _ => 0.0,
    };
    let lengths: Vec<f32> = tree.moves.iter().map(drawn_length).collect();
    let is_segment = |move_id: u32| tree.moves[move_id as usize].kind == Kind::Segment;

    // Children follow their parents, so a backward sweep finishes each subtree before its root.
    let mut subtrees = filled(Subtree::default(), tree.nodes.len());
    let mut whole = Subtree::default();
    let (mut forks, mut heaviest) = (tree.leaves > 0 || !tree.surfaces.anchors.is_empty(), 0.0f32);
    let mut total_length = 0.0;
    for (index, node) in cooperative(tree.nodes.iter().enumerate().rev()) {
        let length = lengths[node.move_id as usize];
        total_length += f64::from(length);
        subtrees[index].load += length;
        let Subtree { load, reach } = subtrees[index];
        heaviest = heaviest.max(load);
        let parent = subtrees.get_mut(node.parent as usize).unwrap_or(&mut whole);
        forks |= parent.load > 0.0 && load > 0.0 && (node.parent != ORIGIN || packing.copies == 1);
        parent.load += load;
        parent.reach = parent.reach.max(reach + length);
    }

    let segments = || {
        tree.moves
            .iter()
            .filter(|motion| motion.kind == Kind::Segment)
    };
    let widest = segments().fold(0.0, |widest, motion| motion.width.max(widest));
    let is_varied = segments().any(|motion| motion.width != widest);
    let widths = Widths::choose(turtle, tree.sets_width, widest, is_varied, forks);
    let level_of = |index: usize, move_id: u32| match widths {
        Widths::Even => 0,
        Widths::Carried => level(subtrees[index].load / heaviest, PIPE_EXPONENT),
        _ => level(tree.moves[move_id as usize].width / widest, 1.0),
    };

    // Until a node is reached, its entry holds the level of its thickest child segment.
    let mut radii = filled(u16::MAX, tree.nodes.len());
    for (index, node) in cooperative(tree.nodes.iter().enumerate().rev()) {
        let start = level_of(index, node.move_id);
        let drop = radii[index]
            .checked_sub(start)
            .map_or(CAPPED, |drop| drop.min(CAPPED));
        radii[index] = start << 5 | drop;
        if let Some(child) = radii
            .get_mut(node.parent as usize)
            .filter(|_| is_segment(node.move_id))
        {
            *child = start.min(*child);
        }
    }

    let mean_length = total_length * f64::from(packing.smoothness) / tree.segments.max(1) as f64;
    (
        Radii::new(widths, mean_length, whole.reach, heaviest.into()),
        radii,
    )
}

#[derive(Clone, Copy, Default)]
struct Subtree {
    /// The drawn length in it, and the longest drawn path beyond its root.
    load: f32,
    reach: f32,
}

/// The level of a radius that is `share` to the power `exponent` of the largest.
fn level(share: f32, exponent: f32) -> u16 {
    let level = -log2(share) * exponent * LEVELS_PER_OCTAVE;
    ((level + 0.5) as u16).min(MAX_LEVEL)
}

/// Within 0.001, which is a thirtieth of a level, in a fraction of the time of the exact one.
fn log2(value: f32) -> f32 {
    let bits = value.to_bits();
    let fraction = (bits & 0x7f_ffff) as f32 / (1 << 23) as f32;
    let curve = fraction * (1.0 - fraction) * (0.4229 - 0.1563 * fraction);
    (bits >> 23) as f32 - 127.0 + fraction + curve
}
