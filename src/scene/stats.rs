//! What the last frame took.

use crate::gpu::Work;

/// Triangles and vertices are counted on the GPU, so they lag a frame or two behind.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub segments: u64,
    pub leaves: u64,
    pub triangles: u64,
    pub vertices: u64,
    pub particles: u64,
    pub plants_visible: u64,
    /// The hit count, in a scene that has a pot or a target.
    pub hits: Option<i32>,
    pub draw_calls: u64,
    pub dispatches: u64,
    pub upload_bytes: u64,
    /// The time that updating and encoding took.
    pub cpu_ms: f64,
    pub planet: Option<PlanetStats>,
    pub forest: Option<ForestStats>,
}

#[derive(Clone, Copy, Debug)]
pub struct ForestStats {
    /// Whether a list was full, so that some near trees were drawn as impostors.
    pub is_crowded: bool,
    /// A tree's record, and its room in the list of impostors.
    pub bytes_a_tree: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct PlanetStats {
    /// Of the whole mesh, in view or not.
    pub triangles: u64,
    pub budget: u64,
    /// The vertices that the terrain has been sampled for since the mesh was started.
    pub sampled: u64,
    /// The error in pixels at which a triangle splits.
    pub threshold: f32,
    /// In metres above the ground.
    pub altitude: f64,
}

impl Stats {
    pub(super) fn record(&mut self, work: Work, upload_bytes: u64) {
        (self.draw_calls, self.dispatches) = (work.draw_calls, work.dispatches);
        (self.cpu_ms, self.upload_bytes) = (work.cpu_ms, upload_bytes);
    }
}
