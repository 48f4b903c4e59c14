//! Forests: a few plants, each evaluated once, and up to millions of trees that kernels place and pick.
//!
//! | when | kernel | makes |
//! |---|---|---|
//! | once a variant | the slot `turtle`, then `forest/bake` | its pieces in the pool, in order of importance |
//! | once, or as the camera crosses a planet's cells | `forest/field` or `forest/cells` | the trees, at 16 bytes each |
//! | for each view of each frame | `forest/select` | batches of near trees' pieces, a list of impostors, and the indirect draws |
//!
//! No piece is copied in a frame: the vertex shaders read them from the pool.

mod cells;
mod field;
mod nursery;
mod settings;
pub mod uniform;

use glam::{Vec3, Vec4};

pub use cells::{Cells, Woodland};
pub use field::{Field, Hills};
pub use nursery::{Bed, Seedling, Stock, check_size};
pub use settings::{ForestSettings, Species};
use uniform::{BATCH, Batch, Census, Grove, LISTS, Tree, VIEWS};

use crate::Result;
use crate::gpu::{Buffer, Counted, Gpu, Inputs, Kernel, Recorder, View};
use crate::plant::MeshRange;

/// The batches in each list: enough for a 4K picture, and with no simplifying what one binding holds.
const CAPACITY: u32 = 100_000;
const MOST_CAPACITY: u32 = 349_000;

pub struct Forest {
    pub stock: Stock,
    pub trees: Buffer<Tree>,
    /// How many of those may be trees just now.
    pub len: usize,
    select: Kernel,
    meshes: Buffer<[u32; 4]>,
    posed: Buffer<u32>,
    near_count: Buffer<Counted>,
    /// What the last view selected.
    pub census: Buffer<Census>,
    pub batches: Buffer<Batch>,
    pub impostors: Buffer<u32>,
}

impl Forest {
    /// It has no trees until it is given room.
    pub fn new(gpu: &Gpu, stock: Stock, meshes: &[MeshRange]) -> Result<Self> {
        let span = |range: &std::ops::Range<u32>| [range.start, range.end - range.start];
        let meshes: Vec<[u32; 4]> = meshes
            .iter()
            .map(|mesh| bytemuck::cast([span(&mesh.triangles), span(&mesh.edges)]))
            .collect();
        let mut forest = Self {
            stock,
            trees: Buffer::new(gpu, "trees", 0)?,
            len: 0,
            select: Kernel::builtin(gpu, "forest/select")?,
            meshes: Buffer::from_slice(gpu, "list layout", &meshes)?,
            posed: Buffer::new(gpu, "posed variant", 1)?,
            near_count: Buffer::with_usage(
                gpu,
                "indirect dispatches",
                1,
                wgpu::BufferUsages::INDIRECT,
            )?,
            census: Buffer::with_usage(gpu, "indirect draws", 1, wgpu::BufferUsages::INDIRECT)?,
            batches: Buffer::new(gpu, "batches", 0)?,
            impostors: Buffer::new(gpu, "impostors", 0)?,
        };
        forest.make_room(gpu, 0, true).map(|()| forest)
    }

    pub fn make_room(&mut self, gpu: &Gpu, trees: usize, simplifies: bool) -> Result<()> {
        let most_parts = self
            .stock
            .variants
            .iter()
            .map(|variant| {
                variant.wood[1]
                    .max(variant.leaves[1])
                    .max(variant.facets[1])
            })
            .fold(1, u32::max);
        let wanted = u64::from(most_parts.div_ceil(BATCH))
            * (trees as u64).max((VIEWS[0] * VIEWS[1]).into());
        let batches = (LISTS - 1)
            * wanted.min(if simplifies { CAPACITY } else { MOST_CAPACITY }.into()) as usize;
        if batches != self.batches.len() {
            self.batches = Buffer::with_usage(gpu, "batches", batches, wgpu::BufferUsages::VERTEX)?;
        }
        if trees != self.trees.len() {
            (self.trees, self.impostors) = (
                Buffer::new(gpu, "trees", trees)?,
                Buffer::new(gpu, "impostors", trees)?,
            );
        }
        self.len = 0;
        Ok(())
    }

    /// The batches that each list holds.
    pub fn capacity(&self) -> usize {
        self.batches.len() / (LISTS - 1)
    }

    pub fn bind<'a>(&'a self, view: &'a View, grove: &'a Grove) -> Inputs<'a> {
        Inputs::new()
            .uniform("view", view)
            .uniform("grove", grove)
            .buffer("trees", &self.trees)
            .buffer("variants", &self.stock.variant_table)
            .buffer("parts", &self.stock.parts)
            .buffer("census", &self.census)
            .buffer("impostors", &self.impostors)
    }

    /// Picks what a view shows.
    pub fn select(&self, recorder: &mut Recorder<'_>, view: &View, grove: &Grove) -> Result<()> {
        self.fill_lists(
            recorder,
            self.bind(view, grove)
                .size("trees", self.len)
                .counted_size("near_trees", self.len, &self.near_count, 0)
                .size("poses", 0),
        )
    }

    /// Fills the lists with one variant in each of its impostor's views. One recording can pose only one.
    pub fn pose(
        &self,
        recorder: &mut Recorder<'_>,
        view: &View,
        grove: &Grove,
        variant: u32,
    ) -> Result<()> {
        self.posed.write(recorder.gpu(), 0, &[variant]);
        self.fill_lists(
            recorder,
            self.bind(view, grove)
                .size("trees", 0)
                .size("near_trees", 0)
                .size("poses", (VIEWS[0] * VIEWS[1]) as usize),
        )
    }

    fn fill_lists(&self, recorder: &mut Recorder<'_>, inputs: Inputs<'_>) -> Result<()> {
        recorder.clear(&self.census);
        recorder.run(
            &self.select,
            &inputs
                .buffer("batches", &self.batches)
                .buffer("meshes", &self.meshes)
                .buffer("posed", &self.posed)
                .buffer("near_count", &self.near_count),
        )
    }

    /// Waits to learn where a leaf is that can be approached from a direction, on a tall tree near the
    /// grove's origin; and how long it is.
    pub fn perch(&self, gpu: &Gpu, grove: &Grove, approach: Vec3) -> Result<Option<(Vec3, f32)>> {
        let (perch, view) = (
            Buffer::from_slice(gpu, "perch", &[approach.extend(0.0)])?,
            bytemuck::Zeroable::zeroed(),
        );
        let inputs = self
            .bind(&view, grove)
            .buffer("perch", &perch)
            .size("trees", self.len)
            .size("parts", self.stock.parts.len());
        let mut recorder = Recorder::new(gpu, "perch");
        recorder.run(&Kernel::builtin(gpu, "forest/perch")?, &inputs)?;
        recorder.submit()?;
        let found: Vec4 = perch.read(gpu)?[0];
        Ok((found.w > 0.0).then_some((found.truncate(), found.w)))
    }
}

impl Census {
    pub fn visible(&self) -> u64 {
        u64::from(self.near + self.demand[LISTS - 1])
    }
}

#[cfg(test)]
#[test]
fn shared_structs_match_their_wgsl_twins() {
    use crate::gpu::tests::assert_layout;
    assert_layout::<Tree>("shared/grown");
    assert_layout::<uniform::Variant>("shared/tree");
    assert_layout::<Grove>("shared/tree");
    assert_layout::<Batch>("shared/tree");
    assert_layout::<Census>("forest/select");
    assert_layout::<uniform::Kind>("shared/species");
    assert_layout::<field::uniform::Field>("forest/field");
    assert_layout::<Hills>("shared/hills");
    assert_layout::<cells::Window>("forest/cells");
    assert_layout::<Woodland>("shared/woodland");
}
