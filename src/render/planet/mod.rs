//! Drawing a planet: its ground and sea, and then the sky behind them.

mod look;
mod place;

pub use look::Appearance;
pub use place::{FIELD_OF_VIEW, Station, camera_at};

use glam::camera::rh::proj::directx::perspective_infinite_reverse;
use glam::{DVec3, Mat4};

use super::{Style, Target};
use crate::Result;
use crate::gpu::{
    Buffer, Depth, DrawIndexed, Gpu, Inputs, Kernel, Raster, RasterOptions, Recorder, View,
};
use crate::planet::{Planet, PlanetCamera};

pub struct PlanetRenderer {
    ground: Raster,
    sky: Raster,
    /// Made when a wireframe is first asked for.
    wire: Option<Wire>,
    samples: u32,
}

struct Wire {
    pipeline: Raster,
    kernel: Kernel,
    indices: Buffer<u32>,
    arguments: Buffer<DrawIndexed>,
}

/// What a frame shows.
pub struct PlanetShot<'a> {
    pub planet: &'a Planet,
    pub appearance: &'a Appearance,
    pub camera: &'a PlanetCamera,
    /// Where the vertices are measured from, which is not the camera while the mesh is frozen.
    pub origin: DVec3,
    /// The camera's height above the ground.
    pub altitude: f64,
    pub style: Style,
}

fn pipeline(gpu: &Gpu, shader: &str, fragment: &str, samples: u32) -> Result<Raster> {
    let options = RasterOptions {
        vertex: shader,
        fragment: Some(fragment),
        topology: if fragment == "wire" {
            wgpu::PrimitiveTopology::LineList
        } else {
            wgpu::PrimitiveTopology::TriangleList
        },
        cull: None,
        colour: Some(Target::FORMAT.into()),
        depth: if shader == "space" {
            Depth::Test
        } else {
            Depth::Write
        },
        samples,
    };
    Raster::new(gpu, &gpu.library().builtin(shader)?, options)
}

impl PlanetRenderer {
    pub fn new(gpu: &Gpu, samples: u32) -> Result<Self> {
        Ok(Self {
            ground: pipeline(gpu, "ground", "land_and_sea", samples)?,
            sky: pipeline(gpu, "space", "sky", samples)?,
            wire: None,
            samples,
        })
    }

    pub fn prepare(&mut self, gpu: &Gpu, style: Style, planet: &Planet) -> Result<()> {
        let wanted = 2 * planet.pool.indices.len();
        if style == Style::Wire
            && self
                .wire
                .as_ref()
                .is_none_or(|wire| wire.indices.len() != wanted)
        {
            self.wire = Some(Wire {
                pipeline: pipeline(gpu, "ground", "wire", self.samples)?,
                kernel: Kernel::builtin(gpu, "planet/edges")?,
                indices: Buffer::with_usage(
                    gpu,
                    "line indices",
                    wanted,
                    wgpu::BufferUsages::INDEX,
                )?,
                arguments: Buffer::with_usage(gpu, "line draw", 1, wgpu::BufferUsages::INDIRECT)?,
            });
        }
        Ok(())
    }

    pub fn draw(
        &mut self,
        recorder: &mut Recorder<'_>,
        shot: &PlanetShot<'_>,
        target: &Target,
    ) -> Result<()> {
        self.prepare(recorder.gpu(), shot.style, shot.planet)?;
        let pool = &shot.planet.pool;
        let (pipeline, indices, arguments) =
            match self.wire.as_ref().filter(|_| shot.style == Style::Wire) {
                None => (&self.ground, &pool.indices, &pool.arguments),
                Some(wire) => {
                    let inputs = pool
                        .bind(Inputs::new())
                        .buffer("line_indices", &wire.indices);
                    recorder.run(
                        &wire.kernel,
                        &inputs.buffer("line_arguments", &wire.arguments),
                    )?;
                    (&wire.pipeline, &wire.indices, &wire.arguments)
                }
            };
        let (view, (air, scheme)) = (view(shot), shot.appearance.seen_from(shot.origin));
        let inputs = Inputs::new()
            .uniform("view", &view)
            .uniform("air", &air)
            .uniform("scheme", &scheme);
        recorder.raster("draw", &target.attachments(), |pass| {
            pass.use_pipeline(pipeline, &inputs)?;
            pass.draw_mesh_indirect("Ground", &pool.shown, indices, arguments);
            // Lines would be lost against the haze.
            if shot.style != Style::Wire {
                pass.use_pipeline(&self.sky, &inputs)?;
                pass.fill("sky");
            }
            Ok(())
        })
    }
}

fn view(shot: &PlanetShot<'_>) -> View {
    let PlanetCamera {
        pose,
        field_of_view,
        pixels,
    } = *shot.camera;
    let eye = (pose.position - shot.origin).as_vec3();
    let near = (shot.altitude * 0.02).clamp(0.02, 100.0) as f32;
    let projection = perspective_infinite_reverse(
        field_of_view as f32,
        pixels[0] as f32 / pixels[1] as f32,
        near,
    );
    let view_from_world =
        Mat4::from_quat(pose.rotation.as_quat().inverse()) * Mat4::from_translation(-eye);
    View::new(view_from_world, projection, eye.extend(1.0), pixels, 1.0)
}

#[cfg(test)]
#[test]
fn shared_structs_match_their_wgsl_twins() {
    crate::gpu::tests::assert_layout::<look::Air>("air");
    crate::gpu::tests::assert_layout::<look::Scheme>("ground");
}
