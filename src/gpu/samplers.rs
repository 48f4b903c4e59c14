//! The few samplers that are needed.

use super::Gpu;

/// A bilinear sampler, which compares depth if it is given a function.
pub fn linear_sampler(gpu: &Gpu, compare: Option<wgpu::CompareFunction>) -> wgpu::Sampler {
    gpu.device().create_sampler(&wgpu::SamplerDescriptor {
        label: Some("linear"),
        mag_filter: wgpu::FilterMode::Linear,
        min_filter: wgpu::FilterMode::Linear,
        compare,
        ..Default::default()
    })
}

/// One for a texture that repeats. It also blends between levels, if it `has_levels`.
pub fn tiling_sampler(gpu: &Gpu, has_levels: bool) -> wgpu::Sampler {
    let repeat = wgpu::AddressMode::Repeat;
    gpu.device().create_sampler(&wgpu::SamplerDescriptor {
        label: Some("tiling"),
        address_mode_u: repeat,
        address_mode_v: repeat,
        address_mode_w: repeat,
        mag_filter: wgpu::FilterMode::Linear,
        min_filter: wgpu::FilterMode::Linear,
        mipmap_filter: if has_levels {
            wgpu::MipmapFilterMode::Linear
        } else {
            wgpu::MipmapFilterMode::Nearest
        },
        ..Default::default()
    })
}
