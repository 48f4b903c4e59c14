//! Writing what the kernels computed to files for other programs.
//!
//! Every position along a branch, every leaf's frame and every facet is read back from the GPU. For
//! the mesh formats, [`skin`] wraps rings of vertices around them, as the vertex shaders do on screen.

mod blade;
mod csv;
mod glb;
mod name;
mod obj;
mod options;
mod planet;
mod ply;
mod skeleton;
mod skin;
mod svg;

use std::path::Path;

use crate::output::write_whole;
use crate::{Error, Result, Scene};
pub use options::{ExportOptions, Format};
use skeleton::Skeleton;

impl Scene {
    /// Writes what the kernels computed, in the format that the file's extension names: `glb`, `obj`
    /// (with an `mtl` beside it), `ply`, `svg` or `csv`; or for a planet `obj`, `ply`, `glb` or a
    /// height map as `png`. A file is written whole or not at all.
    pub fn export(&mut self, path: impl AsRef<Path>, options: &ExportOptions) -> Result<()> {
        let path = path.as_ref();
        let format = Format::of(path)?;
        let (settings, plants) = (self.settings(), self.systems.living().len());
        if settings.has_planet && (plants == 0 || format == Format::Png) {
            return planet::write(self, path, format, options);
        }
        if plants != 1 || settings.has_planet {
            let species: Vec<&str> = self
                .species()
                .iter()
                .map(|species| &*species.name)
                .collect();
            return Err(Error::Invalid(match (plants, &species[..]) {
                (0, []) => "the scene has no plant or planet to export".to_owned(),
                (0, _) => format!("a forest is not exported; export the grammar of one of its species ({})", species.join(", ")),
                _ => "a file holds one plant or one planet, and this scene has more; export a plant's grammar".to_owned(),
            }));
        }
        if let Some(mut flat) = self.flattened()? {
            return flat.export(path, options);
        }
        self.mature()?.map_or(Ok(()), |model_transform| {
            self.export_plant(model_transform, path, format, options)
        })
    }

    fn export_plant(
        &self,
        model_transform: crate::plant::ModelTransform,
        path: &Path,
        format: Format,
        options: &ExportOptions,
    ) -> Result<()> {
        let living = &self.systems.living()[0];
        let (settings, name) = (&living.settings.plant, &*living.title);
        let no_word = || Error::Invalid("a plant must be written out to be exported".to_owned());
        let plant = living.plant().ok_or_else(no_word)?;
        let model = || {
            skin::check_size(plant.commands(), options.sides)?;
            let surfaces = skin::wrap(
                &Skeleton::read(plant, &model_transform)?,
                settings,
                options.sides,
            );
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
            Format::Csv => write_whole(path, |file| csv::write(file, plant, &model_transform)),
            Format::Glb => write_whole(path, |file| glb::write(file, &model()?, name)),
            Format::Ply => write_whole(path, |file| Ok(ply::write(file, &model()?, name)?)),
            Format::Obj => obj::write(path, &model()?, name),
            Format::Svg => write_whole(path, |file| {
                let facing = self.orbit([1, 1]).rotation();
                Ok(svg::write(
                    file,
                    &Skeleton::read(plant, &model_transform)?,
                    facing,
                    settings,
                    name,
                )?)
            }),
        }
    }
}
