//! Which shader draws which of a plant's lists.

use super::{Meshes, Quality, Style, Target};
use crate::Result;
use crate::gpu::{Draw, Gpu, Inputs, LazyRaster, RasterOptions, RasterPass};
use crate::plant::{DrawLists, List, Plant};

/// One pipeline's work: its file, its vertex and fragment entry points, and its lists. None is the facets.
type Step = (&'static str, &'static str, &'static str, &'static [List]);

/// In drawing order: what hides most comes first.
fn steps(quality: Quality) -> [Step; 7] {
    let small =
        |file, [vertex, fragment, lit]: [&'static str; 3], lists: &'static [List]| match quality
            .is_sparing
        {
            true => (file, lit, "plain", lists),
            false => (file, vertex, fragment, lists),
        };
    [
        ("leaf", "facet", "blade", &[]),
        ("leaf", "leaf", "blade", &[List::FineLeaves]),
        small("leaf", ["leaf", "blade", "lit_leaf"], &[List::Leaves]),
        ("wood", "tube", "bark", &[List::FineTubes, List::Tubes]),
        ("wood", "tube", "twig", &[List::CoarseTubes]),
        ("wood", "ball", "bark", &[List::FineBalls, List::Balls]),
        small("wood", ["ribbon", "twig", "lit_ribbon"], &[List::Ribbons]),
    ]
}

/// A plant's raster pipelines, for each [`Style`]. Each is compiled when it is first needed.
pub struct Pipelines {
    solids: Vec<(&'static [List], [LazyRaster; 3])>,
    specks: [LazyRaster; 3],
}

impl Pipelines {
    pub fn new(gpu: &Gpu, quality: Quality) -> Result<Self> {
        let [wood, leaf, specks] =
            ["wood", "leaf", "specks"].map(|file| gpu.library().builtin(file));
        let (wood, leaf, specks) = (wood?, leaf?, specks?);
        // What is lit at its corners reads the shadow map there, so it cannot draw that too.
        let solids = steps(quality)
            .into_iter()
            .zip(steps(Quality::FULL))
            .map(|(solid, unlit)| {
                let pipeline = |style: Style| {
                    let (file, vertex, fragment, _) =
                        if style == Style::Solid { solid } else { unlit };
                    let cull = matches!(vertex, "tube" | "ball").then_some(wgpu::Face::Back);
                    LazyRaster::new(
                        gpu,
                        if file == "wood" { &wood } else { &leaf },
                        RasterOptions {
                            cull,
                            ..style.options(vertex, fragment, quality.samples)
                        },
                    )
                };
                (solid.3, Style::ALL.map(pipeline))
            });
        let specks = Style::ALL.map(|style| {
            LazyRaster::new(
                gpu,
                &specks,
                match style {
                    Style::Shadow => RasterOptions {
                        fragment: Some("speck_depth"),
                        ..style.options("specks", "", 1)
                    },
                    _ => RasterOptions {
                        colour: Some(Target::blended()),
                        ..Style::Solid.options("specks", "lit_specks", quality.samples)
                    },
                },
            )
        });
        Ok(Self {
            solids: solids.collect(),
            specks,
        })
    }

    /// Those that this plant can have anything for.
    fn needed(
        &self,
        style: Style,
        plant: &Plant,
    ) -> impl Iterator<Item = (&'static [List], &LazyRaster)> {
        let (has_leaves, has_facets) = (plant.commands().leaves > 0, plant.facets.len() > 0);
        let all = self
            .solids
            .iter()
            .map(move |(lists, styles)| (*lists, &styles[style as usize]));
        all.filter(move |(lists, _)| match lists {
            [] => has_facets,
            [List::FineLeaves | List::Leaves] => has_leaves,
            _ => true,
        })
    }

    pub fn prepare(&self, style: Style, plant: &Plant) -> Result<()> {
        self.needed(style, plant)
            .map(|(_, pipeline)| pipeline)
            .chain([&self.specks[style as usize]])
            .try_for_each(|pipeline| pipeline.get().map(drop))
    }

    pub fn draw(
        &self,
        pass: &mut RasterPass<'_>,
        style: Style,
        meshes: &Meshes,
        lists: &DrawLists,
        plant: &Plant,
        inputs: &Inputs<'_>,
    ) -> Result<()> {
        for (drawn, pipeline) in self.needed(style, plant) {
            pass.use_pipeline(pipeline.get()?, inputs)?;
            drawn
                .iter()
                .for_each(|&list| draw_list(pass, meshes, lists, list));
            if drawn.is_empty() {
                let (facets, mesh) = (
                    plant.shown_facets(),
                    if style == Style::Wire {
                        &meshes.facet.edges
                    } else {
                        &meshes.facet.triangles
                    },
                );
                pass.draw_all(
                    "Facets",
                    Draw {
                        vertices: &meshes.vertices,
                        indices: &meshes.indices,
                        instances: (facets, 0..facets.len()),
                    },
                    mesh.clone(),
                );
            }
        }
        Ok(())
    }

    /// They blend, so they come after the backdrop.
    pub fn draw_specks(
        &self,
        pass: &mut RasterPass<'_>,
        style: Style,
        meshes: &Meshes,
        lists: &DrawLists,
        inputs: &Inputs<'_>,
    ) -> Result<()> {
        pass.use_pipeline(self.specks[style as usize].get()?, inputs)?;
        draw_list(pass, meshes, lists, List::Specks);
        Ok(())
    }
}

fn draw_list(pass: &mut RasterPass<'_>, meshes: &Meshes, lists: &DrawLists, list: List) {
    let draw = Draw {
        vertices: &meshes.vertices,
        indices: &meshes.indices,
        instances: (&lists.instances, lists.range(list)),
    };
    pass.draw_indirect(&format!("{list:?}"), draw, &lists.tally, list as usize);
}
