//! A point of view, as kernels and shaders see it.

use glam::{Mat4, Vec2, Vec4};

use super::shared_struct;

shared_struct! {
    /// The twin of `shared/view.wgsl`.
    pub struct View {
        pub clip_from_world: Mat4,
        pub world_from_clip: Mat4,
        pub planes: [Vec4; 5],
        pub eye: Vec4,
        pub pixels: Vec2,
        pub focal: f32,
        pub detail: f32,
        pub grid: [u32; 2],
        pub edges: u32,
        _padding: u32,
    }
}

impl View {
    /// `projection` has reversed depth. `eye` is a point, or a direction for a parallel projection.
    pub fn new(
        view_from_world: Mat4,
        projection: Mat4,
        eye: Vec4,
        pixels: [u32; 2],
        detail: f32,
    ) -> Self {
        let clip_from_world = projection * view_from_world;
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| clip_from_world.row(row));
        let pixels = Vec2::from(pixels.map(|side| side as f32));
        Self {
            clip_from_world,
            world_from_clip: view_from_world.inverse() * projection.inverse(),
            planes: [w + x, w - x, w + y, w - y, w - z].map(|p| p / p.truncate().length()),
            eye,
            pixels,
            focal: projection.y_axis.y * pixels.y / 2.0,
            detail,
            grid: [0; 2],
            edges: 0,
            _padding: 0,
        }
    }
}
