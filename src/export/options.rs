//! What to export to, and how.

use std::path::Path;

use crate::skin::Budget;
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
    pub fn extension(self) -> &'static str {
        let known = FORMATS.iter().find(|(_, format)| *format == self);
        known.map_or("", |(name, _)| name)
    }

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
    pub(super) map_size: Option<[u32; 2]>,
    pub(super) triangles: Option<u32>,
    pub(super) lods: Option<u32>,
    pub(super) patch: Option<f64>,
}

impl ExportOptions {
    /// The width and the height of a planet's height map, in pixels.
    #[must_use]
    pub fn map_size(mut self, size: [u32; 2]) -> Self {
        self.map_size = Some(size);
        self
    }

    /// The sides around a branch in a mesh, from 3 to 64. Below 6, leaves are plainer too.
    #[must_use]
    pub fn detail(mut self, sides: u32) -> Self {
        self.sides = sides.clamp(3, 64);
        self
    }

    /// The most triangles in a plant's mesh, from 8. It then has textures, tangents and wind.
    #[must_use]
    pub fn triangles(mut self, triangles: u32) -> Self {
        self.triangles = Some(triangles.max(Budget::LEAST_TRIANGLES));
        self
    }

    /// So many levels of detail, from 1 to 8, of which the last is an impostor. They too have textures, tangents and wind.
    #[must_use]
    pub fn lods(mut self, levels: u32) -> Self {
        self.lods = Some(levels.clamp(1, Budget::MOST_LEVELS));
        self
    }

    /// A square of the ground around the site, so many metres wide, with all that stands on it.
    #[must_use]
    pub fn patch(mut self, metres: f64) -> Self {
        self.patch = Some(metres);
        self
    }

    /// `None` for the whole plant with no textures.
    pub(super) fn budget(&self) -> Option<Budget> {
        let budget = Budget {
            triangles: self.triangles,
            levels: self.lods.unwrap_or(1),
            most_sides: self.sides,
        };
        self.triangles.or(self.lods).map(|_| budget)
    }
}

impl Default for ExportOptions {
    fn default() -> Self {
        Self {
            sides: 8,
            map_size: None,
            triangles: None,
            lods: None,
            patch: None,
        }
    }
}
