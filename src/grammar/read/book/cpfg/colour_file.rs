//! vlab's colour maps (`.map`) and materials (`.mat`).

use std::path::{Path, PathBuf};

use crate::mesh::file::has_extension;
use crate::platform::files;
use crate::source::{Source, read_bytes};
use crate::{Error, Result};

/// A material is its index, its transparency, four colours and its shininess.
const MATERIAL_BYTES: usize = 15;
/// The colour of one that the file lacks.
const GREY: [u8; 3] = [0xb0; 3];

/// The one that the model's `specifications` run cpfg with, or that has the model's name, or the only one there.
pub fn find(model: &Source) -> Option<PathBuf> {
    let path = model.path()?;
    let is_of_colours = |path: &PathBuf| {
        (has_extension(path, "mat") || has_extension(path, "map")) && files::is_file(path)
    };
    let specifications = Source::read(&model.beside("specifications"))
        .map_or(String::new(), |file| file.text().to_owned());
    let commands = specifications.lines().filter(|line| line.contains("cpfg"));
    let named = commands
        .flat_map(str::split_whitespace)
        .map(|word| model.beside(word));
    named
        .chain(["mat", "map"].map(|end| path.with_extension(end)))
        .find(is_of_colours)
        .or_else(|| {
            let all = files::list(&model.beside(".")).into_iter();
            let [only] = all
                .filter(is_of_colours)
                .collect::<Vec<_>>()
                .try_into()
                .ok()?;
            Some(only)
        })
}

/// The colours from 1 to 255.
pub fn read(path: &Path) -> Result<Vec<u32>> {
    let (bytes, mut colours) = (read_bytes(path, 1 << 20)?, [GREY; 256]);
    let is_of_materials = has_extension(path, "mat");
    let size = if is_of_materials { MATERIAL_BYTES } else { 3 };
    if bytes.is_empty() || bytes.len() % size != 0 {
        let cause = std::io::Error::other(format!("each of its colours must take {size} bytes"));
        return Err(Error::Read {
            path: path.to_owned(),
            cause,
        });
    }
    for (place, own) in bytes.chunks(size).take(colours.len()).enumerate() {
        match is_of_materials {
            // The brightest of its ambient, diffuse and emitted light.
            true => {
                colours[usize::from(own[0])] =
                    [2, 3, 4].map(|at| own[at].max(own[at + 3]).max(own[at + 6]))
            }
            false => colours[place].copy_from_slice(own),
        }
    }
    Ok(colours[1..]
        .iter()
        .map(|&[red, green, blue]| u32::from_be_bytes([0, red, green, blue]))
        .collect())
}
