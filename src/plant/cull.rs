//! The slot `cull`: from frames to lists of instances and their indirect draws.
//!
//! Instances are copies, not indices, so one draw covers every page. The lists have a fixed size. A
//! piece whose list is full goes to a coarser one, and in the end to the speck grid, which cannot
//! fill up.

use std::ops::Range;

use super::{ModelTransform, Plant};
use crate::Result;
use crate::commands::Summary;
use crate::gpu::{Buffer, DrawIndexed, Gpu, Inputs, Kernel, Recorder, Slot, View, shared_struct};

pub const CULL: Slot = Slot {
    name: "cull",
    key: "kernels.cull",
    summary: "picks the pieces in view, chooses their detail and writes the indirect draws",
    default: "frustum",
    sizes: &["commands", "lanes", "lists"],
    ..Slot::PLAIN
};

/// The most cells in the speck grid: one binding's worth.
const MAX_SPECK_CELLS: f32 = 33_000_000.0;

/// The lists of `shared/lists.wgsl`, in its order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum List {
    FineTubes,
    Tubes,
    CoarseTubes,
    Ribbons,
    FineBalls,
    Balls,
    FineLeaves,
    Leaves,
    Specks,
}

impl List {
    pub const COUNT: usize = 9;
    pub const ALL: [Self; Self::COUNT] = [
        Self::FineTubes,
        Self::Tubes,
        Self::CoarseTubes,
        Self::Ribbons,
        Self::FineBalls,
        Self::Balls,
        Self::FineLeaves,
        Self::Leaves,
        Self::Specks,
    ];

    /// Together the limits fit one binding. Each would cover a 4K screen several times over.
    fn capacity(self, summary: &Summary) -> u128 {
        let Summary {
            segments, leaves, ..
        } = *summary;
        match self {
            Self::FineTubes => segments.min(40_000),
            Self::Tubes => segments.min(150_000),
            Self::CoarseTubes => segments.min(350_000),
            Self::Ribbons => segments.min(1_000_000),
            Self::FineBalls => segments.saturating_mul(2).min(60_000),
            Self::Balls => segments.saturating_mul(2).min(400_000),
            Self::FineLeaves => leaves.min(100_000),
            Self::Leaves => leaves.min(600_000),
            Self::Specks => 1,
        }
    }
}

shared_struct! {
    pub struct Instance {
        pub start: [f32; 4],
        pub end: [f32; 4],
        pub packed: [u32; 4],
    }
}

shared_struct! {
    /// A list's place among the instances, and its mesh's first index and index count.
    pub(super) struct ListRange {
        first: u32,
        capacity: u32,
        triangles: [u32; 2],
        edges: [u32; 2],
    }
}

shared_struct! {
    pub struct Tally {
        pub draws: [DrawIndexed; List::COUNT],
        pub demand: [u32; List::COUNT],
    }
}

/// Where a list's mesh is in the index buffer.
#[derive(Clone, Default)]
pub struct MeshRange {
    pub triangles: Range<u32>,
    /// The same as lines, since drawing triangles as lines is an optional feature.
    pub edges: Range<u32>,
}

/// The buffers that a cull kernel fills. Each view overwrites the one before.
pub struct DrawLists {
    layout: [ListRange; List::COUNT],
    wants_specks: bool,
    list_ranges: Buffer<ListRange>,
    pub instances: Buffer<Instance>,
    pub tally: Buffer<Tally>,
    pub specks: Buffer<u32>,
}

impl DrawLists {
    pub fn new(gpu: &Gpu, summary: &Summary, meshes: &[MeshRange]) -> Result<Self> {
        Self::for_all(gpu, std::iter::once(summary), meshes)
    }

    /// With room for any one of several plants.
    pub fn for_all<'a>(
        gpu: &Gpu,
        mut plants: impl Iterator<Item = &'a Summary> + Clone,
        meshes: &[MeshRange],
    ) -> Result<Self> {
        let capacities = List::ALL.map(|list| {
            plants
                .clone()
                .map(|summary| list.capacity(summary) as u32)
                .fold(0, u32::max)
        });
        Self::with_capacities(
            gpu,
            capacities,
            meshes,
            plants.any(|summary| summary.has_specks),
        )
    }

    pub fn with_capacities(
        gpu: &Gpu,
        capacities: [u32; List::COUNT],
        meshes: &[MeshRange],
        wants_specks: bool,
    ) -> Result<Self> {
        use wgpu::BufferUsages as Usage;
        let mut total = 0;
        let span = |range: &Range<u32>| [range.start, range.end - range.start];
        let layout: [ListRange; List::COUNT] = std::array::from_fn(|list| {
            let first = total;
            // A vertex buffer cannot be bound empty, so every list has a place of its own.
            total += capacities[list].max(1);
            ListRange {
                first,
                capacity: capacities[list],
                triangles: span(&meshes[list].triangles),
                edges: span(&meshes[list].edges),
            }
        });
        Ok(Self {
            layout,
            wants_specks,
            list_ranges: Buffer::from_slice(gpu, "list layout", &layout)?,
            instances: Buffer::with_usage(gpu, "instances", total as usize, Usage::VERTEX)?,
            tally: Buffer::with_usage(gpu, "indirect draws", 1, Usage::INDIRECT)?,
            specks: Buffer::new(gpu, "specks", 0)?,
        })
    }

    pub fn has_specks(&self) -> bool {
        self.wants_specks
    }

    pub fn capacity(&self, list: List) -> u32 {
        self.layout[list as usize].capacity
    }

    /// Where a list is in [`instances`](Self::instances).
    pub fn range(&self, list: List) -> Range<usize> {
        let ListRange {
            first, capacity, ..
        } = self.layout[list as usize];
        first as usize..(first + capacity.max(1)) as usize
    }

    /// Gives `view` a speck grid, if the plant needs one.
    pub fn fit(&mut self, gpu: &Gpu, mut view: View) -> Result<View> {
        if self.wants_specks {
            // Four cells a pixel anti-alias the specks. A shadow map, which has no eye, needs one.
            let wanted: f32 = if view.is_parallel() { 1.0 } else { 2.0 };
            let density = wanted.min((MAX_SPECK_CELLS / view.pixels.element_product()).sqrt());
            view.grid = (view.pixels * density).as_uvec2().into();
            let cells = view.grid[0] as usize * view.grid[1] as usize;
            if cells > self.specks.len() {
                self.specks = Buffer::new(gpu, "specks", cells)?;
            }
        }
        Ok(view)
    }

    pub fn record(
        &self,
        recorder: &mut Recorder<'_>,
        kernel: &Kernel,
        plant: &Plant,
        model_transform: &ModelTransform,
        view: &View,
    ) -> Result<()> {
        let inputs = self.clear(recorder, view);
        plant.run_on_pages(recorder, kernel, model_transform, &inputs)
    }

    /// Empties the lists, and returns what `shared/listing.wgsl` declares.
    pub(super) fn clear<'a>(&'a self, recorder: &mut Recorder<'_>, view: &'a View) -> Inputs<'a> {
        recorder.clear(&self.specks);
        recorder.clear(&self.tally);
        Inputs::new()
            .uniform("view", view)
            .buffer("ln_list_ranges", &self.list_ranges)
            .buffer("ln_tally", &self.tally)
            .buffer("ln_instances", &self.instances)
            .buffer("ln_specks", &self.specks)
            .size("lists", List::COUNT)
    }
}
