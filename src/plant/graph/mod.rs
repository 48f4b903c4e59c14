//! A plant whose commands are a graph, on the GPU. It has no word and no frames, so its cost goes by the pixels.
//!
//! | when | kernel | makes |
//! |---|---|---|
//! | the graph or an angle changes | `graph/measure` | each node's frames and outline, and from the root's the bounds |
//! | then | `graph/foliage` | how much each cell of the canopy blocks |
//! | for each view of each frame | `graph/seed`, then the slot `expand` | instances and indirect draws |
//! | a program asks for every segment | `graph/unroll` | those |

mod expand;
mod measure;
#[cfg(test)]
mod tests;
mod unroll;
mod wide;

pub(crate) use expand::{EXPAND, GraphKernels, Lens};
pub use unroll::GraphTurtle;

use super::{CommandBytes, Form, PlantSettings};
use crate::commands::{Edge, Graph, Node, Packing, Records};
use crate::gpu::{Buffer, Gpu};
use crate::grammar::{Expansions, Turtle};
use crate::{Derivation, Grammar, Result};

/// `ln_MeasuredNode` and `ln_MeasuredEdge` of `shared/records.wgsl`, and `WideFrame`, which only kernels read.
type MeasuredNode = [[u32; 4]; 9];
type MeasuredEdge = [[u32; 4]; 4];
type WideFrame = [[u32; 4]; 9];

/// A deterministic context-free grammar in GPU memory, for a [`GraphTurtle`] to evaluate. It takes kilobytes at any
/// depth, as no word is made.
///
/// ```
/// use linden::{Derivation, Gpu, GpuOptions, Grammar, GraphTurtle, PlantGraph};
///
/// let gpu = Gpu::new(&GpuOptions::default())?;
/// let koch = Grammar::parse("koch", "angle: 60\naxiom: F\nF -> F+F--F+F")?;
/// let deep = PlantGraph::new(&gpu, &koch, &Derivation::default().generations(20))?;
/// assert_eq!(deep.segment_count(), 1 << 40);
///
/// let mut curve = PlantGraph::new(&gpu, &koch, &Derivation::default().generations(3))?;
/// GraphTurtle::new(&gpu)?.evaluate(&mut curve)?;
/// let [_, [_, y, _]] = curve.segments()?[63];
/// assert!((y - 27.0).abs() < 1e-4);
/// # Ok::<(), linden::Error>(())
/// ```
pub struct PlantGraph {
    gpu: Gpu,
    pub(crate) form: Form,
    records: Records,
    middle_length: f64,
    /// What is uploaded.
    node_sources: Buffer<Node>,
    edge_sources: Buffer<Edge>,
    words: Buffer<u32>,
    /// What `graph/measure` makes of that.
    nodes: Buffer<MeasuredNode>,
    edges: Buffer<MeasuredEdge>,
    wide_edges: Buffer<WideFrame>,
    /// The most segments that may be written out, and those once they are.
    most_segments: u64,
    unrolled: Option<unroll::Unrolled>,
}

impl PlantGraph {
    /// Finds the grammar's distinct expansions and uploads them. It fails, and says why, for a grammar that has chance,
    /// contexts, tropism, polygons or meshes, or rules whose brackets do not balance.
    pub fn new(gpu: &Gpu, grammar: &Grammar, derivation: &Derivation) -> Result<Self> {
        let refusal = |why: &str| {
            grammar
                .source()
                .whole_error(format!("it cannot be a graph, because {why}"))
        };
        let expansions = Expansions::new(grammar, derivation, grammar.generations_in(derivation)?)
            .map_err(refusal)?;
        let graph = Graph::new(&expansions, Packing::default()).map_err(refusal)?;
        Ok(Self {
            most_segments: derivation.symbol_limit(),
            ..Self::upload(gpu, graph, &expansions.turtle)?
        })
    }

    pub(crate) fn upload(
        gpu: &Gpu,
        Graph {
            summary,
            records,
            middle_length,
            ..
        }: Graph,
        turtle: &Turtle,
    ) -> Result<Self> {
        Ok(Self {
            gpu: gpu.clone(),
            form: Form::new(summary, turtle)?,
            node_sources: Buffer::from_slice(gpu, "node sources", &records.nodes)?,
            edge_sources: Buffer::from_slice(gpu, "edge sources", &records.edges)?,
            words: Buffer::from_slice(gpu, "arguments", &records.words)?,
            nodes: Buffer::new(gpu, "nodes", records.nodes.len())?,
            edges: Buffer::new(gpu, "edges", records.edges.len())?,
            wide_edges: Buffer::new(gpu, "wide edges", records.edges.len())?,
            most_segments: Derivation::DEFAULT_MAX_SYMBOLS,
            unrolled: None,
            records,
            middle_length,
        })
    }

    /// The number of segments that the word would draw, or the largest number that it can hold.
    pub fn segment_count(&self) -> u128 {
        self.form.summary.segments
    }

    /// All that was uploaded to describe it.
    pub fn command_bytes(&self) -> u64 {
        CommandBytes::of_graph(&self.records).total()
    }

    /// Takes the angles, step and leaf size from `settings`.
    pub(crate) fn reshape(&mut self, settings: &PlantSettings) -> Result<()> {
        self.form.reshape(settings).map(drop)
    }

    fn root(&self) -> u32 {
        self.records.nodes.len() as u32 - 1
    }

    /// The grammar's units in one of the graph's. It is a power of two between a segment and the whole plant, so that
    /// the squares of both fit an `f32`.
    fn unit(&self) -> f64 {
        let middle = self.middle_length * f64::from(self.form.stretch());
        if middle.is_normal() {
            middle.log2().round().exp2()
        } else {
            1.0
        }
    }
}

impl std::fmt::Debug for PlantGraph {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("PlantGraph");
        fields
            .field("segments", &self.segment_count())
            .finish_non_exhaustive()
    }
}
