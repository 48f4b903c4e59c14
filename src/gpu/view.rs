//! A point of view, as kernels and shaders see it.

use glam::{Mat4, Quat, Vec2, Vec3, Vec4};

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

shared_struct! {
    /// The twin of `shared/placement.wgsl`: where a thing's own frame is in the world.
    pub struct Placement {
        pub rotation: Quat,
        pub position: Vec3,
        pub scale: f32,
    }
}

impl Placement {
    pub const IDENTITY: Self = Self {
        rotation: Quat::IDENTITY,
        position: Vec3::ZERO,
        scale: 1.0,
    };

    pub fn to_world(self, local: Vec3) -> Vec3 {
        self.position + self.rotation * local * self.scale
    }
}

impl View {
    /// Whether this is a parallel projection, as the sun's is.
    pub fn is_parallel(&self) -> bool {
        self.eye.w == 0.0
    }

    pub fn may_see(&self, centre: Vec3, radius: f32) -> bool {
        (self.planes.iter()).all(|plane| plane.dot(centre.extend(1.0)) >= -radius)
    }

    /// The same view, of positions and sizes in a placed frame.
    pub fn in_frame(
        &self,
        Placement {
            rotation,
            position,
            scale,
        }: Placement,
    ) -> Self {
        let world_from_local =
            Mat4::from_scale_rotation_translation(Vec3::splat(scale), rotation, position);
        let unturn = rotation.inverse();
        // In perspective, w is a distance and so takes the frame's unit.
        let unit = if self.is_parallel() { 1.0 } else { scale };
        Self {
            clip_from_world: self.clip_from_world * world_from_local / unit,
            world_from_clip: world_from_local.inverse() * self.world_from_clip * unit,
            planes: (self.planes).map(|plane| {
                (unturn * plane.truncate()).extend(plane.dot(position.extend(1.0)) / scale)
            }),
            eye: (unturn * (self.eye.truncate() - position * self.eye.w) / unit).extend(self.eye.w),
            focal: self.focal * scale / unit,
            ..*self
        }
    }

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
