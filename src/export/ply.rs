//! Binary PLY, with a colour for each vertex.

use std::io::{Result, Write};

use super::one_line;
use super::skin::Surface;

pub fn write(file: &mut dyn Write, surfaces: &[Surface], name: &str) -> Result<()> {
    let total = |count: fn(&Surface) -> usize| surfaces.iter().map(count).sum::<usize>();
    // The header is ASCII, and some readers search it for its last word.
    let name = one_line(name)
        .replace(|c: char| !c.is_ascii(), "_")
        .replace("end_header", "end header");
    writeln!(file, "ply\nformat binary_little_endian 1.0\ncomment {name}")?;
    writeln!(
        file,
        "element vertex {}",
        total(|surface| surface.vertices.len())
    )?;
    ["x", "y", "z", "nx", "ny", "nz", "s", "t"]
        .iter()
        .try_for_each(|name| writeln!(file, "property float {name}"))?;
    ["red", "green", "blue"]
        .iter()
        .try_for_each(|name| writeln!(file, "property uchar {name}"))?;
    writeln!(
        file,
        "element face {}",
        total(|surface| surface.triangles.len())
    )?;
    writeln!(file, "property list uchar uint vertex_indices\nend_header")?;
    for surface in surfaces {
        for vertex in &surface.vertices {
            file.write_all(vertex.floats().map(f32::to_le_bytes).as_flattened())?;
            file.write_all(&surface.colour.bytes())?;
        }
    }
    let mut first = 0;
    for surface in surfaces {
        for triangle in &surface.triangles {
            file.write_all(&[3])?;
            file.write_all(
                triangle
                    .map(|index| (first + index).to_le_bytes())
                    .as_flattened(),
            )?;
        }
        first += surface.vertices.len() as u32;
    }
    Ok(())
}
