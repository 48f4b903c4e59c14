//! The buffers of a planet's mesh. `kernels/shared/pool.wgsl` says what they hold.

use bytemuck::Zeroable;
use glam::{IVec3, Vec3};
use wgpu::BufferUsages as Usage;

use super::terrain::SPHERE;
use crate::Result;
use crate::gpu::{Buffer, DrawIndexed, Gpu, Inputs, Recorder, shared_struct};

pub const NONE: u32 = u32::MAX;
pub const BASE_SLOTS: usize = 6;

shared_struct! {
    pub struct Vertex {
        pub place: IVec3,
        pub elevation: f32,
        rise: f32,
        roughness: f32,
        pub normal: u32,
        morph: f32,
    }
}

shared_struct! {
    pub struct Triangle {
        pub corners: [u32; 3],
        heir: u32,
        pub links: [u32; 3],
        depth: u32,
    }
}

pub mod uniform {
    crate::gpu::shared_struct! {
        #[derive(Default)]
        pub struct Pool {
            pub free: i32,
            pub changes: u32,
            pub threshold: f32,
            pub unrest: u32,
            /// How many vertices the terrain has been sampled for.
            pub sampled: u32,
            pub faulty: u32,
        }
    }
}

pub type Status = uniform::Pool;

shared_struct! {
    pub struct Shown {
        pub position: Vec3,
        elevation: f32,
        normal: Vec3,
        roughness: f32,
    }
}

pub struct Pool {
    pub vertices: Buffer<Vertex>,
    pub triangles: Buffer<Triangle>,
    pub free: Buffer<u32>,
    pub status: Buffer<Status>,
    seen: Buffer<[f32; 4]>,
    changes: Buffer<[u32; 4]>,
    pub shown: Buffer<Shown>,
    pub indices: Buffer<u32>,
    pub arguments: Buffer<DrawIndexed>,
}

impl Pool {
    /// A closed mesh of n vertices has 2n - 4 triangles.
    pub fn new(gpu: &Gpu, budget: u32) -> Result<Self> {
        let slots = (budget as usize + 4) / 2;
        Ok(Self {
            vertices: Buffer::new(gpu, "pool vertices", slots)?,
            triangles: Buffer::new(gpu, "pool triangles", 2 * slots)?,
            free: Buffer::new(gpu, "free slots", slots)?,
            status: Buffer::new(gpu, "pool status", 1)?,
            seen: Buffer::new(gpu, "vertices seen", slots)?,
            // An iteration can take every free slot, or give back every used one.
            changes: Buffer::new(gpu, "changes", slots)?,
            shown: Buffer::with_usage(gpu, "planet vertices", slots, Usage::VERTEX)?,
            indices: Buffer::with_usage(gpu, "planet indices", 6 * slots, Usage::INDEX)?,
            arguments: Buffer::with_usage(gpu, "planet draw", 1, Usage::INDIRECT)?,
        })
    }

    pub fn slots(&self) -> usize {
        self.vertices.len()
    }

    /// The triangles of the whole mesh, when the pool was in this state.
    pub fn triangle_count(&self, status: &Status) -> u64 {
        (2 * (self.slots() as i64 - i64::from(status.free)) - 4).max(0) as u64
    }

    /// Starts again from an octahedron, whose bases lie along the equator.
    pub fn reset(&self, gpu: &Gpu) {
        let axes = [
            IVec3::Z,
            IVec3::X,
            IVec3::NEG_Z,
            IVec3::NEG_X,
            IVec3::Y,
            IVec3::NEG_Y,
        ];
        self.vertices.write(
            gpu,
            0,
            &axes.map(|axis| Vertex {
                place: axis * SPHERE as i32,
                ..Vertex::zeroed()
            }),
        );
        let unused = Triangle {
            corners: [NONE; 3],
            heir: NONE,
            links: [NONE; 3],
            depth: 0,
        };
        let mut triangles = vec![unused; self.triangles.len()];
        for side in 0..4 {
            let (next, previous) = ((side + 1) % 4, (side + 3) % 4);
            triangles[side as usize] = Triangle {
                corners: [4, side, next],
                links: [4 + side, next, previous],
                ..unused
            };
            triangles[4 + side as usize] = Triangle {
                corners: [5, next, side],
                links: [side, 4 + previous, 4 + next],
                ..unused
            };
        }
        self.triangles.write(gpu, 0, &triangles);
        let free: Vec<u32> = (BASE_SLOTS as u32..self.slots() as u32).rev().collect();
        self.free.write(gpu, 0, &free);
        self.status.write(
            gpu,
            0,
            &[Status {
                free: free.len() as i32,
                ..Status::default()
            }],
        );
    }

    pub fn forget_changes(&self, recorder: &mut Recorder<'_>) {
        let (offset, size) = (std::mem::offset_of!(Status, changes), size_of::<u32>());
        (recorder.encoder()).clear_buffer(self.status.raw(), offset as u64, Some(size as u64));
    }

    pub fn bind<'a>(&'a self, inputs: Inputs<'a>) -> Inputs<'a> {
        inputs
            .buffer("vertices", &self.vertices)
            .buffer("triangles", &self.triangles)
            .buffer("ln_free", &self.free)
            .buffer("pool", &self.status)
            .buffer("seen", &self.seen)
            .buffer("changes", &self.changes)
            .buffer("ln_shown", &self.shown)
            .buffer("ln_indices", &self.indices)
            .buffer("ln_arguments", &self.arguments)
            .size("slots", self.slots())
    }
}
