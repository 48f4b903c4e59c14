//! A forest's part in a frame, whether it stands on a meadow or on a planet.

use std::sync::Arc;

use glam::{DQuat, DVec3, IVec3, Vec2, Vec3};

use super::seasons::GrowthMode;
use super::{Settings, Stats};
use crate::forest::uniform::{Census, Grove};
use crate::forest::{Bed, Forest, Stock};
use crate::gpu::{Gpu, RasterPass, Readback, Recorder, View};
use crate::plant::TURTLE;
use crate::render::forest::{Daylight, ForestRenderer, ShadowCover};
use crate::render::{Quality, Renderer, Style};
use crate::{Result, TurtleKernel};

/// How far a wind of intensity 1 moves a tree's top, as a share of its size.
const SWAY: f32 = 0.022;
/// Where shadows do not follow every frame, they follow the sun and growth this often, in seconds.
const SHADOW_INTERVAL: f64 = 1.0;

pub struct Woods {
    /// Kept to be evaluated again, by another turtle.
    pub beds: Arc<Vec<Bed>>,
    pub forest: Forest,
    pub trees: ForestRenderer,
    pub renderer: Renderer,
    /// What the shadow map was drawn for, and when.
    shadow: Option<(ShadowCover, f64)>,
    reading: Option<Readback<Census>>,
    census: Option<Census>,
}

/// A forest in one frame.
pub struct WoodsShot {
    pub grove: Grove,
    pub daylight: Daylight,
    /// The view from the sun, if the shadow map is to be drawn again.
    sun: Option<View>,
}

/// Where a frame's positions are measured from, and how the forest stands there.
pub struct Setting {
    pub origin: DVec3,
    /// The metres in a place's unit.
    pub unit: f64,
    /// On a planet, the rotation from Y to the vertical.
    pub upright: Option<DQuat>,
    pub range: f64,
    /// Whether the ground would hide what is under it.
    pub is_solid: bool,
}

impl Woods {
    pub fn new(
        gpu: &Gpu,
        beds: Arc<Vec<Bed>>,
        settings: &Settings,
        quality: Quality,
    ) -> Result<Self> {
        let stock = Stock::new(gpu, &beds, Self::turtle(&beds, settings))?;
        let (trees, forest) = ForestRenderer::new(gpu, stock, quality)?;
        // A bench's legs need finer shadows than any tree.
        let shadow_side = quality.shadow_side << u32::from(settings.has_furniture());
        Ok(Self {
            beds,
            forest,
            trees,
            renderer: Renderer::new(
                gpu,
                Quality {
                    shadow_side,
                    ..quality
                },
            )?,
            shadow: None,
            reading: None,
            census: None,
        })
    }

    pub fn turtle<'a>(beds: &[Bed], settings: &'a Settings) -> &'a str {
        let needs_walk = beds
            .iter()
            .flat_map(|bed| &bed.seedlings)
            .any(|seedling| seedling.commands.needs_absolute_frames());
        settings
            .kernels
            .get(&TURTLE)
            .unwrap_or(TurtleKernel::variant_for(needs_walk))
    }

    /// The size of the largest tree, in metres.
    pub fn tallest(&self, settings: &Settings) -> f32 {
        self.forest
            .stock
            .variants
            .iter()
            .map(|variant| variant.size)
            .fold(0.0, f32::max)
            * settings.forest.sizes[1] as f32
    }

    /// From 0 to 1: how much of the ground the crowns cover.
    pub fn closure(&self, settings: &Settings) -> f32 {
        let variants = &self.forest.stock.variants;
        let crowns: f32 = variants
            .iter()
            .map(|variant| (variant.size * variant.radius).powi(2) * 2.0)
            .sum();
        1.0 - (-crowns / variants.len() as f32 / settings.forest.area() as f32 * 1.5).exp()
    }

    pub fn grove(
        &self,
        settings: &Settings,
        setting: &Setting,
        seconds: f64,
        viewer: Vec3,
    ) -> Grove {
        // The conversion saturates, and the offset makes up the rest.
        let anchor: IVec3 = (setting.origin / setting.unit).round().as_ivec3();
        let (forest, growth) = (&settings.forest, &settings.growth);
        Grove {
            anchor,
            unit: setting.unit as f32,
            offset: (setting.origin - anchor.as_dvec3() * setting.unit).as_vec3(),
            is_round: setting.upright.is_some().into(),
            wind: setting.upright.unwrap_or_default().as_quat() * settings.wind.at(seconds) * SWAY,
            range: setting.range as f32,
            phases: settings.wind.phases(seconds),
            hues: forest.hues.to_radians() as f32,
            sizes: Vec2::from(forest.sizes.map(|size| size as f32)),
            growth: (seconds / growth.seconds) as f32,
            growth_mode: growth.mode as u32,
            growth_loops: growth.loops.into(),
            culls: forest.culls.into(),
            selects: forest.selects.into(),
            fineness: 1.0,
            viewer,
            samples: self.renderer.quality.samples as f32,
            atlas: self.trees.atlas.tile(),
            capacity: self.forest.capacity() as u32,
            rooting: 2.5 * f32::from(setting.is_solid),
        }
    }

    /// Keeps the shadow map that there is, if that will do.
    pub fn shot(
        &mut self,
        settings: &Settings,
        setting: &Setting,
        seconds: f64,
        view: &View,
        cover: ShadowCover,
        daylight: Daylight,
    ) -> WoodsShot {
        let quality = self.renderer.quality;
        let changes = settings.growth.mode != GrowthMode::None || settings.light.speed != 0.0;
        let is_stale = |(drawn, at): (ShadowCover, f64)| match !quality.is_sparing {
            true => drawn != cover || at != seconds && (changes || settings.wind.intensity > 0.0),
            false => {
                (drawn.centre, drawn.half) != (cover.centre, cover.half)
                    || changes && (at - seconds).abs() >= SHADOW_INTERVAL
            }
        };
        let redraws = self.shadow.is_none_or(is_stale);
        let (drawn, _) = *if redraws {
            self.shadow.insert((cover, seconds))
        } else {
            self.shadow.get_or_insert((cover, seconds))
        };
        let mut sun = drawn.view(setting.origin, quality);
        sun.detail *= settings.forest.detail as f32;
        WoodsShot {
            grove: self.grove(settings, setting, seconds, view.eye.truncate()),
            daylight: Daylight {
                shadow_from_world: sun.clip_from_world,
                closure: self.closure(settings),
                sky: daylight.sky + settings.forest.glow as f32,
                ..daylight
            },
            sun: redraws.then_some(sun),
        }
    }

    pub fn forget_shadow(&mut self) {
        self.shadow = None;
    }

    /// Draws the shadow map if it is due. `others` draws whatever else casts shadows.
    pub fn record_shadow(
        &self,
        recorder: &mut Recorder<'_>,
        shot: &WoodsShot,
        others: impl FnOnce(&mut RasterPass<'_>, &View) -> Result<()>,
    ) -> Result<()> {
        let Some(sun) = &shot.sun else { return Ok(()) };
        recorder.group("shadow", |recorder| {
            self.forest.select(recorder, sun, &shot.grove)?;
            recorder.raster("draw", &self.renderer.shadow_attachments(), |pass| {
                self.trees.draw(
                    pass,
                    Style::Shadow,
                    &self.forest,
                    &self
                        .trees
                        .bind(self.forest.bind(sun, &shot.grove), &shot.daylight, None),
                )?;
                others(pass, sun)
            })
        })
    }

    pub fn select(
        &mut self,
        recorder: &mut Recorder<'_>,
        shot: &WoodsShot,
        view: &View,
    ) -> Result<()> {
        self.forest.select(recorder, view, &shot.grove)?;
        if self.reading.is_none() {
            self.reading = Some(recorder.read_later(&self.forest.census)?);
        }
        Ok(())
    }

    pub fn draw(
        &self,
        pass: &mut RasterPass<'_>,
        shot: &WoodsShot,
        view: &View,
        style: Style,
    ) -> Result<()> {
        let inputs = self.trees.bind(
            self.forest.bind(view, &shot.grove),
            &shot.daylight,
            Some(&self.renderer),
        );
        self.trees.draw(pass, style, &self.forest, &inputs)
    }

    /// Takes in the counts of a recent frame, and returns its triangles and vertices. Never waits.
    pub fn collect(&mut self, stats: &mut Stats) -> Result<(u64, u64)> {
        self.census = Readback::take_arrived(&mut self.reading)?
            .map(|read| read[0])
            .or(self.census);
        let Some(census) = &self.census else {
            return Ok((0, 0));
        };
        let variants = &self.forest.stock.variants;
        stats.segments = variants
            .iter()
            .map(|variant| u64::from(variant.wood[1]))
            .sum();
        stats.leaves = variants
            .iter()
            .map(|variant| u64::from(variant.leaves[1]))
            .sum();
        stats.plants_visible = census.visible();
        stats.forest = Some(super::stats::ForestStats {
            is_crowded: census.demand[..census.demand.len() - 1]
                .iter()
                .any(|&demand| demand as usize > self.forest.capacity()),
            bytes_a_tree: (self.forest.trees.raw().size() + self.forest.impostors.raw().size())
                as f64
                / self.forest.trees.len().max(1) as f64,
        });
        Ok(self.trees.meshes.count(&census.draws))
    }
}

impl Settings {
    fn has_furniture(&self) -> bool {
        self.props.iter().count() + self.polycylinders.iter().count() > 0
    }

    /// What the variants and the shadow map's size depend on, besides the grammars.
    pub fn stock_recipe(&self) -> impl PartialEq {
        (
            self.species.clone(),
            self.plant.clone(),
            self.growth.mode == GrowthMode::Generation,
            self.has_furniture(),
        )
    }
}
