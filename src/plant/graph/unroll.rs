//! Writing out every segment of a graph.

use super::PlantGraph;
use super::measure::MeasureKernel;
use crate::commands::Records;
use crate::gpu::{Buffer, Gpu, Inputs, Kernel, Recorder, shared_struct};
use crate::source::{Grouped, Rough};
use crate::{Error, Result};

/// The segments in one buffer.
const PAGE_SEGMENTS: u32 = 1 << 22;
/// The most segments in a node that has a table, and in all the tables.
const MOST_TABLED: u32 = 1 << 13;
const MOST_ENTRIES: u32 = 1 << 16;
/// The invocations of a task, and the entries that they keep between them.
const TASK_LANES: usize = 64;
const TASK_ENTRIES: u32 = 512;
/// The most copies that a task writes.
const TASK_COPIES: usize = 64;

shared_struct! {
    pub(super) struct Job {
        root: u32,
        most_tabled: u32,
        first: u32,
        count: u32,
        unit: f32,
    }
}

shared_struct! {
    pub(super) struct Task {
        entry: u32,
        entries: u32,
        segment: u32,
        copy: u32,
        end: u32,
    }
}

/// A segment's start and end.
type Ends = [[f32; 3]; 2];
/// A `Frame` or a `mat2x3f`, which only the kernel reads.
type TwoVectors = [[f32; 4]; 2];

struct Page {
    starts: Buffer<u32>,
    frames: Buffer<TwoVectors>,
    tasks: Buffer<Task>,
    segments: Buffer<Ends>,
}

pub(super) struct Unrolled {
    most_tabled: u32,
    firsts: Buffer<u32>,
    tables: Buffer<TwoVectors>,
    pages: Vec<Page>,
}

/// The word as a row of nodes of at most so many segments: each node, and the number of its first segment.
fn copies(records: &Records, most: u32) -> Vec<(usize, u32)> {
    let (mut found, mut waiting) = (Vec::new(), vec![(records.nodes.len() - 1, 0)]);
    while let Some((node, start)) = waiting.pop() {
        match records.nodes[node].segments {
            0 => {}
            count if count <= most => found.push((node, start)),
            _ => waiting.extend(
                records
                    .children(node)
                    .rev()
                    .map(|(child, before)| (child, start + before)),
            ),
        }
    }
    found
}

impl Unrolled {
    fn new(graph: &PlantGraph) -> Result<Self> {
        let (gpu, nodes, segments) = (&graph.gpu, &graph.records.nodes, graph.segment_count());
        if segments > graph.most_segments.into() {
            return Err(Error::Invalid(format!(
                "{} segments are too many to write out; the derivation's `max_symbols` is {}",
                Rough(segments),
                Grouped(graph.most_segments)
            )));
        }
        let tabled = |most: u32| {
            nodes
                .iter()
                .map(move |node| node.segments * u32::from(node.segments <= most))
        };
        let mut limits = std::iter::successors(Some(MOST_TABLED), |most| Some(most / 2));
        let most_tabled = limits
            .find(|&most| tabled(most).sum::<u32>() <= MOST_ENTRIES)
            .unwrap_or(1);
        let copies = copies(&graph.records, most_tabled);
        let mut sizes = vec![0; nodes.len() + 1];
        copies
            .iter()
            .for_each(|&(node, _)| sizes[node] = nodes[node].segments);
        let firsts = sizes
            .iter()
            .scan(0, |next, size| Some(std::mem::replace(next, *next + size)));
        let firsts: Vec<u32> = firsts.collect();

        let page = |first: u32| {
            let count = PAGE_SEGMENTS.min(segments as u32 - first);
            let inside = copies.partition_point(|&(node, start)| start + sizes[node] <= first)
                ..copies.partition_point(|&(_, start)| start < first + count);
            let mut own = copies[inside].to_vec();
            own.sort_unstable();
            // So that there are enough tasks to keep the adapter busy.
            let each = count as usize * TASK_LANES / (TASK_ENTRIES as usize * gpu.lanes());
            let (mut tasks, mut copy) = (Vec::new(), 0);
            for batch in own
                .chunk_by(|a, b| a.0 == b.0)
                .flat_map(|same| same.chunks(each.clamp(1, TASK_COPIES)))
            {
                let (node, end) = (batch[0].0, copy + batch.len() as u32);
                tasks.extend(
                    (0..sizes[node])
                        .step_by(TASK_ENTRIES as usize)
                        .map(|segment| Task {
                            entry: firsts[node] + segment,
                            entries: TASK_ENTRIES.min(sizes[node] - segment),
                            segment,
                            copy,
                            end,
                        }),
                );
                copy = end;
            }
            let starts: Vec<u32> = own.iter().map(|&(_, start)| start).collect();
            Ok(Page {
                starts: Buffer::from_slice(gpu, "copy starts", &starts)?,
                frames: Buffer::new(gpu, "copy frames", starts.len())?,
                tasks: Buffer::from_slice(gpu, "unrolling tasks", &tasks)?,
                segments: Buffer::new(gpu, "segments", count as usize)?,
            })
        };
        Ok(Self {
            most_tabled,
            tables: Buffer::new(gpu, "segment tables", firsts[nodes.len()] as usize)?,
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
            self.measure.record_frames(recorder, graph)?;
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
            let job = Job {
                root: graph.root(),
                most_tabled: unrolled.most_tabled,
                first: number * PAGE_SEGMENTS,
                count: page.segments.len() as u32,
                unit: graph.unit() as f32,
            };
            let inputs = Inputs::new()
                .uniform("job", &job)
                .buffer("nodes", &graph.nodes)
                .buffer("edges", &graph.edges)
                .buffer("firsts", &unrolled.firsts)
                .buffer("tables", &unrolled.tables)
                .buffer("starts", &page.starts)
                .buffer("frames", &page.frames)
                .buffer("tasks", &page.tasks)
                .buffer("segments", &page.segments)
                .size("entries", unrolled.tables.len() * usize::from(number == 0))
                .size("copies", page.starts.len())
                .size("tasks", page.tasks.len());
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
        let unevaluated =
            || Error::Invalid("the graph has not been evaluated by a `GraphTurtle`".to_owned());
        let mut segments = Vec::new();
        for page in &self.unrolled.as_ref().ok_or_else(unevaluated)?.pages {
            segments.extend(page.segments.read(&self.gpu)?);
        }
        Ok(segments)
    }

    /// Its segments where they are, once it has been evaluated: storage buffers of up to 4,194,304, each segment six
    /// `f32` as in [`segments`](Self::segments).
    pub fn buffers(&self) -> Vec<&wgpu::Buffer> {
        let pages = self.unrolled.iter().flat_map(|unrolled| &unrolled.pages);
        pages.map(|page| page.segments.raw()).collect()
    }
}
