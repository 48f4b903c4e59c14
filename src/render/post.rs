//! From the HDR target to the caller's: bloom, the tone map, the debug views, and depth.

use glam::Vec2;
use wgpu::{BlendComponent, BlendFactor, BlendState, CompareFunction, LoadOp};

use super::fill::Fill;
use super::{
    Budget, Camera, DepthRange, EffectTargets, Frame, HDR_FORMAT, HdrTarget, Picture, Show,
};
use crate::Result;
use crate::gpu::linear_sampler;
use crate::gpu::{Attachments, Gpu, Inputs, Kernel, Pipelines, Recorder, Texture};
use crate::settings::{Field, Fields};

/// Bloom's levels halve until one is this many pixels high, so that it reaches as far at any size.
const SMALLEST_LEVEL: u32 = 16;
/// The texels along the picture that a frame's brightness is metered in, as in `shaders/post.wgsl`.
const METER_SIDE: u32 = 16;

#[derive(Clone, Debug, PartialEq)]
pub struct PostSettings {
    pub exposure: f64,
    pub adaptation: f64,
    pub bloom: f64,
}

impl Default for PostSettings {
    fn default() -> Self {
        Self {
            exposure: 0.0,
            adaptation: 0.0,
            bloom: 0.3,
        }
    }
}

impl Fields for PostSettings {
    #[rustfmt::skip]
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::number("post.exposure", &mut self.exposure, -10.0..=10.0, "in stops: 1 doubles the light before the tone map"),
            Field::number("post.adaptation", &mut self.adaptation, 0.0..=10.0, "the most stops by which the exposure follows a dim or a glaring picture"),
            Field::number("post.bloom", &mut self.bloom, 0.0..=4.0, "the share of very bright light that spreads around it"),
        ]
    }
}

mod uniform {
    crate::gpu::shared_struct! {
        #[derive(Default)]
        pub struct Post {
            pub exposure: f32,
            pub bloom: f32,
            pub depth: super::Vec2,
            pub near: f32,
            pub white: f32,
            pub black: f32,
            pub adaptation: f32,
        }
    }
}

/// The HDR target, and what it takes to finish it.
pub struct Post {
    pub target: HdrTarget,
    effects: Option<EffectTargets>,
    bloom: Vec<Texture>,
    meter: Texture,
    sampler: wgpu::Sampler,
}

impl Post {
    pub fn new(gpu: &Gpu, size: [u32; 2], budget: &Budget, has_effects: bool) -> Result<Self> {
        let target = HdrTarget::new(gpu, size, budget.samples, has_effects)?;
        let halved = |size: &[u32; 2]| {
            (size[1] >= 2 * SMALLEST_LEVEL).then(|| size.map(|side| side.div_ceil(2)))
        };
        let sizes = std::iter::successors(
            Some(size.map(|side| side.div_ceil(budget.bloom_divisor))),
            halved,
        );
        let bloom = sizes.map(|size| Texture::target(gpu, "bloom", size, HDR_FORMAT, 1));
        Ok(Self {
            target,
            effects: has_effects
                .then(|| EffectTargets::new(gpu, size, budget.samples))
                .transpose()?,
            bloom: bloom.collect::<Result<_>>()?,
            meter: Texture::target(gpu, "meter", [METER_SIDE; 2], HDR_FORMAT, 1)?,
            sampler: linear_sampler(gpu, None),
        })
    }

    /// Starts our depth from the caller's, if the frame is drawn over that.
    pub fn import_depth(
        &self,
        recorder: &mut Recorder<'_>,
        pipelines: &Pipelines,
        frame: &Frame<'_>,
        camera: &Camera,
    ) -> Result<()> {
        let Some(theirs) = frame.earlier_depth() else {
            return Ok(());
        };
        let [scale, bias] = camera.depth_from_reversed().into();
        let (source, is_standard) = (
            first_view(theirs, wgpu::TextureAspect::DepthOnly),
            is_standard(camera),
        );
        let destination = (
            self.target.depth.view(),
            LoadOp::Clear(0.0),
            CompareFunction::Always,
        );
        copy_depth(
            recorder,
            pipelines,
            (&source, is_standard.into()),
            Vec2::new(1.0, -bias) / scale,
            destination,
        )
    }

    /// Runs the slot `post`, and returns the light that it leaves.
    pub fn apply(
        &self,
        recorder: &mut Recorder<'_>,
        pipelines: &Pipelines,
        chain: &[Kernel],
        picture: &Picture,
    ) -> Result<&Texture> {
        let HdrTarget {
            radiance, depth, ..
        } = &self.target;
        let Some(effects) = self.effects.as_ref().filter(|_| !chain.is_empty()) else {
            return Ok(radiance);
        };
        if let Some(single) = &effects.depth {
            let destination = (single.view(), LoadOp::Clear(0.0), CompareFunction::Always);
            copy_depth(recorder, pipelines, (depth.view(), 0), Vec2::X, destination)?;
        }
        effects.record(
            recorder,
            chain,
            picture,
            [radiance, effects.depth.as_ref().unwrap_or(depth)],
        )
    }

    /// Writes the caller's targets. Edges are smoothed where there is fine detail and one sample a pixel. `distances`
    /// are those that are white and black in the view of depth.
    pub fn finish(
        &self,
        recorder: &mut Recorder<'_>,
        pipelines: &Pipelines,
        (frame, camera): (&Frame<'_>, &Camera),
        radiance: &Texture,
        (settings, has_fine_detail): (&PostSettings, bool),
        distances: [f32; 2],
    ) -> Result<()> {
        let post = uniform::Post {
            exposure: settings.exposure.exp2() as f32,
            bloom: settings.bloom as f32 / self.bloom.len() as f32,
            near: camera.near as f32,
            white: distances[0],
            black: distances[1],
            adaptation: settings.adaptation as f32,
            ..Default::default()
        };
        let inputs = Inputs::new()
            .uniform("post", &post)
            .texture("radiance", radiance)
            .texture("bloom", &self.bloom[0])
            .texture("metered", &self.meter)
            .texture("depth", &self.target.depth)
            .texture("depth_samples", &self.target.depth)
            .sampler("linear_sampler", &self.sampler);
        let is_picture = frame.has_post && frame.show == Show::Picture;
        let (blooms, adapts) = (
            is_picture && settings.bloom > 0.0,
            is_picture && settings.adaptation > 0.0,
        );
        if adapts {
            Fill::colour("meter", self.meter.view(), None).record(recorder, pipelines, &inputs)?;
        }
        if blooms {
            self.spread_bloom(recorder, pipelines, &inputs)?;
        }
        let fragment = match (frame.show, &self.target.samples) {
            (Show::Depth, None) => "show_depth",
            (Show::Depth, Some(_)) => "show_depth_samples",
            _ => "resolve",
        };
        let flags = [
            ("HAS_BLOOM", blooms),
            ("ADAPTS", adapts),
            (
                "SMOOTHS_EDGES",
                is_picture
                    && has_fine_detail
                    && self.target.samples.is_none()
                    && !frame.has_alpha(),
            ),
            ("TONE_MAPS", frame.has_post),
            ("HAS_ALPHA", frame.has_alpha()),
            ("IS_PREMULTIPLIED", frame.is_over),
            (
                "ENCODES_SRGB",
                frame.has_post && !frame.colour.format().is_srgb(),
            ),
        ];
        let constants = flags
            .map(|(name, is_set)| (name, is_set.into()))
            .into_iter()
            .chain([("SHOW", frame.show as u32)]);
        let (colour, blend) = (
            first_view(frame.colour, wgpu::TextureAspect::All),
            frame
                .is_over
                .then_some(BlendState::PREMULTIPLIED_ALPHA_BLENDING),
        );
        Fill {
            vertex: "exposed_corner",
            constants: constants.collect(),
            ..Fill::colour(fragment, &colour, blend)
        }
        .record(recorder, pipelines, &inputs)?;

        let Some(theirs) = frame
            .depth
            .map(|depth| first_view(depth, wgpu::TextureAspect::All))
        else {
            return Ok(());
        };
        let (far, nearer) = if is_standard(camera) {
            (1.0, CompareFunction::Less)
        } else {
            (0.0, CompareFunction::Greater)
        };
        let load = if frame.is_over {
            LoadOp::Load
        } else {
            LoadOp::Clear(far)
        };
        copy_depth(
            recorder,
            pipelines,
            (self.target.depth.view(), 0),
            camera.depth_from_reversed(),
            (&theirs, load, nearer),
        )
    }

    /// Leaves the sum of all the levels in the largest.
    fn spread_bloom(
        &self,
        recorder: &mut Recorder<'_>,
        pipelines: &Pipelines,
        inputs: &Inputs<'_>,
    ) -> Result<()> {
        let sum = BlendComponent {
            dst_factor: BlendFactor::One,
            ..BlendComponent::REPLACE
        };
        let added = Some(BlendState {
            color: sum,
            alpha: sum,
        });
        Fill::colour("bloom_threshold", self.bloom[0].view(), None)
            .record(recorder, pipelines, inputs)?;
        let down = self.bloom.windows(2).map(|pair| (&pair[0], &pair[1], None));
        let up = self
            .bloom
            .windows(2)
            .rev()
            .map(|pair| (&pair[1], &pair[0], added));
        down.chain(up).try_for_each(|(source, destination, blend)| {
            Fill::colour("bloom_blur", destination.view(), blend).record(
                recorder,
                pipelines,
                &inputs.clone().texture("bloom", source),
            )
        })
    }
}

fn is_standard(camera: &Camera) -> bool {
    matches!(camera.depth, DepthRange::Standard(_))
}

/// `source` comes with the value that it has where nothing is drawn, and `conversion` is a factor and an addend.
fn copy_depth(
    recorder: &mut Recorder<'_>,
    pipelines: &Pipelines,
    (source, far): (&wgpu::TextureView, u32),
    conversion: Vec2,
    (destination, load, compare): (&wgpu::TextureView, LoadOp<f32>, CompareFunction),
) -> Result<()> {
    let post = uniform::Post {
        depth: conversion,
        ..Default::default()
    };
    let depth = Some((
        destination,
        wgpu::Operations {
            load,
            store: wgpu::StoreOp::Store,
        },
    ));
    let fill = Fill {
        vertex: "corner",
        fragment: if source.texture().sample_count() > 1 {
            "copy_depth_samples"
        } else {
            "copy_depth"
        },
        attachments: Attachments {
            depth,
            ..Default::default()
        },
        blend: None,
        compare,
        constants: vec![("FAR_DEPTH", far)],
    };
    fill.record(
        recorder,
        pipelines,
        &Inputs::new()
            .uniform("post", &post)
            .view("depth", source)
            .view("depth_samples", source),
    )
}

/// The first level of the first layer.
pub fn first_view(texture: &wgpu::Texture, aspect: wgpu::TextureAspect) -> wgpu::TextureView {
    texture.create_view(&wgpu::TextureViewDescriptor {
        dimension: Some(wgpu::TextureViewDimension::D2),
        aspect,
        mip_level_count: Some(1),
        array_layer_count: Some(1),
        ..Default::default()
    })
}

#[test]
fn the_uniform_matches_its_wgsl_twin() {
    crate::gpu::tests::assert_layout::<uniform::Post>("post");
}
