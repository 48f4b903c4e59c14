//! From a word to the command buffer. This is string work: no position is computed here.
//!
//! [`outline`] matches brackets and turns the word into a tree of commands, in the word's order. A
//! command is a [`Move`] (turn, then advance) applied to the frame of its parent, so the turtle's job
//! becomes a product along each chain of parents. [`girth`] works out widths from the tree, and
//! [`page`] packs it at four bytes a command, in pages that each fit one binding.
//!
//! Moves name their angles and lengths symbolically. Changing an angle remakes a small table and
//! leaves the commands as they are.

mod girth;
mod outline;
mod page;
mod schedule;
mod surfaces;
mod turns;

pub use girth::{CAPPED, Girth, LEVELS_PER_OCTAVE, Widths};
pub use outline::{Kind, Length, Move};
pub use page::Page;
pub use schedule::Schedule;
pub use surfaces::Surfaces;
pub use turns::Turns;

use crate::{Error, Result, Word};

/// Commands in a full page: their frames take half of a 128 MiB binding, and the frames that they
/// need from earlier pages at most the other half.
pub const PAGE_COMMANDS: usize = 1 << 21;

/// The parent of a command that starts at the origin.
const ORIGIN: u32 = u32::MAX;

/// A word, ready for the turtle kernels.
#[derive(Debug)]
pub struct Commands {
    pub pages: Vec<Page>,
    /// Every distinct move. Pages refer to these by index.
    pub moves: Vec<Move>,
    pub turns: Turns,
    /// Direction and elasticity. The first is no tropism.
    pub tropisms: Vec<[f32; 4]>,
    pub girth: Girth,
    pub surfaces: Surfaces,
    page_commands: usize,
    pub steps_colour: bool,
    pub segments: u64,
    pub leaves: u64,
}

impl Commands {
    pub fn pack(word: &Word) -> Result<Self> {
        Self::pack_in_pages(word, PAGE_COMMANDS)
    }

    /// Small pages let tests cross page boundaries cheaply.
    pub fn pack_in_pages(word: &Word, page_commands: usize) -> Result<Self> {
        let outline = outline::trace(word);
        if outline.tropisms.len() > outline::MAX_TROPISMS {
            let limit = outline::MAX_TROPISMS - 1;
            return Err(Error::Invalid(format!(
                "the word sets more than {limit} different tropisms"
            )));
        }
        outline.surfaces.check_limits()?;
        let (girth, radii) = girth::measure(&outline, word.turtle());
        Ok(Self {
            pages: page::paginate(&outline, &radii, page_commands),
            moves: outline.moves,
            turns: outline.turns,
            tropisms: outline.tropisms,
            girth,
            surfaces: outline.surfaces,
            page_commands,
            steps_colour: outline.steps_colour,
            segments: outline.segments,
            leaves: outline.leaves,
        })
    }

    pub fn len(&self) -> usize {
        self.pages.iter().map(|page| page.len as usize).sum()
    }

    /// The page that a command is in and its place there, or `None` for the origin.
    pub fn locate(&self, command: u32) -> Option<(usize, u32)> {
        page::locate(command, self.page_commands)
    }

    pub fn highest_colour(&self) -> u8 {
        let polygons = self.surfaces.polygons.iter().map(|polygon| polygon.colour);
        let ornaments = self
            .surfaces
            .ornaments
            .iter()
            .map(|ornament| ornament.colour);
        self.moves
            .iter()
            .map(|motion| motion.colour)
            .chain(polygons)
            .chain(ornaments)
            .fold(0, u8::max)
    }

    pub fn is_blank(&self) -> bool {
        self.segments + self.leaves == 0 && self.surfaces.anchors.is_empty()
    }

    /// The size of the command buffer, without the tables of moves.
    pub fn bytes(&self) -> u64 {
        let words = self.pages.iter().map(|page| page.words.len() as u64);
        words.sum::<u64>() * 4
    }

    /// Whether some move depends on where the turtle points, so that frames are no plain product.
    pub fn needs_absolute_frames(&self) -> bool {
        self.moves.iter().any(|m| m.levels || m.tropism != 0)
    }
}

#[cfg(test)]
mod tests;
