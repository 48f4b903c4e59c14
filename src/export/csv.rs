//! A row for each segment, in the word's order and in grammar units.

use std::io::Write;

use crate::Plant;
use crate::commands::Kind;
use crate::output::Failure;
use crate::plant::ModelTransform;

pub fn write(
    file: &mut dyn Write,
    plant: &Plant,
    model_transform: &ModelTransform,
) -> Result<(), Failure> {
    writeln!(file, "x0,y0,z0,x1,y1,z1,radius0,radius1,colour")?;
    let mut digits = ryu::Buffer::new();
    let mut row = Vec::new();
    plant.read_parts(|part| {
        if part.motion.kind == Kind::Segment {
            row.clear();
            let points = [part.start, part.end].map(|point| point.to_array());
            for &value in points
                .as_flattened()
                .iter()
                .chain(&model_transform.radii(part.radii))
            {
                // Adding zero turns -0 into 0.
                row.extend(digits.format(value + 0.0).as_bytes());
                row.push(b',');
            }
            writeln!(row, "{}", part.motion.colour)?;
            file.write_all(&row)?;
        }
        Ok(())
    })
}
