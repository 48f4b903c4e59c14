//! Where each command is in the plant's order of growth.
//!
//! The trunk has depth 0, and the first segment after a `[` starts a branch one deeper than the one
//! that it leaves. Leaves and unseen moves belong to the place on the branch that carries them.

use super::tree::{BranchTree, Kind};
use crate::platform::tasks::cooperative;

/// Four floats, as `ln_lineage_of` in `shared/life.wgsl` reads them.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Lineage {
    pub depth: f32,
    /// Where it starts and ends along its branch, from 0 to 1.
    pub start: f32,
    pub end: f32,
    /// The way from the root to its end, as a share of the longest.
    pub reach: f32,
}

impl Lineage {
    pub const ROOT: Self = Self {
        depth: 0.0,
        start: 0.0,
        end: 0.0,
        reach: 0.0,
    };
}

/// One for each node, and the number of depths.
pub fn trace(tree: &BranchTree, step: f64) -> (Vec<Lineage>, u32) {
    /// A command's branch, or none before the first segment; and whether a bracket has opened since.
    #[derive(Clone, Copy, Default)]
    struct Place {
        branch: Option<u32>,
        is_forking: bool,
        along: f64,
        reach: f64,
    }

    let mut places: Vec<Place> = Vec::with_capacity(tree.nodes.len());
    // Each branch's depth and length.
    let mut branches: Vec<(u32, f64)> = Vec::new();
    let mut starts = Vec::with_capacity(tree.nodes.len());
    let mut forks = tree.forks.iter().peekable();
    for (index, node) in cooperative((0..).zip(&tree.nodes)) {
        let mut place = places
            .get(node.parent as usize)
            .copied()
            .unwrap_or_default();
        let motion = &tree.moves[node.move_id as usize];
        place.is_forking |= forks.next_if_eq(&&index).is_some();
        let is_segment = motion.kind == Kind::Segment;
        if is_segment && (place.is_forking || place.branch.is_none()) {
            let depth = place
                .branch
                .map_or(0, |branch| branches[branch as usize].0 + 1);
            place = Place {
                branch: Some(branches.len() as u32),
                is_forking: false,
                along: 0.0,
                ..place
            };
            branches.push((depth, 0.0));
        }
        starts.push(place.along);
        if let Some(branch) = place.branch.filter(|_| is_segment) {
            let length = motion.length.at(step).abs();
            (place.along, place.reach) = (place.along + length, place.reach + length);
            branches[branch as usize].1 = place.along;
        }
        places.push(place);
    }
    let longest = places
        .iter()
        .fold(f64::MIN_POSITIVE, |most, place| place.reach.max(most));
    let lineage = places.iter().zip(starts).map(|(place, start)| {
        let (depth, length) = place
            .branch
            .map_or((0, 0.0), |branch| branches[branch as usize]);
        let share = |along: f64| (along / length.max(f64::MIN_POSITIVE)) as f32;
        Lineage {
            depth: depth as f32,
            start: share(start),
            end: share(place.along),
            reach: (place.reach / longest) as f32,
        }
    });
    (
        lineage.collect(),
        branches
            .iter()
            .map(|(depth, _)| depth + 1)
            .max()
            .unwrap_or(1),
    )
}
