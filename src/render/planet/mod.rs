//! Drawing a planet's ground and sea.

mod appearance;
mod place;

pub use appearance::Appearance;
pub use place::{Station, local_frame};

use super::{DrawPass, DrawPhase, Shader, Surface};
use crate::Result;
use crate::gpu::{Buffer, DrawIndexed, Gpu, Inputs, Kernel, Recorder};
use crate::planet::Pool;

/// The edges of the triangles in view.
pub struct Edges {
    kernel: Kernel,
    indices: Buffer<u32>,
    arguments: Buffer<DrawIndexed>,
}

impl Edges {
    pub fn new(gpu: &Gpu, pool: &Pool) -> Result<Self> {
        Ok(Self {
            kernel: Kernel::builtin(gpu, "planet/edges")?,
            indices: Buffer::with_usage(
                gpu,
                "line indices",
                2 * pool.indices.len(),
                wgpu::BufferUsages::INDEX,
            )?,
            arguments: Buffer::with_usage(gpu, "line draw", 1, wgpu::BufferUsages::INDIRECT)?,
        })
    }

    pub fn record(&self, recorder: &mut Recorder<'_>, pool: &Pool) -> Result<()> {
        let inputs = pool
            .bind(Inputs::new())
            .buffer("line_indices", &self.indices);
        recorder.run(
            &self.kernel,
            &inputs.buffer("line_arguments", &self.arguments),
        )
    }
}

/// `inputs` has the planet's `scheme`. A wireframe needs the edges.
pub fn draw_ground(
    pass: &mut DrawPass<'_, '_>,
    pool: &Pool,
    edges: Option<&Edges>,
    inputs: Inputs<'_>,
) -> Result<()> {
    if pass.phase == DrawPhase::Shadow {
        let inputs = inputs
            .buffer("triangles", &pool.triangles)
            .buffer("ground_vertices", &pool.shown);
        pass.bind(
            Shader::new("ground", ["ground_caster", ""], Surface::Open),
            &inputs,
        )?;
        pass.raster
            .draw_vertices("Ground", 3 * pool.triangles.len() as u32);
        return Ok(());
    }
    let (indices, arguments) = match edges.filter(|_| pass.is_wireframe()) {
        Some(edges) => (&edges.indices, &edges.arguments),
        None => (&pool.indices, &pool.arguments),
    };
    pass.bind(
        Shader::new("ground", ["ground", "land_and_sea"], Surface::Open),
        &inputs,
    )?;
    pass.raster
        .draw_mesh_indirect("Ground", &pool.shown, indices, arguments);
    Ok(())
}
