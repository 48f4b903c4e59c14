//! A page's moves as they are uploaded: the word's own angles and lengths. `kernels/plant/moves.wgsl` makes rotations of them.
//!
//! They are one array of `u32`: two for each move and for one more, then for each block of 256 moves where its turns
//! start, and then the [turns](super::turns). The first of a move's two is its length, and the second holds, from its low
//! bits up:
//!
//! | bits | |
//! |---|---|
//! | 2, 2 | its kind and its share |
//! | 1, 1, 2 | whether it is joined, whether it levels, and whether its length is in steps |
//! | 8 | its colour |
//! | 16 | the low bits of where its turns start |
//!
//! A move that has a tropism, or a length in both steps and units, has a word for those before its turns.

use super::tree::BranchTree;

const MOVES_IN_A_BLOCK: usize = 256;

/// In place of an axis, and the bit that says that the units follow.
const NO_AXIS: u32 = 3;
const HAS_UNITS: u32 = 4;

/// The turns from the root to a tip beyond which their roundings could add up to over 1e-5 radians.
const MOST_ROUNDED_TURNS: u32 = 1000;

/// Whether the angles need more than 28 bits, or are so few that more cost next to nothing.
pub fn wants_fine_angles(tree: &BranchTree) -> bool {
    if tree.moves.len() <= MOVES_IN_A_BLOCK {
        return true;
    }
    let mut turns_so_far: Vec<u32> = Vec::with_capacity(tree.nodes.len());
    tree.nodes.iter().any(|node| {
        let before = turns_so_far.get(node.parent as usize).unwrap_or(&0);
        let turns = before + tree.turns.depth(tree.moves[node.move_id as usize].turn);
        turns_so_far.push(turns);
        turns > MOST_ROUNDED_TURNS
    })
}

/// `moves` are indices into the tree's.
pub fn pack(tree: &BranchTree, moves: &[u32], is_fine: bool) -> Vec<u32> {
    let blocks = 2 * moves.len() + 2;
    let mut words = vec![0; blocks + moves.len().div_ceil(MOVES_IN_A_BLOCK)];
    for (index, &id) in moves.iter().enumerate() {
        let (motion, start) = (&tree.moves[id as usize], words.len() as u32);
        if index % MOVES_IN_A_BLOCK == 0 {
            words[blocks + index / MOVES_IN_A_BLOCK] = start;
        }
        let [steps, units] = [motion.length.steps, motion.length.units].map(|part| part as f32);
        words[2 * index] = if steps == 0.0 { units } else { steps }.to_bits();
        words[2 * index + 1] = motion.kind as u32
            | (motion.share as u32) << 2
            | u32::from(motion.joined) << 4
            | u32::from(motion.levels) << 5
            | u32::from(steps != 0.0) << 6
            | u32::from(motion.colour) << 8
            | start << 16;
        let has_both = steps != 0.0 && units != 0.0;
        if has_both || motion.tropism != 0 {
            words.push(
                NO_AXIS | (HAS_UNITS * u32::from(has_both)) | u32::from(motion.tropism) << 16,
            );
            words.extend(has_both.then_some(units.to_bits()));
        }
        tree.turns.pack(motion.turn, is_fine, &mut words);
    }
    words[blocks - 1] = (words.len() as u32) << 16;
    words
}
