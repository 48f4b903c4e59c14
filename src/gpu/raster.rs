//! Render pipelines, bound by name like kernels.

use std::hash::Hash;
use std::sync::{Arc, Mutex, Weak};

use rustc_hash::FxHashMap;

use super::layout::Layout;
use super::wgsl::Module;
use super::{Gpu, shared_struct};
use crate::Result;
use crate::platform::tasks::lock;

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

/// A pipeline's entry points and its fixed state.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct RasterOptions {
    /// The vertex one takes a struct from each vertex buffer: the mesh's vertex first, then the instance.
    pub vertex: &'static str,
    pub fragment: Option<&'static str>,
    pub topology: wgpu::PrimitiveTopology,
    pub cull: Option<wgpu::Face>,
    pub colours: Vec<wgpu::ColorTargetState>,
    /// The depth target's format, the test, and whether it is written.
    pub depth: Option<(wgpu::TextureFormat, wgpu::CompareFunction, bool)>,
    pub samples: u32,
    /// The fragment's alpha is the share of a pixel's samples that it covers.
    pub alpha_covers: bool,
    /// Values for overrides. Those that the file does not declare are left out.
    pub constants: Vec<(&'static str, u32)>,
}

pub struct Raster {
    pub(super) pipeline: wgpu::RenderPipeline,
    pub(super) layout: Layout,
}

impl Raster {
    pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

    fn new(gpu: &Gpu, module: &Module, options: &RasterOptions) -> Result<Self> {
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
        let targets: Vec<_> = options.colours.iter().cloned().map(Some).collect();
        let values: Vec<(String, f64)> = (options.constants.iter())
            .map(|&(name, value)| (name.to_owned(), value.into()))
            .collect();
        let shaders = entries
            .iter()
            .map(|entry| module.compile(gpu, entry, &bindings, &values));
        let shaders = shaders.collect::<Result<Vec<_>>>()?;
        let constants: Vec<(&str, f64)> = values
            .iter()
            .map(|(name, value)| (&**name, *value))
            .collect();
        let compilation = || wgpu::PipelineCompilationOptions {
            constants: &constants,
            ..Default::default()
        };
        module.attempt(gpu, |device| {
            let layout = Layout::new(device, &label, &bindings);
            let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(&label),
                layout: Some(&layout.pipeline),
                vertex: wgpu::VertexState {
                    module: &shaders[0],
                    entry_point: Some(options.vertex),
                    compilation_options: compilation(),
                    buffers: &buffers.collect::<Vec<_>>(),
                },
                primitive: wgpu::PrimitiveState {
                    topology: options.topology,
                    cull_mode: options.cull,
                    ..Default::default()
                },
                depth_stencil: options.depth.map(|(format, compare, writes)| {
                    wgpu::DepthStencilState {
                        format,
                        depth_write_enabled: Some(writes),
                        depth_compare: Some(compare),
                        stencil: Default::default(),
                        bias: Default::default(),
                    }
                }),
                multisample: wgpu::MultisampleState {
                    count: options.samples,
                    alpha_to_coverage_enabled: options.alpha_covers && options.samples > 1,
                    ..Default::default()
                },
                fragment: options.fragment.map(|entry| wgpu::FragmentState {
                    module: &shaders[1],
                    entry_point: Some(entry),
                    compilation_options: compilation(),
                    targets: &targets,
                }),
                multiview_mask: None,
                cache: None,
            });
            Self { pipeline, layout }
        })
    }
}

/// A built-in WGSL file, and what fills the one `SLOT/*` that it may import.
pub type ShaderFile = (&'static str, Option<(&'static str, Arc<str>)>);

type Key = (ShaderFile, RasterOptions);

/// The raster pipelines that a scene has asked for. Each is compiled when it is first needed. Cloning shares them.
#[derive(Clone, Default)]
pub struct Pipelines {
    own: Arc<Mutex<FxHashMap<Key, Arc<Raster>>>>,
    common: Arc<Common>,
}

/// What scenes that follow one another share.
#[derive(Default)]
struct Common {
    modules: Mutex<FxHashMap<ShaderFile, Module>>,
    pipelines: Mutex<FxHashMap<Key, Weak<Raster>>>,
}

/// What a map has for a key, or else what `make` gives. No other thread has to wait while that runs.
fn remembered<K: Eq + Hash, V: Clone>(
    map: &Mutex<FxHashMap<K, V>>,
    key: K,
    make: impl FnOnce(&K) -> Result<V>,
) -> Result<V> {
    if let Some(known) = lock(map).get(&key) {
        return Ok(known.clone());
    }
    let made = make(&key)?;
    Ok(lock(map).entry(key).or_insert(made).clone())
}

impl Pipelines {
    /// For the next scene, which can take any of these while they last. Those that it does not take go with this one.
    pub fn successor(&self) -> Self {
        lock(&self.common.pipelines).retain(|_, pipeline| pipeline.strong_count() > 0);
        Self {
            own: Arc::default(),
            common: self.common.clone(),
        }
    }

    pub fn get(
        &self,
        gpu: &Gpu,
        file: ShaderFile,
        mut options: RasterOptions,
    ) -> Result<Arc<Raster>> {
        let module = remembered(&self.common.modules, file.clone(), |(name, fill)| {
            let fill = fill.as_ref().map(|(slot, choice)| (*slot, &**choice));
            gpu.library().hosting(name, fill.as_slice())
        })?;
        options
            .constants
            .retain(|(name, _)| module.has_override(name));
        remembered(&self.own, (file, options), |key| {
            let common = &self.common.pipelines;
            if let Some(kept) = lock(common).get(key).and_then(Weak::upgrade) {
                return Ok(kept);
            }
            let made = Arc::new(Raster::new(gpu, &module, &key.1)?);
            lock(common).insert(key.clone(), Arc::downgrade(&made));
            Ok(made)
        })
    }
}

#[test]
fn a_successor_shares_the_pipelines_that_it_asks_for_and_keeps_no_others() {
    let get = |pipelines: &Pipelines, fragment| {
        let options = RasterOptions {
            vertex: "corner",
            fragment: Some(fragment),
            topology: wgpu::PrimitiveTopology::TriangleList,
            cull: None,
            colours: vec![wgpu::TextureFormat::Rgba16Float.into()],
            depth: None,
            samples: 1,
            alpha_covers: false,
            constants: Vec::new(),
        };
        Arc::downgrade(
            &pipelines
                .get(super::tests::gpu(), ("post", None), options)
                .unwrap(),
        )
    };
    let first = Pipelines::default();
    let [shared, unused] = ["bloom_blur", "meter"].map(|fragment| get(&first, fragment));
    let next = first.successor();
    assert!(get(&next, "bloom_blur").ptr_eq(&shared));
    drop(first);
    assert_eq!([shared.strong_count(), unused.strong_count()], [1, 0]);
}
