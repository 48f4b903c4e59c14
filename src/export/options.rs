//! What to export to, and how.

use std::path::Path;

use crate::{Error, Result};

/// A kind of file that a scene can be exported to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Csv,
    Glb,
    Obj,
    Ply,
    Png,
    Svg,
}

const FORMATS: [(&str, Format); 6] = [
    ("glb", Format::Glb),
    ("obj", Format::Obj),
    ("ply", Format::Ply),
    ("svg", Format::Svg),
    ("csv", Format::Csv),
    ("png", Format::Png),
];

impl Format {
    /// The format that a file name asks for.
    pub fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default();
        let known = FORMATS
            .iter()
            .find(|(name, _)| extension.eq_ignore_ascii_case(name));
        known.map(|&(_, format)| format).ok_or_else(|| {
            let names = FORMATS.map(|(name, _)| format!(".{name}")).join(", ");
            Error::Invalid(format!(
                "cannot export to {}: the name must end in {names}",
                path.display()
            ))
        })
    }
}

/// How to export.
#[derive(Clone, Debug)]
pub struct ExportOptions {
    pub(super) sides: u32,
    pub(super) map_size: [u32; 2],
}

impl ExportOptions {
    /// The width and the height of a planet's height map, in pixels.
    #[must_use]
    pub fn map_size(mut self, size: [u32; 2]) -> Self {
        self.map_size = size;
        self
    }

    /// The sides around a branch in a mesh, from 3 to 64. Below 6, leaves are plainer too.
    #[must_use]
    pub fn detail(mut self, sides: u32) -> Self {
        self.sides = sides.clamp(3, 64);
        self
    }
}

impl Default for ExportOptions {
    fn default() -> Self {
        Self {
            sides: 8,
            map_size: [2048, 1024],
        }
    }
}
