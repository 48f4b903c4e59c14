//! Drawing vessels and props, and the traced spheres: a globe's glass and a near sun.

use glam::Vec3;
use wgpu::BufferUsages as Usage;

use super::{DrawPass, Shader, Surface};
use crate::Result;
use crate::gpu::{Buffer, Gpu, Placement, shared_struct};
use crate::props::{Model, Vertex};

pub struct PropMesh {
    vertices: Buffer<Vertex>,
    indices: Buffer<u32>,
    /// The same as lines, made when they are first asked for.
    edges: Option<Buffer<u32>>,
    pub triangles: Vec<[u32; 3]>,
}

impl PropMesh {
    pub fn new(gpu: &Gpu, model: Model) -> Result<Self> {
        Ok(Self {
            vertices: Buffer::for_drawing(gpu, "prop vertices", &model.vertices, Usage::VERTEX)?,
            indices: Buffer::for_drawing(
                gpu,
                "prop indices",
                model.triangles.as_flattened(),
                Usage::INDEX,
            )?,
            edges: None,
            triangles: model.triangles,
        })
    }

    pub fn make_edges(&mut self, gpu: &Gpu) -> Result<()> {
        if self.edges.is_none() {
            let edges: Vec<u32> = self
                .triangles
                .iter()
                .flat_map(|&[a, b, c]| [a, b, b, c, c, a])
                .collect();
            self.edges = Some(Buffer::for_drawing(
                gpu,
                "prop indices",
                &edges,
                Usage::INDEX,
            )?);
        }
        Ok(())
    }

    pub fn draw(&self, pass: &mut DrawPass<'_, '_>, site: Placement) -> Result<()> {
        let view = pass.state.view.in_frame(site);
        let inputs = pass.inputs().uniform("view", &view).uniform("site", &site);
        pass.bind(
            Shader::new("props", ["prop", "finish"], Surface::Open),
            &inputs,
        )?;
        let edges = self.edges.as_ref().filter(|_| pass.is_wireframe());
        pass.raster
            .draw_mesh("Props", &self.vertices, edges.unwrap_or(&self.indices));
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
        fire: f32,
    }
}

impl Orb {
    /// Draws a ball of glass down to `floor` from its centre, with a fire of some brightness inside.
    pub fn draw_glass(
        pass: &mut DrawPass<'_, '_>,
        centre: Vec3,
        radius: f32,
        floor: f32,
        fire: f32,
    ) -> Result<()> {
        Self {
            centre,
            radius,
            reach: radius,
            nearer: radius,
            floor,
            fire,
        }
        .draw(pass, "glass")
    }

    pub fn draw_sun(pass: &mut DrawPass<'_, '_>, centre: Vec3, radius: f32) -> Result<()> {
        Self {
            centre,
            radius,
            reach: 5.0 * radius,
            nearer: 0.0,
            floor: 0.0,
            fire: 0.0,
        }
        .draw(pass, "sun")
    }

    fn draw(self, pass: &mut DrawPass<'_, '_>, fragment: &'static str) -> Result<()> {
        let inputs = pass.inputs().uniform("orb", &self);
        pass.bind(
            Shader::new("orbs", ["around", fragment], Surface::Transparent),
            &inputs,
        )?;
        pass.raster.draw_vertices(fragment, 18);
        Ok(())
    }
}
