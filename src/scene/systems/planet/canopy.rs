//! The colour that a planet's woods have from afar.

use glam::Vec4;

use crate::scene::systems::forest::Trees;
use crate::{Gpu, Result};

/// The share of the light that a canopy sends back, beside level ground of its leaves' colour.
const CANOPY_BRIGHTNESS: f32 = 0.95;

/// The colour of the canopy from cold to warm: that of the impostors of the species that grow there. Waits for the device.
pub fn crown_colours(gpu: &Gpu, trees: &Trees) -> Result<[Vec4; 8]> {
    let prototypes = &trees.forest.prototypes;
    let colours = trees.atlas.crown_colours(gpu, prototypes.variants.len())?;
    Ok(std::array::from_fn(|stop| {
        let warmth = stop as f32 / 7.0;
        let weighted = prototypes.kinds.iter().flat_map(|kind| {
            let weight = kind.share
                * ((warmth - kind.warmth.x).min(kind.warmth.y - warmth) * 14.0 + 0.5)
                    .clamp(1e-4, 1.0);
            let [first, count] = kind.variants.map(|number| number as usize);
            let own = colours
                .iter()
                .zip(&prototypes.variants)
                .skip(first)
                .take(count);
            own.map(move |(colour, variant)| {
                // The tiles of a larger tree stand for more ground.
                let side = variant.size * variant.height.max(2.0 * variant.radius);
                *colour * weight * side * side / count as f32
            })
        });
        let sum: Vec4 = weighted.sum();
        sum / sum.w.max(1e-12) * CANOPY_BRIGHTNESS
    }))
}
