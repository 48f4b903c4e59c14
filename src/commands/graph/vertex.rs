//! A node before packing, with the sums over all that it holds.

use crate::commands::turns::{STRAIGHT, TurnId, Turns};
use crate::commands::{Kind, Length};

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    /// From the trunk's frame where it stands.
    pub turn: TurnId,
    pub child: usize,
    pub is_branch: bool,
}

#[derive(Clone, Debug)]
pub struct Vertex {
    pub edges: Vec<Arc>,
    /// What it is, if it has no edges.
    pub kind: Kind,
    pub length: Length,
    /// Those of the child with the most wood, if it has edges.
    pub colour: u8,
    pub width: f32,
    /// Whether it is segments of one colour and width in a line.
    pub is_straight: bool,
    /// How it turns the trunk in all, if that comes to one turn or none.
    pub net_turn: Option<TurnId>,
    /// The most edges from it to a node that has none.
    pub height: u32,
    /// These stop at the largest number that they can hold, and the rough ones go on.
    pub segments: u128,
    pub leaves: u128,
    pub rough_segments: f64,
    pub rough_leaves: f64,
    /// The length of all its segments, of those on its trunk, and of the longest way through it.
    pub wood: f64,
    pub trunk: f64,
    pub reach: f64,
    /// The last two, counting the moves that draw nothing too.
    pub trunk_with_gaps: f64,
    pub reach_with_gaps: f64,
    /// The depths of branches that its segments take, if its trunk starts a branch and if that has begun before it.
    pub depths: [u32; 2],
}

impl Vertex {
    /// `step` is the grammar's.
    pub fn terminal(kind: Kind, length: Length, colour: u8, width: f32, step: f64) -> Self {
        let (is_segment, is_leaf) = (kind == Kind::Segment, kind == Kind::Leaf);
        let way = if is_leaf { 0.0 } else { length.at(step).abs() };
        let wood = if is_segment { way } else { 0.0 };
        Self {
            edges: Vec::new(),
            kind,
            length,
            colour,
            width,
            is_straight: is_segment && length.steps >= 0.0 && length.units >= 0.0,
            net_turn: Some(STRAIGHT),
            height: 0,
            segments: is_segment.into(),
            leaves: is_leaf.into(),
            rough_segments: is_segment.into(),
            rough_leaves: is_leaf.into(),
            wood,
            trunk: wood,
            reach: wood,
            trunk_with_gaps: way,
            reach_with_gaps: way,
            depths: [is_segment.into(); 2],
        }
    }

    /// `edges` is not empty, and leads into `earlier`.
    pub fn joining(edges: Vec<Arc>, earlier: &[Self], turns: &mut Turns) -> Self {
        let children = edges.iter().map(|edge| &earlier[edge.child]);
        let heaviest =
            children.reduce(|best, child| if child.wood > best.wood { child } else { best });
        let (colour, width) = heaviest.map_or((0, 0.0), |child| (child.colour, child.width));
        let mut whole = Self {
            is_straight: true,
            ..Self::terminal(Kind::Nothing, Length::default(), colour, width, 0.0)
        };
        for edge in &edges {
            let child = &earlier[edge.child];
            whole.is_straight &= child.is_straight
                && !edge.is_branch
                && edge.turn == STRAIGHT
                && (child.colour, child.width) == (colour, width);
            whole.height = whole.height.max(child.height + 1);
            whole.segments = whole.segments.saturating_add(child.segments);
            whole.leaves = whole.leaves.saturating_add(child.leaves);
            whole.rough_segments += child.rough_segments;
            whole.rough_leaves += child.rough_leaves;
            whole.wood += child.wood;
            whole.reach = whole.reach.max(whole.trunk + child.reach);
            whole.reach_with_gaps =
                (whole.reach_with_gaps).max(whole.trunk_with_gaps + child.reach_with_gaps);
            for (depths, began_before) in whole.depths.iter_mut().zip([false, true]) {
                let has_begun = began_before || whole.trunk > 0.0;
                *depths = (*depths).max(match edge.is_branch {
                    true => child.depths[0] + u32::from(has_begun && child.segments > 0),
                    false => child.depths[usize::from(has_begun)],
                });
            }
            if !edge.is_branch {
                whole.trunk += child.trunk;
                whole.trunk_with_gaps += child.trunk_with_gaps;
                let turned = whole
                    .net_turn
                    .and_then(|before| turns.merge(before, edge.turn));
                whole.net_turn = turned
                    .zip(child.net_turn)
                    .and_then(|(before, own)| turns.merge(before, own));
            }
        }
        Self { edges, ..whole }
    }

    pub fn draws(&self) -> bool {
        self.segments > 0 || self.leaves > 0
    }
}
