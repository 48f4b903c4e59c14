//! The command buffer as a graph, for a grammar whose expansions repeat.
//!
//! A node is one segment, leaf or gap; or else a few edges, each a string of turns and then an earlier node. An edge on
//! the trunk moves the turtle on, and a branch leaves it where it was. The last node is the whole plant. This is still
//! string work: the lengths here are sums along the word, and kernels find where anything is.

mod reader;
mod records;
#[cfg(test)]
pub mod tests;
mod vertex;

pub use records::{Edge, Node, Records};

use super::{Kind, Length, Packing, Radii, Summary, Widths};
use crate::grammar::Expansions;
use reader::Reader;
use vertex::Vertex;

/// Why a grammar has no graph. It finishes "because".
pub type Obstacle = &'static str;

pub const DRAWS_NOTHING: Obstacle = "it draws nothing";

/// The longest way from the root to a tip, both in grammar units and in mean segments, for which lengths and their
/// squares still fit an `f32`.
const MAX_REACH: f64 = 1e30;
/// A part that reaches at most this share as far as the plant is small enough to be drawn as one stroke.
const SMALL_SHARE: f64 = 1.0 / 32.0;

#[derive(Clone, Debug)]
pub struct Graph {
    pub summary: Summary,
    pub records: Records,
    /// A length between that of a segment and that of the whole plant, in the grammar's units.
    pub middle_length: f64,
    /// How many parts it must be taken into for all to be small. If they are very many, they lie on top of each other.
    pub small_parts: f64,
}

impl Graph {
    pub fn new(expansions: &Expansions, packing: Packing) -> Result<Self, Obstacle> {
        let mut reader = Reader::new(expansions, packing);
        let root = reader.read()?;
        let (vertices, whole) = (&reader.vertices[..=root], &reader.vertices[root]);
        let terminals = |kind: Kind| {
            vertices
                .iter()
                .filter(move |own| own.edges.is_empty() && own.kind == kind)
        };
        let longest = |own: &mut dyn Iterator<Item = &Vertex>| {
            own.fold(Length::default(), |most, own| most.max(own.length))
        };

        let mean_length = whole.wood / whole.rough_segments.max(1.0);
        let typical_step = if whole.wood > 0.0 {
            mean_length
        } else {
            expansions.turtle.step.abs()
        };
        if whole.wood == 0.0 && whole.leaves == 0 {
            return Err(DRAWS_NOTHING);
        } else if whole.reach_with_gaps > MAX_REACH * typical_step.min(1.0) {
            return Err("it is more than 1e30 steps long");
        }
        let widest = terminals(Kind::Segment).fold(0.0, |widest, own| own.width.max(widest));
        let is_varied = terminals(Kind::Segment).any(|own| own.width != widest);
        let in_one_copy = whole.wood / f64::from(packing.copies);
        let forks = whole.leaves > 0 || in_one_copy > whole.reach * (1.0 + 1e-9);
        let widths = Widths::choose(
            &expansions.turtle,
            reader.sets_width,
            widest,
            is_varied,
            forks,
        );
        let (records, heaviest) = Records::new(vertices, &reader.turns, widths, widest);
        let summary = Summary {
            segments: whole.segments,
            leaves: whole.leaves,
            has_specks: true,
            depths: whole.depths[0].max(1),
            branch_radii: Radii {
                has_least_radius: false,
                ..Radii::new(widths, mean_length, whole.reach as f32, heaviest)
            },
            packing,
            highest_colour: vertices.iter().map(|own| own.colour).fold(0, u8::max),
            steps_colour: reader.steps_colour,
            uses_shared_angles: reader.turns.use_shared_angles(),
            longest_leaf: longest(&mut terminals(Kind::Leaf)),
            longest_step: longest(&mut terminals(Kind::Segment).chain(terminals(Kind::Nothing))),
        };
        Ok(Self {
            summary,
            records,
            middle_length: (whole.reach_with_gaps * typical_step).sqrt(),
            small_parts: parts_within(vertices, SMALL_SHARE * whole.reach_with_gaps),
        })
    }
}

/// The fewest parts that the last vertex comes to if none may reach further than this, unless it is one stroke anyway.
fn parts_within(vertices: &[Vertex], reach: f64) -> f64 {
    let mut parts = Vec::<f64>::with_capacity(vertices.len());
    for own in vertices {
        let is_whole = own.edges.is_empty() || own.is_straight || own.reach_with_gaps <= reach;
        parts.push(match is_whole {
            true => own.draws().into(),
            false => own.edges.iter().map(|edge| parts[edge.child]).sum(),
        });
    }
    parts.pop().unwrap_or_default()
}
