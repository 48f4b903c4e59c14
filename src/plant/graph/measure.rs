//! Working up a graph on the GPU, and the bounds that come back.

use glam::{DVec3, Vec4};

use super::PlantGraph;
use super::wide::WideVector;
use crate::Result;
use crate::gpu::{Buffer, Gpu, Inputs, Kernel, Recorder, shared_struct};
use crate::plant::measure::Moments;
use crate::plant::{Bounds, PendingBounds};

/// `DIRECTIONS` of the kernel.
const DIRECTIONS: usize = 128;

shared_struct! {
    pub(super) struct Scale {
        factor: f32,
        root: u32,
    }
}

shared_struct! {
    pub(super) struct Survey {
        outline: [Vec4; DIRECTIONS],
        dive: WideVector,
    }
}

pub struct MeasureKernel {
    pub(super) kernel: Kernel,
    survey: Buffer<Survey>,
}

impl MeasureKernel {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            kernel: Kernel::builtin(gpu, "graph/measure")?,
            survey: Buffer::new(gpu, "survey", 1)?,
        })
    }

    /// Finds each edge's frame, and nothing else.
    pub fn record_frames(&self, recorder: &mut Recorder<'_>, graph: &PlantGraph) -> Result<()> {
        self.record(recorder, graph, false)
    }

    fn record(
        &self,
        recorder: &mut Recorder<'_>,
        graph: &PlantGraph,
        is_outlined: bool,
    ) -> Result<()> {
        let values = graph.form.shape.uniform(1);
        let scale = Scale {
            factor: graph.unit().recip() as f32,
            root: graph.root(),
        };
        let inputs = Inputs::new()
            .uniform("values", &values)
            .uniform("scale", &scale)
            .buffer("words", &graph.words)
            .buffer("node_sources", &graph.node_sources)
            .buffer("edge_sources", &graph.edge_sources)
            .buffer("nodes", &graph.nodes)
            .buffer("edges", &graph.edges)
            .buffer("wide_edges", &graph.wide_edges)
            .buffer("survey", &self.survey)
            .size("all_nodes", graph.nodes.len())
            .size("outlined", is_outlined.into())
            .size("waves", graph.records.waves.len())
            .size_per_round("nodes", &graph.records.waves);
        recorder.run(&self.kernel, &inputs)
    }

    /// Finds the frames and each node's outline, and the bounds come back.
    pub fn record_bounds(
        &self,
        recorder: &mut Recorder<'_>,
        graph: &PlantGraph,
    ) -> Result<PendingBounds> {
        self.record(recorder, graph, true)?;
        let unit = graph.unit();
        Ok(PendingBounds::new(
            recorder.read_later(&self.survey)?,
            move |Survey { outline, dive }| {
                let farthest = outline.iter().fold(1e-30, |most, point| {
                    point.truncate().abs().max_element().max(most)
                });
                let moments = Moments::of(outline.map(|point| point.truncate() / farthest));
                Ok(Bounds {
                    dive: Some(DVec3::from(dive) * unit),
                    ..moments.bounds(farthest * unit as f32)?
                })
            },
        ))
    }
}
