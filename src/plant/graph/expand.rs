//! The slot `expand`: from a graph to lists of instances and their indirect draws.

use glam::{DVec3, Vec3};

use super::PlantGraph;
use super::measure::MeasureKernel;
use super::wide::WideVector;
use crate::Result;
use crate::commands::{CAPPED, LEVELS_PER_OCTAVE};
use crate::gpu::{Buffer, Counted, Gpu, Inputs, Kernel, Recorder, Slot, View};
use crate::plant::{DrawLists, ModelTransform};

pub const EXPAND: Slot = Slot {
    name: "expand",
    key: "kernels.expand",
    summary: "takes a plant that is a graph apart, as far as a view can see, and writes the indirect draws",
    default: "queues",
    sizes: &["seeds", "levels", "parts", "queued", "lanes", "lists"],
    ..Slot::PLAIN
};

/// A `Part` of `shared/graph.wgsl`.
type Part = [[u32; 4]; 4];

const MOST_SEEDS: usize = 1 << 16;
/// Three queues of this many parts fit a binding.
const MOST_PARTS: f32 = 690_000.0;
/// The parts that are worth holding for each pixel, at full detail.
const PARTS_A_PIXEL: f32 = 1.0;
/// The pieces from which the foliage is estimated.
const FOLIAGE_SAMPLES: usize = 1 << 15;

pub(super) mod uniform {
    use super::{Vec3, WideVector};
    use crate::gpu::shared_struct;
    use crate::plant::Age;

    shared_struct! {
        pub struct Graph {
            pub scale: f32,
            pub reach: f32,
            pub radius: f32,
            pub exponent: f32,
            pub least_end: f32,
            pub tip_share: f32,
            pub leaf_width: f32,
            pub root: u32,
            pub age: Age,
            pub parts: u32,
            pub _padding: [u32; 3],
        }
    }

    shared_struct! {
        pub struct Root {
            pub position: WideVector,
            pub near: f32,
            pub _padding: [u32; 3],
        }
    }

    shared_struct! {
        pub struct Plant {
            pub root: Vec3,
            pub pieces: f32,
        }
    }
}

/// What positions are measured from and multiplied by, so that an `f32` holds what is near the eye at any zoom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lens {
    /// In the frame where the plant is one unit across.
    pub anchor: DVec3,
    pub power: f64,
}

impl Lens {
    pub const NONE: Self = Self {
        anchor: DVec3::ZERO,
        power: 1.0,
    };

    /// For an eye and a near plane in that frame.
    pub fn at(eye: DVec3, near: f64) -> Self {
        /// The shaders take distances of a millionth for none.
        const LEAST_NEAR: f64 = 1e-3;
        Self {
            anchor: eye,
            power: (LEAST_NEAR / near).log2().ceil().exp2().max(1.0),
        }
    }
}

/// All that it takes to draw any number of graphs.
pub struct GraphKernels {
    pub measure: MeasureKernel,
    foliage: Kernel,
    seed: Kernel,
    expand: Kernel,
    /// Their count, which takes the room of a part, and then the parts.
    seeds: Buffer<Part>,
    dispatches: Buffer<Counted>,
}

impl GraphKernels {
    pub fn new(gpu: &Gpu, variant_or_file: &str) -> Result<Self> {
        Ok(Self {
            measure: MeasureKernel::new(gpu)?,
            foliage: Kernel::builtin(gpu, "graph/foliage")?,
            seed: Kernel::builtin(gpu, "graph/seed")?,
            expand: EXPAND.load(gpu, variant_or_file)?,
            seeds: Buffer::new(gpu, "seeds", MOST_SEEDS + 1)?,
            dispatches: Buffer::with_usage(
                gpu,
                "graph dispatches",
                2,
                wgpu::BufferUsages::INDIRECT,
            )?,
        })
    }

    /// Adds a measured graph to a canopy's grid.
    pub fn record_foliage(
        &self,
        recorder: &mut Recorder<'_>,
        graph: &PlantGraph,
        model_transform: &ModelTransform,
        grid: &Buffer<u32>,
    ) -> Result<()> {
        let values = graph.uniform(model_transform, Lens::NONE);
        let plant = uniform::Plant {
            root: model_transform.to_world(Vec3::ZERO),
            pieces: graph.records.pieces.min(f32::MAX.into()) as f32,
        };
        let inputs = graph
            .inputs(Inputs::new(), &values)
            .uniform("plant", &plant)
            .buffer("foliage", grid);
        recorder.run(&self.foliage, &inputs.size("samples", FOLIAGE_SAMPLES))
    }

    /// How many parts it is worth holding at once for a view.
    pub fn parts_for(view: &View) -> u32 {
        (view.pixels.element_product() * view.detail * PARTS_A_PIXEL)
            .clamp(MOST_SEEDS as f32, MOST_PARTS) as u32
    }

    /// Fills the lists for a view that looks through a lens, holding at most so many parts at once.
    pub fn record(
        &self,
        recorder: &mut Recorder<'_>,
        (graph, model_transform): (&PlantGraph, &ModelTransform),
        lists: &DrawLists,
        (view, lens): (&View, Lens),
        parts: u32,
    ) -> Result<()> {
        let values = uniform::Graph {
            parts,
            ..graph.uniform(model_transform, lens)
        };
        let levels = graph.records.waves.len() - 1;
        let eye =
            model_transform.origin.as_dvec3() + lens.anchor / f64::from(model_transform.scale);
        let root = uniform::Root {
            position: (-eye / graph.unit()).into(),
            near: if view.is_parallel() {
                1e30
            } else {
                view.planes[4].w.abs()
            },
            _padding: [0; 3],
        };
        let inputs = (graph.inputs(lists.clear(recorder, view), &values))
            .uniform("root", &root)
            .buffer("wide_edges", &graph.wide_edges)
            .buffer("ln_seeds", &self.seeds)
            .buffer("ln_dispatches", &self.dispatches)
            .size("lanes", recorder.gpu().lanes())
            .size("levels", levels)
            .size("parts", parts as usize)
            .counted_size("seeds", MOST_SEEDS, &self.dispatches, 0)
            .counted_size("queued", parts as usize, &self.dispatches, 1);
        recorder.run(&self.seed, &inputs)?;
        recorder.run(&self.expand, &inputs)
    }
}

impl PlantGraph {
    fn uniform(&self, model_transform: &ModelTransform, lens: Lens) -> uniform::Graph {
        let scale = f64::from(model_transform.scale) * lens.power;
        let share = |levels: f32| (levels * model_transform.thinning).exp2();
        uniform::Graph {
            scale: (scale * self.unit()) as f32,
            reach: (scale * f64::from(self.form.span())) as f32,
            radius: model_transform.radius * lens.power as f32,
            exponent: -model_transform.thinning
                * LEVELS_PER_OCTAVE
                * self.form.summary.branch_radii.widths.exponent(),
            least_end: share(CAPPED.into()),
            tip_share: share(model_transform.tip_levels),
            leaf_width: model_transform.leaf_width,
            root: self.root(),
            age: model_transform.age,
            parts: 0,
            _padding: [0; 3],
        }
    }

    /// With what `shared/graph.wgsl` declares.
    fn inputs<'a>(&'a self, inputs: Inputs<'a>, values: &'a uniform::Graph) -> Inputs<'a> {
        inputs
            .uniform("ln_graph", values)
            .buffer("ln_nodes", &self.nodes)
            .buffer("ln_edges", &self.edges)
    }
}
