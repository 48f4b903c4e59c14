//! Writing out every segment of a graph.

use glam::{Quat, Vec3};

use super::PlantGraph;
use super::measure::MeasureKernel;
use crate::gpu::{Buffer, Gpu, Inputs, Kernel, Recorder, shared_struct};
use crate::source::{Grouped, Rough};
use crate::{Error, PlantBuffer, Result};

/// The segments in one buffer.
const PAGE_SEGMENTS: u32 = 1 << 21;
/// The most segments in a node that has a table, and in all the tables.
const MOST_TABLED: u32 = 1 << 13;
const MOST_ENTRIES: u32 = 1 << 16;
/// `STRIDE` of the kernel, and the most segments that one invocation writes.
const STRIDE: u32 = 64;
const LONGEST_RUN: u32 = 128;

shared_struct! {
    pub(super) struct Job {
        root: u32,
        most_tabled: u32,
        first: u32,
        count: u32,
        run: u32,
        unit: f32,
    }
}

shared_struct! {
    pub(super) struct Stroke {
        pub rotation: [f32; 4],
        pub end: Vec3,
        pub length: f32,
    }
}

pub(super) struct Unrolled {
    most_tabled: u32,
    firsts: Buffer<u32>,
    tables: Buffer<Stroke>,
    pages: Vec<Buffer<Stroke>>,
}

impl Unrolled {
    fn new(graph: &PlantGraph) -> Result<Self> {
        let segments = graph.segment_count();
        if segments > graph.most_segments.into() {
            return Err(Error::Invalid(format!(
                "{} segments are too many to write out; the derivation's `max_symbols` is {}",
                Rough(segments),
                Grouped(graph.most_segments)
            )));
        }
        let tabled = |most: u32| {
            (graph.records.nodes.iter())
                .map(move |node| node.segments * u32::from(node.segments <= most))
        };
        let mut limits = std::iter::successors(Some(MOST_TABLED), |most| Some(most / 2));
        let most_tabled = limits
            .find(|&most| tabled(most).sum::<u32>() <= MOST_ENTRIES)
            .unwrap_or(1);
        let starts = tabled(most_tabled).chain([0]).scan(0, |next, count| {
            Some(std::mem::replace(next, *next + count))
        });
        let (firsts, gpu): (Vec<u32>, _) = (starts.collect(), &graph.gpu);
        let page = |first: u32| {
            Buffer::new(
                gpu,
                "segments",
                PAGE_SEGMENTS.min(segments as u32 - first) as usize,
            )
        };
        Ok(Self {
            most_tabled,
            tables: Buffer::new(gpu, "segment tables", firsts[firsts.len() - 1] as usize)?,
            firsts: Buffer::from_slice(gpu, "table starts", &firsts)?,
            pages: (0..segments as u32)
                .step_by(PAGE_SEGMENTS as usize)
                .map(page)
                .collect::<Result<_>>()?,
        })
    }
}

/// The compiled kernels that write out a [`PlantGraph`]'s segments. One serves any number of graphs.
pub struct GraphTurtle {
    measure: MeasureKernel,
    unroll: Kernel,
}

impl GraphTurtle {
    /// Compiles them.
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            measure: MeasureKernel::new(gpu)?,
            unroll: Kernel::builtin(gpu, "graph/unroll")?,
        })
    }

    /// Submits the work of computing all the graph's transforms and every segment, and returns without waiting for it.
    /// It fails if there are more segments than the derivation's [`max_symbols`](crate::Derivation::max_symbols).
    pub fn evaluate(&self, graph: &mut PlantGraph) -> Result<()> {
        let unrolled = graph
            .unrolled
            .take()
            .map_or_else(|| Unrolled::new(graph), Ok)?;
        self.measure.kernel.submit_alone(&graph.gpu, |recorder| {
            self.measure.record(recorder, graph)?;
            self.record(recorder, graph, &unrolled)
        })?;
        graph.unrolled = Some(unrolled);
        Ok(())
    }

    fn record(
        &self,
        recorder: &mut Recorder<'_>,
        graph: &PlantGraph,
        unrolled: &Unrolled,
    ) -> Result<()> {
        for (number, page) in (0..).zip(&unrolled.pages) {
            let count = page.len() as u32;
            let job = Job {
                root: graph.root(),
                most_tabled: unrolled.most_tabled,
                first: number * PAGE_SEGMENTS,
                count,
                run: count.div_ceil(graph.gpu.lanes() as u32).min(LONGEST_RUN),
                unit: graph.unit() as f32,
            };
            let inputs = Inputs::new()
                .uniform("job", &job)
                .buffer("nodes", &graph.nodes)
                .buffer("edges", &graph.edges)
                .buffer("firsts", &unrolled.firsts)
                .buffer("tables", &unrolled.tables)
                .buffer("strokes", page)
                .size("entries", unrolled.tables.len() * usize::from(number == 0))
                .size("runs", (count.div_ceil(STRIDE * job.run) * STRIDE) as usize);
            recorder.run(&self.unroll, &inputs)?;
        }
        Ok(())
    }
}

impl std::fmt::Debug for GraphTurtle {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("GraphTurtle").finish_non_exhaustive()
    }
}

impl PlantGraph {
    /// Waits for the last evaluation, and reads back the start and the end of each segment, in the word's order.
    pub fn segments(&self) -> Result<Vec<[[f32; 3]; 2]>> {
        let ends = |Stroke {
                        rotation,
                        end,
                        length,
                    }| {
            [
                (end - Quat::from_array(rotation) * Vec3::Y * length).into(),
                end.into(),
            ]
        };
        Ok(self.strokes()?.into_iter().map(ends).collect())
    }

    pub(super) fn strokes(&self) -> Result<Vec<Stroke>> {
        let unevaluated =
            || Error::Invalid("the graph has not been evaluated by a `GraphTurtle`".to_owned());
        let mut strokes = Vec::new();
        for page in &self.unrolled.as_ref().ok_or_else(unevaluated)?.pages {
            strokes.extend(page.read(&self.gpu)?);
        }
        Ok(strokes)
    }

    /// Its segments where they are, once it has been evaluated. Each frame is a segment's end, and its eighth `f32` is
    /// that segment's length.
    pub fn buffers(&self) -> Vec<PlantBuffer<'_>> {
        let pages = self.unrolled.iter().flat_map(|unrolled| &unrolled.pages);
        pages
            .map(|page| PlantBuffer {
                frames: page.raw(),
                len: page.len() as u32,
            })
            .collect()
    }
}
