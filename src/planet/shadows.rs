//! The shadows of a planet's mountains, in view or not, for a hundred kilometres around.

use glam::{DVec3, Vec3A};
use wgpu::TextureFormat::Rgba16Float;

use super::{FaceWindow, Terrain, TerrainParameters, Variants, WindowHeights};
use crate::Result;
use crate::gpu::{Gpu, Inputs, Kernel, Recorder, Texture, shared_struct};

/// The map's width, in amplitudes of the terrain, and at most in radii.
const WIDTH: [f64; 2] = [8.5, 0.8];

shared_struct! {
    pub struct Relief {
        pub window: FaceWindow,
        /// Along the window's axes.
        pub towards_light: Vec3A,
    }
}

impl Relief {
    /// For a map of so many texels a side, around a point from the centre. The light moves in so many `steps` to a radian.
    pub fn new(
        shape: &TerrainParameters,
        eye: DVec3,
        towards_light: DVec3,
        side: u32,
        steps: f64,
    ) -> Self {
        let window = FaceWindow::around(
            eye,
            Self::width(shape) / shape.radius / f64::from(side),
            side,
        );
        let light = DVec3::from(window.axes().map(|axis| axis.dot(towards_light)));
        Self {
            window,
            towards_light: (light * steps).round().normalize().as_vec3a(),
        }
    }

    /// In metres.
    pub fn width(shape: &TerrainParameters) -> f64 {
        (WIDTH[0] * shape.amplitude).clamp(1.0, WIDTH[1] * shape.radius)
    }

    /// The planes that give the place of a unit vector in the map.
    pub fn planes(&self) -> [glam::Vec4; 2] {
        let (window, side) = (&self.window, f64::from(self.window.side));
        [0, 1].map(|axis| {
            ((window.axes()[axis] / window.cell_share()).extend(0.5 - f64::from(window.low[axis]))
                / side)
                .as_vec4()
        })
    }
}

pub struct ReliefShadows {
    pub heights: WindowHeights,
    kernel: Kernel,
    unwrapped: Texture,
    pub map: Texture,
    marched: Option<Relief>,
}

impl ReliefShadows {
    pub fn new(gpu: &Gpu, variants: Variants<'_>, side: u32) -> Result<Self> {
        let texture = |label| Texture::storage(gpu, label, [side, side, 1], Rgba16Float);
        Ok(Self {
            heights: WindowHeights::new(gpu, variants, side)?,
            kernel: Kernel::builtin(gpu, "planet/shadows")?,
            unwrapped: texture("relief")?,
            map: texture("relief shadows")?,
            marched: None,
        })
    }

    pub fn forget(&mut self) {
        self.heights.forget();
        self.marched = None;
    }

    /// Brings the map up to date. `inputs` has the samplers.
    pub fn record(
        &mut self,
        recorder: &mut Recorder<'_>,
        inputs: Inputs<'_>,
        terrain: &Terrain,
        relief: Relief,
    ) -> Result<()> {
        if self.marched.replace(relief) == Some(relief) {
            return Ok(());
        }
        self.heights.record(recorder, terrain, relief.window)?;
        let inputs = (terrain.bind(inputs))
            .uniform("relief", &relief)
            .buffer("nodes", &self.heights.nodes)
            .texture("heights_output", &self.unwrapped)
            .texture("heights", &self.unwrapped)
            .texture("shadows_output", &self.map);
        recorder.run(
            &self.kernel,
            &inputs.size("nodes", self.heights.nodes.len()),
        )
    }
}

#[test]
fn the_uniform_matches_its_wgsl_twin() {
    crate::gpu::tests::assert_layout::<Relief>("planet/shadows");
}
