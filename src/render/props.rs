//! Drawing vessels and props, and the traced spheres: a globe's glass and a near sun.

use std::sync::OnceLock;

use glam::Vec3;

use super::{Style, Target};
use crate::Result;
use crate::gpu::{
    Buffer, Depth, Gpu, Inputs, LazyRaster, Raster, RasterOptions, RasterPass, shared_struct,
};
use crate::props::{Model, Vertex};

pub struct PropRenderer {
    vertices: Buffer<Vertex>,
    /// For each [`Style`].
    styles: [LazyRaster; 3],
    /// As triangles, and as lines once they are asked for.
    indices: Buffer<u32>,
    edges: OnceLock<Buffer<u32>>,
    corners: Vec<[u32; 3]>,
    gpu: Gpu,
    pub triangles: u64,
}

impl PropRenderer {
    /// `None` if there is nothing to draw.
    pub fn new(gpu: &Gpu, model: &Model, samples: u32) -> Result<Option<Self>> {
        if model.triangles.is_empty() {
            return Ok(None);
        }
        let module = gpu.library().builtin("props")?;
        Ok(Some(Self {
            vertices: Buffer::for_drawing(
                gpu,
                "prop vertices",
                &model.vertices,
                wgpu::BufferUsages::VERTEX,
            )?,
            styles: Style::ALL.map(|style| {
                LazyRaster::new(gpu, &module, style.options("prop", "finish", samples))
            }),
            indices: Buffer::for_drawing(
                gpu,
                "prop indices",
                model.triangles.as_flattened(),
                wgpu::BufferUsages::INDEX,
            )?,
            edges: OnceLock::new(),
            corners: model.triangles.clone(),
            gpu: gpu.clone(),
            triangles: model.triangles.len() as u64,
        }))
    }

    pub fn draw(&self, pass: &mut RasterPass<'_>, style: Style, inputs: &Inputs<'_>) -> Result<()> {
        if style == Style::Wire && self.edges.get().is_none() {
            let edges: Vec<u32> = self
                .corners
                .iter()
                .flat_map(|&[a, b, c]| [a, b, b, c, c, a])
                .collect();
            self.edges
                .set(Buffer::for_drawing(
                    &self.gpu,
                    "prop indices",
                    &edges,
                    wgpu::BufferUsages::INDEX,
                )?)
                .ok();
        }
        let indices = self
            .edges
            .get()
            .filter(|_| style == Style::Wire)
            .unwrap_or(&self.indices);
        pass.use_pipeline(self.styles[style as usize].get()?, inputs)?;
        pass.draw_mesh("Props", &self.vertices, indices);
        Ok(())
    }
}

shared_struct! {
    pub struct Orb {
        centre: Vec3,
        radius: f32,
        reach: f32,
        nearer: f32,
        floor: f32,
        _padding: f32,
    }
}

impl Orb {
    pub fn glass(centre: Vec3, radius: f32, floor: f32) -> Self {
        Self {
            centre,
            radius,
            reach: radius,
            nearer: radius,
            floor,
            _padding: 0.0,
        }
    }

    pub fn sun(centre: Vec3, radius: f32) -> Self {
        Self {
            centre,
            radius,
            reach: 5.0 * radius,
            nearer: 0.0,
            floor: 0.0,
            _padding: 0.0,
        }
    }
}

/// Draws one kind of [`Orb`].
pub struct OrbRenderer(Raster, &'static str);

impl OrbRenderer {
    /// `fragment` is `glass` or `sun`.
    pub fn new(gpu: &Gpu, fragment: &'static str, samples: u32) -> Result<Self> {
        let options = RasterOptions {
            colour: Some(Target::blended()),
            depth: Depth::Test,
            ..Style::Solid.options("around", fragment, samples)
        };
        Ok(Self(
            Raster::new(gpu, &gpu.library().builtin("orbs")?, options)?,
            fragment,
        ))
    }

    pub fn draw(&self, pass: &mut RasterPass<'_>, orb: &Orb, inputs: &Inputs<'_>) -> Result<()> {
        pass.use_pipeline(&self.0, &inputs.clone().uniform("orb", orb))?;
        pass.fill(self.1);
        Ok(())
    }
}
