//! Writing what the kernels computed to files for other programs.
//!
//! Every position along a branch, every leaf's frame and every facet is read back from the GPU. For
//! the mesh formats, [`skin`] wraps rings of vertices around them, as the vertex shaders do on screen.

mod csv;
mod glb;
mod obj;
mod planet;
mod ply;
mod skeleton;
mod skin;
mod svg;

use std::path::Path;

use crate::output::write_whole;
use crate::scene::{Content, PlantScene};
use crate::{Error, Result, Scene};
use skeleton::Skeleton;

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
    sides: u32,
    map_size: [u32; 2],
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

impl Scene {
    /// Writes what the kernels computed, in the format that the file's extension names: `glb`, `obj`
    /// (with an `mtl` beside it), `ply`, `svg` or `csv`; or for a planet `obj`, `ply`, `glb` or a
    /// height map as `png`. A file is written whole or not at all.
    pub fn export(&mut self, path: impl AsRef<Path>, options: &ExportOptions) -> Result<()> {
        let path = path.as_ref();
        let format = Format::of(path)?;
        match &mut self.content {
            Content::Plant(scene) => scene.export(path, format, options),
            Content::Forest(scene) => Err(Error::Invalid(format!(
                "a forest is not exported; export the grammar of one of its species ({})",
                scene.species().join(", ")
            ))),
            Content::Planet(scene) => planet::write(scene, path, format, options),
        }
    }
}

impl PlantScene {
    fn export(&mut self, path: &Path, format: Format, options: &ExportOptions) -> Result<()> {
        let stance = self.mature()?;
        let (plant, settings, name) = (self.plant(), &self.settings().plant, self.name());
        let model = || {
            skin::check_size(plant.commands(), options.sides)?;
            let surfaces = skin::wrap(&Skeleton::read(plant, &stance)?, settings, options.sides);
            let blank = || {
                Error::Invalid("the grammar draws nothing: its polygons have no area".to_owned())
            };
            Some(surfaces)
                .filter(|surfaces| !surfaces.is_empty())
                .ok_or_else(blank)
        };
        match format {
            Format::Png => Err(Error::Invalid(
                "only a planet exports to .png; `linden render` draws a picture".to_owned(),
            )),
            Format::Csv => write_whole(path, |file| csv::write(file, plant, &stance)),
            Format::Glb => write_whole(path, |file| glb::write(file, &model()?, name)),
            Format::Ply => write_whole(path, |file| Ok(ply::write(file, &model()?, name)?)),
            Format::Obj => obj::write(path, &model()?, name),
            Format::Svg => write_whole(path, |file| {
                let facing = self.home([1, 1]).rotation();
                Ok(svg::write(
                    file,
                    &Skeleton::read(plant, &stance)?,
                    facing,
                    settings,
                    name,
                )?)
            }),
        }
    }
}

/// A name that cannot end its line, or continue it.
fn one_line(name: &str) -> String {
    name.replace(
        |c: char| {
            c.is_control() || matches!(c, '\\' | '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}')
        },
        "_",
    )
}
