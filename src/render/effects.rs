//! The slot `post`: a chain of kernels over the HDR frame.

use super::HDR_FORMAT;
use crate::Result;
use crate::gpu::linear_sampler;
use crate::gpu::{Gpu, Inputs, Kernel, Raster, Recorder, Slot, Texture, shared_struct};

pub const POST: Slot = Slot {
    name: "post",
    key: "kernels.post",
    summary: "works on the finished frame, in linear light and with its depth",
    default: "bloom",
    is_chain: true,
    sizes: &["height", "lanes", "pixels", "width"],
    ..Slot::PLAIN
};

shared_struct! {
    /// The twin of `post/contract.wgsl`.
    pub struct Picture {
        pub size: [u32; 2],
        pub seconds: f32,
        pub focal: f32,
        pub near: f32,
        pub _padding: f32,
    }
}

/// What a chain works in, for one size of frame.
pub struct EffectTargets {
    /// Each kernel reads one and writes the other.
    pub colours: [Texture; 2],
    /// With anti-aliasing, the depth of each pixel's first sample.
    pub depth: Option<Texture>,
    sampler: wgpu::Sampler,
}

impl EffectTargets {
    pub fn new(gpu: &Gpu, size @ [width, height]: [u32; 2], samples: u32) -> Result<Self> {
        let colour = || Texture::storage(gpu, "post effects", [width, height, 1], HDR_FORMAT);
        let depth = || Texture::target(gpu, "post depth", size, Raster::DEPTH_FORMAT, 1);
        Ok(Self {
            colours: [colour()?, colour()?],
            depth: (samples > 1).then(depth).transpose()?,
            sampler: linear_sampler(gpu, None),
        })
    }

    /// Runs the chain, and returns what its last kernel writes.
    pub fn record<'a>(
        &'a self,
        recorder: &mut Recorder<'_>,
        chain: &[Kernel],
        picture: &Picture,
        [mut source, depth]: [&'a Texture; 2],
    ) -> Result<&'a Texture> {
        let [width, height] = picture.size.map(|side| side as usize);
        for (kernel, target) in chain.iter().zip(self.colours.iter().cycle()) {
            let inputs = Inputs::new()
                .uniform("picture", picture)
                .texture("ln_source", source)
                .texture("ln_depth", depth)
                .texture("ln_target", target)
                .sampler("ln_sampler", &self.sampler)
                .size("width", width)
                .size("height", height)
                .size("pixels", width * height)
                .size("lanes", recorder.gpu().lanes());
            recorder.run(kernel, &inputs)?;
            source = target;
        }
        Ok(source)
    }
}

#[test]
fn the_uniform_matches_its_wgsl_twin() {
    crate::gpu::tests::assert_layout::<Picture>("post/contract");
}
