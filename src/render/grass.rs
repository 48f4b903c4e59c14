//! Which shader draws which of the lists of grass.

use super::{DrawPass, Shader, Surface};
use crate::Result;
use crate::cover::{Field, Grass};

/// For each list: its label, its entry points and its level of detail.
const STEPS: [(&str, [&str; 2], u32); 4] = [
    ("CurvedBlades", ["curved", "graded"], 1),
    ("Blades", ["straight", "graded"], 3),
    ("FallenLeaves", ["fallen_leaf", "graded"], 0),
    ("Stones", ["stone", "weathered"], 0),
];

pub fn draw_grass(pass: &mut DrawPass<'_, '_>, grass: &Grass, field: &Field) -> Result<()> {
    let inputs = grass.bind(pass.inputs(), field);
    for (list, (label, entries, detail)) in STEPS.into_iter().enumerate() {
        pass.bind(
            Shader::new("grass", entries, Surface::Open).at_detail(detail),
            &inputs,
        )?;
        pass.raster
            .draw_pulled(label, &grass.meshes.indices, &grass.lists, list);
    }
    Ok(())
}
