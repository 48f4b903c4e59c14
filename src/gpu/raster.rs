//! Render pipelines, bound by name like kernels.

use std::sync::OnceLock;

use super::layout::Layout;
use super::wgsl::Module;
use super::{Gpu, shared_struct};
use crate::Result;

shared_struct! {
    /// The arguments of an indexed indirect draw.
    pub struct DrawIndexed {
        pub index_count: u32,
        pub instance_count: u32,
        pub first_index: u32,
        pub base_vertex: i32,
        pub first_instance: u32,
    }
}

/// How a pipeline uses the depth buffer. Depth is reversed: greater is nearer.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    Write,
    /// Draws only where nothing nearer has been drawn.
    Test,
}

#[derive(Clone)]
pub struct RasterOptions<'a> {
    /// The entry points. The vertex one takes a struct from each vertex buffer: the mesh's vertex
    /// first, then the instance.
    pub vertex: &'a str,
    pub fragment: Option<&'a str>,
    pub topology: wgpu::PrimitiveTopology,
    pub cull: Option<wgpu::Face>,
    pub colour: Option<wgpu::ColorTargetState>,
    pub depth: Depth,
    pub samples: u32,
    /// The fragment's alpha is the share of a pixel's samples that it covers, and is not stored.
    pub alpha_covers: bool,
}

pub struct Raster {
    pub(super) pipeline: wgpu::RenderPipeline,
    pub(super) layout: Layout,
}

impl Raster {
    pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

    pub fn new(gpu: &Gpu, module: &Module, options: RasterOptions<'_>) -> Result<Self> {
        let entries: Vec<&str> = [options.vertex]
            .into_iter()
            .chain(options.fragment)
            .collect();
        let label = entries.join("+");
        let bindings = module.bindings(&entries)?;
        let inputs = module.vertex_inputs(options.vertex)?;
        let modes = [wgpu::VertexStepMode::Vertex, wgpu::VertexStepMode::Instance];
        let buffers = inputs.iter().zip(modes).map(|(attributes, step_mode)| {
            Some(wgpu::VertexBufferLayout {
                array_stride: attributes.iter().map(|a| a.format.size()).sum(),
                step_mode,
                attributes,
            })
        });
        let shader = module.compile(gpu)?;
        let mut colour = options.colour;
        if let Some(colour) = colour.as_mut().filter(|_| options.alpha_covers) {
            colour.write_mask = wgpu::ColorWrites::COLOR;
        }
        let targets: Vec<_> = colour.into_iter().map(Some).collect();
        module.attempt(gpu, |device| {
            let layout = Layout::new(device, &label, &bindings);
            let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(&label),
                layout: Some(&layout.pipeline),
                vertex: wgpu::VertexState {
                    module: &shader,
                    entry_point: Some(options.vertex),
                    compilation_options: Default::default(),
                    buffers: &buffers.collect::<Vec<_>>(),
                },
                primitive: wgpu::PrimitiveState {
                    topology: options.topology,
                    cull_mode: options.cull,
                    ..Default::default()
                },
                depth_stencil: Some(wgpu::DepthStencilState {
                    format: Self::DEPTH_FORMAT,
                    depth_write_enabled: Some(options.depth == Depth::Write),
                    depth_compare: Some(wgpu::CompareFunction::GreaterEqual),
                    stencil: Default::default(),
                    bias: Default::default(),
                }),
                multisample: wgpu::MultisampleState {
                    count: options.samples,
                    alpha_to_coverage_enabled: options.alpha_covers && options.samples > 1,
                    ..Default::default()
                },
                fragment: options.fragment.map(|entry| wgpu::FragmentState {
                    module: &shader,
                    entry_point: Some(entry),
                    compilation_options: Default::default(),
                    targets: &targets,
                }),
                multiview_mask: None,
                cache: None,
            });
            Self { pipeline, layout }
        })
    }
}

/// A pipeline that is compiled when it is first needed.
pub struct LazyRaster {
    gpu: Gpu,
    module: Module,
    options: RasterOptions<'static>,
    compiled: OnceLock<Raster>,
}

impl LazyRaster {
    pub fn new(gpu: &Gpu, module: &Module, options: RasterOptions<'static>) -> Self {
        Self {
            gpu: gpu.clone(),
            module: module.clone(),
            options,
            compiled: OnceLock::new(),
        }
    }

    pub fn get(&self) -> Result<&Raster> {
        match self.compiled.get() {
            Some(compiled) => Ok(compiled),
            None => Raster::new(&self.gpu, &self.module, self.options.clone())
                .map(|new| self.compiled.get_or_init(|| new)),
        }
    }
}
