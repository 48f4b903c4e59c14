//! The packed form of the commands. `kernels/shared/page.wgsl` unpacks it.
//!
//! A page is one array of `u32`: the commands, then two numbers for each block of 64 commands, then
//! the far parents, and then any lineage. A command holds, from its low bits up:
//!
//! | bits | |
//! |---|---|
//! | 7 | below 64, the parent is that many commands back, plus one; else its place among the block's far parents |
//! | 11 | the move, counted from the block's first move |
//! | 14 | the radii, as [`radii`](super::radii) gives them |
//!
//! A block's numbers are where its far parents start, and its first move. A parent that is not in
//! the page is a *root*: it is numbered after the page's commands, and its frame is put there before
//! the turtle runs.

use rustc_hash::FxHashMap;

use super::tree::BranchTree;
use super::{Lineage, ORIGIN, arguments};
use crate::platform::tasks::cooperative;

const BLOCK: usize = 64;
const NEAR: u32 = 64;
const MOVES_IN_REACH: usize = 1 << 11;

#[derive(Clone, Debug, Default)]
pub struct Page {
    pub len: u32,
    pub words: Vec<u32>,
    /// The page's table of moves, as indices into [`Commands::moves`](super::Commands::moves).
    pub moves: Vec<u32>,
    /// The same moves, as [`arguments`](super::arguments) packs them.
    pub arguments: Vec<u32>,
    /// For each root, the page and the command that it stands for, or `None` for the origin.
    pub roots: Vec<Option<(usize, u32)>>,
    /// Where the lineage starts among the words, or 0 if there is none.
    pub lineage_start: u32,
}

impl Page {
    /// A command, or a root if it is `len` or more.
    pub fn parent(&self, index: u32) -> u32 {
        match self.words[index as usize] & 0x7f {
            near @ ..NEAR => index - 1 - near,
            far => self.words[(self.block(index)[0] + far - NEAR) as usize],
        }
    }

    /// The command's index into [`Commands::moves`](super::Commands::moves).
    pub fn move_id(&self, index: u32) -> usize {
        let within = self.words[index as usize] >> 7 & 0x7ff;
        self.moves[(self.block(index)[1] + within) as usize] as usize
    }

    pub fn radii(&self, index: u32) -> u32 {
        self.words[index as usize] >> 18
    }

    pub fn lineage(&self) -> &[Lineage] {
        match self.lineage_start {
            0 => &[],
            start => bytemuck::cast_slice(&self.words[start as usize..]),
        }
    }

    pub(super) fn append(&mut self, lineage: &[Lineage]) {
        self.lineage_start = self.words.len() as u32;
        self.words.extend_from_slice(bytemuck::cast_slice(lineage));
    }

    fn block(&self, index: u32) -> &[u32] {
        &self.words[self.len as usize + index as usize / BLOCK * 2..][..2]
    }
}

pub fn locate(command: u32, page_commands: usize) -> Option<(usize, u32)> {
    let at = command as usize;
    (command != ORIGIN).then_some((at / page_commands, (at % page_commands) as u32))
}

pub fn paginate(tree: &BranchTree, radii: &[u16], page_commands: usize) -> Vec<Page> {
    // For each move, its latest place among the table entries of all pages, plus one.
    let mut places = vec![0usize; tree.moves.len()];
    let mut entries = 0;
    let (mut pages, is_fine) = (Vec::new(), arguments::wants_fine_angles(tree));
    for first in (0..tree.nodes.len()).step_by(page_commands) {
        let len = page_commands.min(tree.nodes.len() - first);
        let far_start = len + len.div_ceil(BLOCK) * 2;
        let mut page = Page {
            len: len as u32,
            // With room for the far parents of a typical plant.
            words: crate::platform::memory::filled(0, far_start + len / 8),
            ..Page::default()
        };
        page.words.truncate(far_start);
        let mut root_ids = FxHashMap::default();
        let mut first_move = 0;
        for (block, nodes) in cooperative(tree.nodes[first..][..len].chunks(BLOCK).enumerate()) {
            if page.moves.len() - first_move > MOVES_IN_REACH - BLOCK {
                first_move = page.moves.len();
            }
            let first_far = page.words.len();
            page.words[len + 2 * block] = first_far as u32;
            page.words[len + 2 * block + 1] = first_move as u32;
            for (index, node) in (block * BLOCK..).zip(nodes) {
                let parent = match (node.parent as usize).checked_sub(first) {
                    Some(parent) if node.parent != ORIGIN => parent as u32,
                    _ => *root_ids.entry(node.parent).or_insert_with(|| {
                        page.roots.push(locate(node.parent, page_commands));
                        (len + page.roots.len() - 1) as u32
                    }),
                };
                let mut link = (index as u32).wrapping_sub(parent).wrapping_sub(1);
                if link >= NEAR {
                    if page.words[first_far..].last() != Some(&parent) {
                        page.words.push(parent);
                    }
                    link = NEAR + (page.words.len() - 1 - first_far) as u32;
                }
                let place = &mut places[node.move_id as usize];
                if *place <= entries + first_move {
                    page.moves.push(node.move_id);
                    *place = entries + page.moves.len();
                }
                let within = (*place - 1 - entries - first_move) as u32;
                page.words[index] = link | within << 7 | u32::from(radii[first + index]) << 18;
            }
        }
        page.words.shrink_to_fit();
        page.arguments = arguments::pack(tree, &page.moves, is_fine);
        entries += page.moves.len();
        pages.push(page);
    }
    pages
}
