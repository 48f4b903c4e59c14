//! Wavefront OBJ, with its materials in an MTL file beside it.

use std::io::{self, Write};
use std::path::Path;

use super::name::one_line;
use super::skin::Surface;
use crate::Result;
use crate::output::write_whole;

pub fn write(path: &Path, surfaces: &[Surface], name: &str) -> Result<()> {
    // Readers take a space in `mtllib` to separate two files.
    let stem =
        one_line(&path.file_stem().unwrap_or_default().to_string_lossy()).replace([' ', '#'], "_");
    let library = format!("{stem}.mtl");
    write_whole(path, |file| {
        mesh(file, surfaces, name, &library)?;
        file.flush()?;
        Ok(write_whole(&path.with_file_name(&library), |file| {
            Ok(materials(file, surfaces)?)
        })?)
    })
}

fn mesh(file: &mut dyn Write, surfaces: &[Surface], name: &str, library: &str) -> io::Result<()> {
    writeln!(file, "mtllib {library}\no {}", one_line(name))?;
    let mut first = 1;
    for surface in surfaces {
        for vertex in &surface.vertices {
            let [x, y, z, nx, ny, nz, u, v] = vertex.floats();
            writeln!(
                file,
                "v {x} {y} {z}\nvn {nx:.4} {ny:.4} {nz:.4}\nvt {u:.4} {v:.4}"
            )?;
        }
        writeln!(file, "usemtl {}", surface.name)?;
        for triangle in &surface.triangles {
            let [a, b, c] = triangle.map(|index| first + index as usize);
            writeln!(file, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}")?;
        }
        first += surface.vertices.len();
    }
    Ok(())
}

fn materials(file: &mut dyn Write, surfaces: &[Surface]) -> io::Result<()> {
    // MTL names no colour space. Linden's own reader takes this comment to mean linear.
    writeln!(file, "# Linden writes linear colours.")?;
    surfaces.iter().try_for_each(|surface| {
        let [red, green, blue] = surface.colour.linear().to_array();
        writeln!(
            file,
            "newmtl {}\nKd {red:.4} {green:.4} {blue:.4}\nKs 0.03 0.03 0.03\nNs 24\nillum 2\n",
            surface.name
        )
    })
}
