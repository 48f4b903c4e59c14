//! Which shader draws which list.

use std::cell::OnceCell;

use super::{Meshes, Target};
use crate::Result;
use crate::gpu::wgsl::Module;
use crate::gpu::{Buffer, Depth, Draw, Gpu, Inputs, Raster, RasterOptions, RasterPass};
use crate::plant::{DrawLists, Facet, List};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Shadow,
    Solid,
    Wire,
}

impl Style {
    pub const ALL: [Self; 3] = [Self::Shadow, Self::Solid, Self::Wire];

    /// For opaque triangles. The shader's `wire` entry point colours their edges.
    pub fn options<'a>(self, vertex: &'a str, solid: &'a str, samples: u32) -> RasterOptions<'a> {
        RasterOptions {
            vertex,
            fragment: [None, Some(solid), Some("wire")][self as usize],
            topology: match self {
                Self::Wire => wgpu::PrimitiveTopology::LineList,
                _ => wgpu::PrimitiveTopology::TriangleList,
            },
            cull: None,
            colour: (self != Self::Shadow).then(|| Target::FORMAT.into()),
            depth: Depth::Write,
            samples: if self == Self::Shadow { 1 } else { samples },
        }
    }
}

const SHADERS: [&str; 4] = ["wood", "leaf", "specks", "backdrop"];

/// One pipeline's work.
struct Step {
    shader: &'static str,
    vertex: &'static str,
    /// The fragment entry point for each [`Style`].
    fragments: [Option<&'static str>; 3],
    draws: Draws,
}

#[derive(Clone, Copy, PartialEq)]
enum Draws {
    Lists(&'static [List]),
    Facets,
    Backdrop,
}

const SPECKS: Draws = Draws::Lists(&[List::Specks]);

const fn step(
    shader: &'static str,
    vertex: &'static str,
    solid: &'static str,
    lists: &'static [List],
) -> Step {
    Step {
        shader,
        vertex,
        fragments: [None, Some(solid), Some("wire")],
        draws: Draws::Lists(lists),
    }
}

/// In drawing order: what hides most comes first, and the specks, which blend, come last.
const STEPS: [Step; 8] = [
    Step {
        draws: Draws::Facets,
        ..step("leaf", "facet", "blade", &[])
    },
    step("leaf", "leaf", "blade", &[List::FineLeaves, List::Leaves]),
    step("wood", "tube", "bark", &[List::FineTubes, List::Tubes]),
    step("wood", "tube", "twig", &[List::CoarseTubes]),
    step("wood", "ball", "bark", &[List::FineBalls, List::Balls]),
    step("wood", "ribbon", "twig", &[List::Ribbons]),
    Step {
        fragments: [None, Some("sky_and_ground"), Some("sky_and_ground")],
        draws: Draws::Backdrop,
        ..step("backdrop", "backdrop", "", &[])
    },
    Step {
        fragments: [Some("speck_depth"), Some("lit_specks"), Some("lit_specks")],
        ..step("specks", "specks", "", &[List::Specks])
    },
];

/// The raster pipelines. Each style's are compiled when it is first drawn.
pub struct Pipelines {
    gpu: Gpu,
    samples: u32,
    modules: Vec<Module>,
    styles: [OnceCell<Vec<(&'static Step, Raster)>>; 3],
}

impl Pipelines {
    pub fn new(gpu: &Gpu, samples: u32) -> Result<Self> {
        let modules = SHADERS.iter().map(|name| gpu.library().builtin(name));
        Ok(Self {
            gpu: gpu.clone(),
            samples,
            modules: modules.collect::<Result<_>>()?,
            styles: Default::default(),
        })
    }

    pub fn prepare(&self, style: Style) -> Result<()> {
        self.compiled(style).map(drop)
    }

    pub fn draw(
        &self,
        pass: &mut RasterPass<'_>,
        style: Style,
        meshes: &Meshes,
        lists: &DrawLists,
        facets: &Buffer<Facet>,
        inputs: &Inputs<'_>,
    ) -> Result<()> {
        for (step, raster) in self.compiled(style)? {
            let (vertices, indices) = (&meshes.vertices, &meshes.indices);
            pass.use_pipeline(raster, inputs)?;
            match step.draws {
                Draws::Backdrop => pass.fill(step.vertex),
                Draws::Facets if facets.len() == 0 => {}
                Draws::Facets => {
                    let mesh = if style == Style::Wire {
                        &meshes.facet.edges
                    } else {
                        &meshes.facet.triangles
                    };
                    let instances = (facets, 0..facets.len());
                    pass.draw_all(
                        "Facets",
                        Draw {
                            vertices,
                            indices,
                            instances,
                        },
                        mesh.clone(),
                    );
                }
                Draws::Lists(drawn) => {
                    for &list in drawn {
                        let instances = (&lists.instances, lists.range(list));
                        let draw = Draw {
                            vertices,
                            indices,
                            instances,
                        };
                        pass.draw_indirect(&format!("{list:?}"), draw, &lists.tally, list as usize);
                    }
                }
            }
        }
        Ok(())
    }

    fn compiled(&self, style: Style) -> Result<&[(&'static Step, Raster)]> {
        let cell = &self.styles[style as usize];
        if let Some(compiled) = cell.get() {
            return Ok(compiled);
        }
        let steps = STEPS
            .iter()
            .filter(|step| style != Style::Shadow || step.draws != Draws::Backdrop);
        let compiled = steps.map(|step| Ok((step, self.compile(step, style)?)));
        let compiled = compiled.collect::<Result<_>>()?;
        Ok(cell.get_or_init(|| compiled))
    }

    fn compile(&self, step: &Step, style: Style) -> Result<Raster> {
        let plain = RasterOptions {
            fragment: step.fragments[style as usize],
            ..style.options(step.vertex, "", self.samples)
        };
        let topology = wgpu::PrimitiveTopology::TriangleList;
        let options = match step.draws {
            Draws::Backdrop => RasterOptions {
                topology,
                depth: Depth::Test,
                ..plain
            },
            SPECKS => RasterOptions {
                topology,
                colour: plain.colour.map(|_| Target::blended()),
                ..plain
            },
            _ => RasterOptions {
                cull: matches!(step.vertex, "tube" | "ball").then_some(wgpu::Face::Back),
                ..plain
            },
        };
        let shader = SHADERS
            .iter()
            .position(|&name| name == step.shader)
            .unwrap_or_default();
        Raster::new(&self.gpu, &self.modules[shader], options)
    }
}
