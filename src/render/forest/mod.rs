//! Drawing a forest: batches of the near trees' pieces, and then the impostors.

mod atlas;
mod daylight;
mod land;

pub use atlas::Atlas;
pub use daylight::{Daylight, ShadowCover};
pub use land::LandRenderer;

use super::meshes::Meshes;
use super::{Quality, Renderer, Style};
use crate::Result;
use crate::forest::uniform::{BATCH, LISTS};
use crate::forest::{Forest, Stock};
use crate::gpu::wgsl::Module;
use crate::gpu::{Draw, Gpu, Inputs, LazyRaster, Raster, RasterOptions, RasterPass, Texture};
use crate::plant::List;

/// For each list of batches, in the order of `forest/select.wgsl`: its mesh, and its entry points.
const STEPS: [(List, &str, &str); LISTS - 1] = [
    (List::Tubes, "tube", "bark"),
    (List::CoarseTubes, "tube", "plain"),
    (List::Ribbons, "ribbon", "plain"),
    (List::FineLeaves, "leaf", "veined"),
    (List::Leaves, "leaf", "plain"),
    (List::Specks, "facet", "plain"),
];

pub struct ForestRenderer {
    pub meshes: Meshes,
    pub atlas: Atlas,
    near: Module,
    /// For each style: each list that the species can have anything for, with its pipeline.
    styles: [Vec<(usize, LazyRaster)>; 3],
    atlas_sampler: wgpu::Sampler,
    /// Stands in for the shadow map in the passes that cannot read it.
    no_shadow: (Texture, wgpu::Sampler),
}

impl ForestRenderer {
    /// Also makes the forest, with no trees yet, and its impostors.
    pub fn new(gpu: &Gpu, stock: Stock, quality: Quality) -> Result<(Self, Forest)> {
        let linear = wgpu::FilterMode::Linear;
        let sampler = |compare| {
            gpu.device().create_sampler(&wgpu::SamplerDescriptor {
                label: Some("forest"),
                mag_filter: linear,
                min_filter: linear,
                compare,
                ..Default::default()
            })
        };
        let (near, far) = (
            gpu.library().builtin("trees")?,
            gpu.library().builtin("impostors")?,
        );
        let renderer = Self {
            meshes: Meshes::in_batches(gpu, &STEPS.map(|(mesh, ..)| mesh), BATCH, quality)?,
            atlas: Atlas::new(gpu, stock.variants.len())?,
            styles: Style::ALL.map(|style| {
                let cards = style.options("card", "crown", quality.samples);
                let cards = LazyRaster::new(
                    gpu,
                    &far,
                    RasterOptions {
                        fragment: cards.fragment.or(Some("silhouette")),
                        alpha_covers: style == Style::Solid,
                        ..cards
                    },
                );
                let near = near_pipelines(gpu, &near, &stock, |vertex, fragment| {
                    style.options(vertex, fragment, quality.samples)
                });
                near.into_iter().chain([(LISTS - 1, cards)]).collect()
            }),
            near,
            atlas_sampler: sampler(None),
            no_shadow: (
                Texture::target(gpu, "shadow map", [1, 1], Raster::DEPTH_FORMAT, 1)?,
                sampler(Some(wgpu::CompareFunction::Always)),
            ),
        };
        let forest = Forest::new(gpu, stock, &renderer.meshes.ranges)?;
        renderer.atlas.fill(gpu, &renderer, &forest)?;
        Ok((renderer, forest))
    }

    pub fn prepare(&self, style: Style) -> Result<()> {
        self.styles[style as usize]
            .iter()
            .try_for_each(|(_, pipeline)| pipeline.get().map(drop))
    }

    /// `shadows` has the shadow map, unless that is what is being drawn.
    pub fn bind<'a>(
        &'a self,
        inputs: Inputs<'a>,
        daylight: &'a Daylight,
        shadows: Option<&'a Renderer>,
    ) -> Inputs<'a> {
        let inputs = inputs
            .uniform("daylight", daylight)
            .texture("atlas", &self.atlas.texture)
            .sampler("atlas_sampler", &self.atlas_sampler);
        match shadows {
            Some(renderer) => renderer.bind_shadow(inputs),
            None => inputs
                .texture("shadow_map", &self.no_shadow.0)
                .sampler("shadow_sampler", &self.no_shadow.1),
        }
    }

    pub fn draw(
        &self,
        pass: &mut RasterPass<'_>,
        style: Style,
        forest: &Forest,
        inputs: &Inputs<'_>,
    ) -> Result<()> {
        self.draw_with(pass, &self.styles[style as usize], forest, inputs)
    }

    fn draw_with(
        &self,
        pass: &mut RasterPass<'_>,
        pipelines: &[(usize, LazyRaster)],
        forest: &Forest,
        inputs: &Inputs<'_>,
    ) -> Result<()> {
        let Meshes {
            vertices, indices, ..
        } = &self.meshes;
        for &(list, ref pipeline) in pipelines {
            pass.use_pipeline(pipeline.get()?, inputs)?;
            let instances = (
                &forest.batches,
                list * forest.capacity()..(list + 1) * forest.capacity(),
            );
            match STEPS.get(list) {
                Some((mesh, ..)) => pass.draw_indirect(
                    &format!("{mesh:?}"),
                    Draw {
                        vertices,
                        indices,
                        instances,
                    },
                    &forest.census,
                    list,
                ),
                None => pass.draw_pulled("Impostors", indices, &forest.census, list),
            }
        }
        Ok(())
    }
}

fn near_pipelines(
    gpu: &Gpu,
    module: &Module,
    stock: &Stock,
    options: impl Fn(&'static str, &'static str) -> RasterOptions<'static>,
) -> Vec<(usize, LazyRaster)> {
    let is_needed = |vertex: &str| {
        stock.variants.iter().any(|variant| {
            0 < match vertex {
                "leaf" => variant.leaves[1],
                "facet" => variant.facets[1],
                _ => variant.wood[1],
            }
        })
    };
    let steps = STEPS
        .into_iter()
        .enumerate()
        .filter(|(_, (_, vertex, _))| is_needed(vertex));
    let pipeline = |(list, (_, vertex, fragment))| {
        (
            list,
            LazyRaster::new(
                gpu,
                module,
                RasterOptions {
                    cull: (vertex == "tube").then_some(wgpu::Face::Back),
                    ..options(vertex, fragment)
                },
            ),
        )
    };
    steps.map(pipeline).collect()
}
