//! Drawing a forest: batches of the near trees' pieces, and then the impostors.

mod atlas;
mod daylight;
mod land;

use std::cell::OnceCell;

pub use atlas::Atlas;
pub use daylight::{Daylight, ShadowCover};
pub use land::LandRenderer;

use super::meshes::Meshes;
use super::{Renderer, Style};
use crate::Result;
use crate::forest::uniform::{BATCH, LISTS};
use crate::forest::{Forest, Stock};
use crate::gpu::wgsl::Module;
use crate::gpu::{Draw, Gpu, Inputs, Raster, RasterOptions, RasterPass, Texture};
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
    gpu: Gpu,
    samples: u32,
    pub meshes: Meshes,
    pub atlas: Atlas,
    modules: [Module; 2],
    /// Each style's pipelines are compiled when it is first drawn.
    styles: [OnceCell<Vec<Raster>>; 3],
    atlas_sampler: wgpu::Sampler,
    /// Stands in for the shadow map in the passes that cannot read it.
    no_shadow: (Texture, wgpu::Sampler),
}

impl ForestRenderer {
    /// Also makes the forest, with no trees yet, and its impostors.
    pub fn new(gpu: &Gpu, stock: Stock, samples: u32) -> Result<(Self, Forest)> {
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
        let renderer = Self {
            gpu: gpu.clone(),
            samples,
            meshes: Meshes::in_batches(gpu, &STEPS.map(|(mesh, ..)| mesh), BATCH)?,
            atlas: Atlas::new(gpu, stock.variants.len())?,
            modules: [
                gpu.library().builtin("trees")?,
                gpu.library().builtin("impostors")?,
            ],
            styles: Default::default(),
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

    fn compile(
        &self,
        adjust: impl Fn(RasterOptions<'static>) -> RasterOptions<'static>,
        style: Style,
        has_impostors: bool,
    ) -> Result<Vec<Raster>> {
        let near = STEPS.iter().map(|&(_, vertex, fragment)| {
            (
                &self.modules[0],
                RasterOptions {
                    cull: (vertex == "tube").then_some(wgpu::Face::Back),
                    ..style.options(vertex, fragment, self.samples)
                },
            )
        });
        let cards = style.options("card", "crown", self.samples);
        let far = has_impostors.then(|| {
            (
                &self.modules[1],
                RasterOptions {
                    fragment: cards.fragment.or(Some("silhouette")),
                    ..cards
                },
            )
        });
        near.chain(far)
            .map(|(module, options)| Raster::new(&self.gpu, module, adjust(options)))
            .collect()
    }

    pub fn prepare(&self, style: Style) -> Result<&[Raster]> {
        let cell = &self.styles[style as usize];
        match cell.get() {
            Some(compiled) => Ok(compiled),
            None => self
                .compile(|options| options, style, true)
                .map(|compiled| &**cell.get_or_init(|| compiled)),
        }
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
        self.draw_with(pass, self.prepare(style)?, forest, inputs)
    }

    fn draw_with(
        &self,
        pass: &mut RasterPass<'_>,
        pipelines: &[Raster],
        forest: &Forest,
        inputs: &Inputs<'_>,
    ) -> Result<()> {
        let Meshes {
            vertices, indices, ..
        } = &self.meshes;
        for (list, pipeline) in pipelines.iter().enumerate() {
            pass.use_pipeline(pipeline, inputs)?;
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
