//! Drawing a planet: its ground and sea, and then the sky behind them.

mod look;
mod place;

pub use look::Appearance;
pub use place::{FIELD_OF_VIEW, Station, camera_at, local_frame};

use glam::camera::rh::proj::directx::perspective_infinite_reverse;
use glam::{DVec3, Mat4};

use super::{Style, Target};
use crate::Result;
use crate::gpu::{
    Buffer, Depth, DrawIndexed, Gpu, Inputs, Kernel, Raster, RasterOptions, RasterPass, Recorder,
    View,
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
    pub view: &'a View,
    /// Where the vertices are measured from, which is not the camera while the mesh is frozen.
    pub origin: DVec3,
    pub style: Style,
}

/// `fills` are the files to take from `shaders/cover` and `shaders/weather`.
fn pipeline(
    gpu: &Gpu,
    shader: &str,
    fragment: &str,
    fills: &[(&str, &str)],
    samples: u32,
) -> Result<Raster> {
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
        alpha_covers: false,
    };
    Raster::new(gpu, &gpu.library().hosting(shader, fills)?, options)
}

impl PlanetRenderer {
    pub fn new(gpu: &Gpu, is_wooded: bool, is_cloudy: bool, samples: u32) -> Result<Self> {
        let fills = [
            ("cover", if is_wooded { "forest" } else { "bare" }),
            ("weather", if is_cloudy { "cloudy" } else { "clear" }),
        ];
        Ok(Self {
            ground: pipeline(gpu, "ground", "land_and_sea", &fills, samples)?,
            sky: pipeline(gpu, "space", "sky", &fills, samples)?,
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
                pipeline: pipeline(gpu, "ground", "wire", &[], self.samples)?,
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

    /// Makes the lines of a wireframe, if that is the style.
    pub fn record(&mut self, recorder: &mut Recorder<'_>, shot: &PlanetShot<'_>) -> Result<()> {
        self.prepare(recorder.gpu(), shot.style, shot.planet)?;
        self.wire
            .as_ref()
            .filter(|_| shot.style == Style::Wire)
            .map_or(Ok(()), |wire| {
                let inputs = shot
                    .planet
                    .pool
                    .bind(Inputs::new())
                    .buffer("line_indices", &wire.indices);
                recorder.run(
                    &wire.kernel,
                    &inputs.buffer("line_arguments", &wire.arguments),
                )
            })
    }

    /// `inputs` has the shadow map, for a planet with forests.
    pub fn draw(
        &self,
        pass: &mut RasterPass<'_>,
        shot: &PlanetShot<'_>,
        inputs: Inputs<'_>,
    ) -> Result<()> {
        let pool = &shot.planet.pool;
        let (pipeline, indices, arguments) =
            match self.wire.as_ref().filter(|_| shot.style == Style::Wire) {
                None => (&self.ground, &pool.indices, &pool.arguments),
                Some(wire) => (&wire.pipeline, &wire.indices, &wire.arguments),
            };
        let (air, scheme) = shot.appearance.seen_from(shot.origin);
        let inputs = inputs
            .uniform("view", shot.view)
            .uniform("air", &air)
            .uniform("scheme", &scheme);
        pass.use_pipeline(pipeline, &inputs)?;
        pass.draw_mesh_indirect("Ground", &pool.shown, indices, arguments);
        // Lines would be lost against the haze.
        if shot.style != Style::Wire {
            pass.use_pipeline(&self.sky, &inputs)?;
            pass.fill("sky");
        }
        Ok(())
    }
}

/// For positions that are measured from `origin`. `clearance` is how far off the nearest thing may be.
pub fn view(camera: &PlanetCamera, origin: DVec3, clearance: f64, detail: f32) -> View {
    let PlanetCamera {
        pose,
        field_of_view,
        pixels,
    } = *camera;
    let eye = (pose.position - origin).as_vec3();
    let near = (clearance * 0.02).clamp(0.02, 100.0) as f32;
    let projection = perspective_infinite_reverse(
        field_of_view as f32,
        pixels[0] as f32 / pixels[1] as f32,
        near,
    );
    let view_from_world =
        Mat4::from_quat(pose.rotation.as_quat().inverse()) * Mat4::from_translation(-eye);
    View::new(view_from_world, projection, eye.extend(1.0), pixels, detail)
}

#[cfg(test)]
#[test]
fn shared_structs_match_their_wgsl_twins() {
    crate::gpu::tests::assert_layout::<look::Air>("air");
    crate::gpu::tests::assert_layout::<look::Scheme>("scheme");
}
