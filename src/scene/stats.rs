//! What the last frame took.

/// Triangles and vertices are counted on the GPU, so they lag a frame or two behind.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub segments: u64,
    pub leaves: u64,
    pub triangles: u64,
    pub vertices: u64,
    pub draw_calls: u64,
    pub dispatches: u64,
    pub upload_bytes: u64,
    /// The time that updating and encoding took.
    pub cpu_ms: f64,
}
