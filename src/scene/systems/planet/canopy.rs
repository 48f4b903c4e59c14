//! The colour that a planet's woods have from afar.

use std::f32::consts::TAU;

use glam::Vec4;

use crate::gpu::Texture;
use crate::scene::systems::forest::Trees;
use crate::{Gpu, Result};

/// The stands and the warmths that colours are given for.
const SIZE: [u32; 2] = [32, 16];

/// The `crown_colours` of `shaders/ground.wgsl`: those of the impostors of the species that `ln_choose_tree` of
/// `shared/species.wgsl` would pick. Waits for the device.
pub fn crown_colours(gpu: &Gpu, trees: &Trees) -> Result<Texture> {
    let prototypes = &trees.forest.prototypes;
    let colours = trees.atlas.crown_colours(gpu, prototypes.variants.len())?;
    // The tiles of a larger tree stand for more ground.
    let by_area = |(colour, variant): (&Vec4, &crate::forest::uniform::Variant)| {
        *colour * (variant.size * variant.height.max(2.0 * variant.radius)).powi(2)
    };
    let by_species = prototypes.kinds.iter().map(|kind| {
        let [first, count] = kind.variants.map(|number| number as usize);
        colours
            .iter()
            .zip(&prototypes.variants)
            .skip(first)
            .take(count)
            .map(by_area)
            .sum::<Vec4>()
            / count as f32
    });
    let by_species: Vec<Vec4> = by_species.collect();
    let mix_at =
        |stand: u32, row: u32| {
            let [stand, warmth] = [
                (stand as f32 + 0.5) / SIZE[0] as f32,
                (row as f32 + 0.5) / SIZE[1] as f32,
            ];
            let weighted = prototypes.kinds.iter().zip(&by_species).enumerate().map(
                |(index, (kind, colour))| {
                    let suits = ((warmth - kind.warmth.x).min(kind.warmth.y - warmth) * 14.0 + 0.5)
                        .clamp(1e-4, 1.0);
                    *colour
                        * kind.share
                        * suits
                        * (2.4 * (TAU * (stand + index as f32 * 0.381966)).sin()).exp2()
                },
            );
            let sum: Vec4 = weighted.sum();
            sum / sum.w.max(1e-12)
        };
    let texel = |index: u32| {
        let (stand, row) = (index % SIZE[0], index / SIZE[0] % SIZE[1]);
        let colour = match index < SIZE[0] * SIZE[1] {
            true => mix_at(stand, row),
            false => (0..SIZE[0]).map(|stand| mix_at(stand, row)).sum::<Vec4>() / SIZE[0] as f32,
        };
        colour
            .to_array()
            .map(|channel| (channel.sqrt() * 255.0).round() as u8)
    };
    let texture = Texture::storage(
        gpu,
        "crown colours",
        [SIZE[0], SIZE[1], 2],
        wgpu::TextureFormat::Rgba8Unorm,
    )?;
    texture.write(
        gpu,
        0,
        &(0..2 * SIZE[0] * SIZE[1]).map(texel).collect::<Vec<_>>(),
    );
    Ok(texture)
}
