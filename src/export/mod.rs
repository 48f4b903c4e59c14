//! Writing what the kernels computed to files for other programs.

mod csv;
mod forest;
mod glb;
mod ground;
mod height_map;
mod name;
mod obj;
mod options;
mod planet;
mod ply;
mod scene;
mod svg;

use std::path::Path;

use crate::output::write_whole;
use crate::skin::{self, MESH, MeshKernel, Skeleton};
use crate::{Error, Result, Scene};
pub use options::{ExportOptions, Format};

impl Scene {
    /// Writes what the kernels computed, in the format that the file's extension names. A file is written whole or not at all.
    ///
    /// | the scene has | it writes |
    /// |---|---|
    /// | one plant | that, as `glb`, `obj` (with an `mtl` beside it), `ply`, `svg` or `csv` |
    /// | a planet, and no living plant | that, as `obj`, `ply`, `glb`, or a height map as `png` |
    /// | anything else, or with [`ExportOptions::patch`] | all of it as `glb`, or its trees as `csv`; or a patch's heights as `png` |
    pub fn export(&mut self, path: impl AsRef<Path>, options: &ExportOptions) -> Result<()> {
        let path = path.as_ref();
        let format = Format::of(path)?;
        let (settings, plants) = (self.settings(), self.systems.living().len());
        let is_whole = options.patch.is_some() || plants != 1 || settings.has_planet;
        if settings.has_planet && options.patch.is_none() && (plants == 0 || format == Format::Png)
        {
            planet::write(self, path, format, options)
        } else if let Some(mut flat) = self.flattened()? {
            flat.export(path, options)
        } else if is_whole {
            scene::write(self, path, format, options)
        } else {
            self.export_plant(path, format, options)
        }
    }

    /// Those that [`export`](Self::export) writes with the default options.
    pub(crate) fn export_formats(&self) -> &'static [Format] {
        use Format::{Csv, Glb, Obj, Ply, Png, Svg};
        match (self.settings().has_planet, self.systems.living().len()) {
            (true, 0) => &[Glb, Obj, Ply, Png],
            (false, 1) => &[Glb, Obj, Ply, Svg, Csv],
            _ if self.settings().has_forest => &[Glb, Csv],
            _ => &[Glb],
        }
    }

    fn mesh_kernel(&self) -> Result<MeshKernel> {
        MeshKernel::load(self.gpu(), self.settings().kernels.or_default(&MESH))
    }

    fn export_plant(&mut self, path: &Path, format: Format, options: &ExportOptions) -> Result<()> {
        let (model_transform, living) = (self.mature(0)?, &self.systems.living()[0]);
        let (settings, name, plant) = (
            &living.settings.plant,
            &*living.title,
            living.written_out()?,
        );
        let levels = || {
            // Within a budget, only the size of the skeleton counts.
            skin::check_size(
                plant.commands(),
                options.triangles.map_or(options.sides, |_| 1),
            )?;
            let (kernel, skeleton) = (
                self.mesh_kernel()?,
                Skeleton::read(plant, &model_transform)?,
            );
            let levels = match options.budget() {
                Some(budget) => skin::levels(&kernel, &skeleton, settings, budget)?,
                None => vec![skin::wrap(&kernel, &skeleton, settings, options.sides)?],
            };
            let blank = || {
                Error::Invalid("the grammar draws nothing: its polygons have no area".to_owned())
            };
            Some(levels)
                .filter(|levels| !levels[0].is_empty())
                .ok_or_else(blank)
        };
        match format {
            Format::Png => Err(Error::Invalid("only a planet exports to .png; `linden render` draws a picture".to_owned())),
            Format::Ply if options.budget().is_some() => Err(Error::Invalid(
                "`--triangles` and `--lods` need textures, which a .ply file cannot have; export to .glb or .obj".to_owned(),
            )),
            Format::Csv => write_whole(path, |file| csv::write(file, plant, &model_transform)),
            Format::Glb => write_whole(path, |file| glb::write(file, &levels()?, name)),
            Format::Ply => write_whole(path, |file| Ok(ply::write(file, &levels()?[0], name)?)),
            Format::Obj => obj::write(path, &levels()?, name),
            Format::Svg => write_whole(path, |file| {
                let facing = self.orbit([1, 1]).rotation();
                Ok(svg::write(file, &Skeleton::read(plant, &model_transform)?, facing, settings, name)?)
            }),
        }
    }
}
