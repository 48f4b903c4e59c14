//! The passes of `shaders/post.wgsl`, each of which fills its target.

use wgpu::{BlendState, CompareFunction, LoadOp};

use crate::Result;
use crate::gpu::{Attachments, Inputs, Pipelines, RasterOptions, Recorder};

/// A draw of one triangle over a whole target.
pub struct Fill<'a> {
    pub vertex: &'static str,
    pub fragment: &'static str,
    pub attachments: Attachments<'a>,
    pub blend: Option<BlendState>,
    pub compare: CompareFunction,
    pub constants: Vec<(&'static str, u32)>,
}

impl<'a> Fill<'a> {
    pub fn colour(
        fragment: &'static str,
        view: &'a wgpu::TextureView,
        blend: Option<BlendState>,
    ) -> Self {
        let load = blend.map_or(LoadOp::Clear(wgpu::Color::TRANSPARENT), |_| LoadOp::Load);
        let attachments = Attachments {
            colour: Some((view, load)),
            ..Default::default()
        };
        Self {
            vertex: "corner",
            fragment,
            attachments,
            blend,
            compare: CompareFunction::Always,
            constants: Vec::new(),
        }
    }

    pub fn record(
        self,
        recorder: &mut Recorder<'_>,
        pipelines: &Pipelines,
        inputs: &Inputs<'_>,
    ) -> Result<()> {
        let colour = self.attachments.colour.map(|(view, _)| view.texture());
        let depth = self.attachments.depth.map(|(view, _)| view.texture());
        let options = RasterOptions {
            vertex: self.vertex,
            fragment: Some(self.fragment),
            topology: wgpu::PrimitiveTopology::TriangleList,
            cull: None,
            colours: Vec::from_iter(colour.map(|colour| wgpu::ColorTargetState {
                blend: self.blend,
                ..colour.format().into()
            })),
            depth: depth.map(|depth| (depth.format(), self.compare, true)),
            samples: colour.or(depth).map_or(1, wgpu::Texture::sample_count),
            alpha_covers: false,
            constants: self.constants,
        };
        let pipeline = pipelines.get(recorder.gpu(), ("post", None), options)?;
        recorder.raster(self.fragment, &self.attachments, |pass| {
            pass.use_pipeline(&pipeline, inputs)
                .map(|()| pass.fill(self.fragment))
        })
    }
}
