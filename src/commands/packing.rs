//! The choices in packing a word.

/// The parent of a command that starts at the origin.
pub const ORIGIN: u32 = u32::MAX;

/// Commands in a full page: their frames take half of a 128 MiB binding, and the frames that they
/// need from earlier pages at most the other half.
pub const PAGE_COMMANDS: usize = 1 << 21;

/// What is made of a word, beyond what it says.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Packing {
    /// The pieces that each segment is cut into.
    pub smoothness: u32,
    /// How many times it is drawn, evenly around the vertical.
    pub copies: u32,
    /// Whether it keeps its leaves, polygons and meshes.
    pub leaves: bool,
    /// Whether the pages get each command's [`Lineage`](super::Lineage).
    pub lineage: bool,
    pub page_commands: usize,
}

impl Default for Packing {
    fn default() -> Self {
        Self {
            smoothness: 1,
            copies: 1,
            leaves: true,
            lineage: false,
            page_commands: PAGE_COMMANDS,
        }
    }
}
