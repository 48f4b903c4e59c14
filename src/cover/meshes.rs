//! The indices of a batch of blades, leaves or stones. `shaders/grass.wgsl` places each vertex by its number.

use crate::Result;
use crate::gpu::{Buffer, Gpu};
use crate::render::batched;

/// `ln_BATCH` of `shared/field.wgsl`.
pub const BATCH: u32 = 32;
/// `STONE_GRID` of `shaders/grass.wgsl`.
const STONE_GRID: [u32; 2] = [9, 6];

pub struct ItemMeshes {
    pub indices: Buffer<u32>,
    /// For each list, the first index and the index count of a batch, as triangles and as lines.
    pub ranges: Buffer<[u32; 4]>,
    /// For each list, the triangles and the vertices of one item.
    pub sizes: [[u32; 2]; 4],
}

fn stone() -> Vec<[u32; 3]> {
    let [around, down] = STONE_GRID;
    let cell = |index: u32| {
        let next = index / around * around + (index + 1) % around;
        [
            [index, index + around, next],
            [next, index + around, next + around],
        ]
    };
    (0..around * (down - 1)).flat_map(cell).collect()
}

impl ItemMeshes {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let strip = |triangles: u32| {
            (0..triangles)
                .map(|first| [first, first + 1, first + 2])
                .collect()
        };
        let meshes: [Vec<[u32; 3]>; 4] = [
            strip(5),
            strip(1),
            (1..5).map(|corner| [0, corner, corner + 1]).collect(),
            stone(),
        ];
        let sizes = meshes.each_ref().map(|mesh| {
            [
                mesh.len() as u32,
                mesh.as_flattened().iter().max().map_or(0, |last| last + 1),
            ]
        });
        let (mut indices, mut ranges) = (Vec::new(), Vec::new());
        for (mesh, [_, vertices]) in meshes.iter().zip(sizes) {
            let lines: Vec<u32> = mesh
                .iter()
                .flat_map(|&[a, b, c]| [a, b, b, c, c, a])
                .collect();
            let spans = [mesh.as_flattened(), &lines].map(|own| {
                let first = indices.len() as u32;
                indices.extend(batched(own, vertices, BATCH));
                [first, indices.len() as u32 - first]
            });
            ranges.push(bytemuck::cast(spans));
        }
        Ok(Self {
            indices: Buffer::for_drawing(
                gpu,
                "grass indices",
                &indices,
                wgpu::BufferUsages::INDEX,
            )?,
            ranges: Buffer::from_slice(gpu, "list layout", &ranges)?,
            sizes,
        })
    }
}
