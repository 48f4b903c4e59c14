//! The terrain's heights on a square grid around the camera. The grid lies on a face of a cube, so its nodes stay put.

use glam::{DVec2, DVec3, IVec2, IVec4};

use super::{SPHERE, Terrain, Variants};
use crate::Result;
use crate::gpu::{Buffer, Gpu, Inputs, Kernel, Recorder, shared_struct};

/// A window moves by this many cells at a time.
const STEP: i32 = 8;

shared_struct! {
    pub struct FaceWindow {
        /// Its lowest cell, and the cells along its side, which is a power of two.
        pub low: IVec2,
        pub side: u32,
        /// The units of a place along a cell's side.
        pub cell: i32,
        /// The axis that the face looks along, and which way. The next two axes run across it.
        pub axis: u32,
        pub sign: f32,
        /// The lowest cell and the width of the part that is to be sampled.
        stale_low: IVec2,
        stale_width: u32,
        _padding: [u32; 3],
    }
}

impl FaceWindow {
    /// Around a point from the centre, with cells of this share of the radius.
    pub fn around(point: DVec3, cell: f64, side: u32) -> Self {
        let up = point.normalize_or(DVec3::Y);
        let axis = up.abs().max_position();
        let mut window = Self {
            side,
            cell: (cell * SPHERE).round().max(1.0) as i32,
            axis: axis as u32,
            sign: up[axis].signum() as f32,
            ..bytemuck::Zeroable::zeroed()
        };
        window.low =
            (window.cell_under(up) / f64::from(STEP)).floor().as_ivec2() * STEP - side as i32 / 2;
        window
    }

    /// The two axes across the face, and its own.
    pub fn axes(&self) -> [DVec3; 3] {
        [1, 2, 0].map(|next| DVec3::AXES[(self.axis as usize + next) % 3])
    }

    /// A cell's side, as a share of the radius.
    pub fn cell_share(&self) -> f64 {
        f64::from(self.cell) / SPHERE
    }

    /// Where a unit vector is, in cells from the middle of the face.
    pub fn cell_under(&self, up: DVec3) -> DVec2 {
        let [across, along, _] = self.axes();
        DVec2::new(up.dot(across), up.dot(along)) / self.cell_share()
    }

    /// The unit vector to its middle.
    pub fn middle(&self) -> DVec3 {
        let ([across, along, out], at) = (
            self.axes(),
            (self.low + self.side as i32 / 2).as_dvec2() * self.cell_share(),
        );
        across * at.x
            + along * at.y
            + out * f64::from(self.sign) * (1.0 - at.length_squared()).max(0.01).sqrt()
    }

    /// The rectangles of cells that it has and another lacks, each as its lowest cell and its size.
    fn gains_over(&self, former: Option<Self>) -> Vec<(IVec2, IVec2)> {
        let side = self.side as i32;
        let same = former.filter(|former| {
            *self
                == Self {
                    low: self.low,
                    ..*former
                }
        });
        let Some(shift) = same
            .map(|former| self.low - former.low)
            .filter(|shift| shift.abs().max_element() < side)
        else {
            return vec![(self.low, IVec2::splat(side))];
        };
        let strip = |axis: IVec2| {
            let gained = (shift * axis).element_sum();
            (
                self.low + axis * if gained > 0 { side - gained } else { 0 },
                axis * gained.abs() + (1 - axis) * side,
            )
        };
        IVec2::AXES.map(strip).into()
    }
}

/// The `Node`s of `shared/face_window.wgsl` for one window.
pub struct WindowHeights {
    kernel: Kernel,
    pub nodes: Buffer<IVec4>,
    sampled: Option<FaceWindow>,
}

impl WindowHeights {
    pub fn new(gpu: &Gpu, variants: Variants<'_>, side: u32) -> Result<Self> {
        Ok(Self {
            kernel: Terrain::host(gpu, "planet/window", variants)?,
            nodes: Buffer::new(gpu, "window heights", (side * side) as usize)?,
            sampled: None,
        })
    }

    pub fn forget(&mut self) {
        self.sampled = None;
    }

    /// Samples the nodes that have come into the window.
    pub fn record(
        &mut self,
        recorder: &mut Recorder<'_>,
        terrain: &Terrain,
        window: FaceWindow,
    ) -> Result<()> {
        for (stale_low, size) in window.gains_over(self.sampled.replace(window)) {
            let part = FaceWindow {
                stale_low,
                stale_width: size.x as u32,
                ..window
            };
            let inputs = terrain
                .bind(Inputs::new())
                .uniform("window", &part)
                .buffer("nodes", &self.nodes);
            recorder.run(
                &self.kernel,
                &inputs.size("stale", size.element_product() as usize),
            )?;
        }
        Ok(())
    }
}

#[test]
fn the_window_matches_its_wgsl_twin() {
    crate::gpu::tests::assert_layout::<FaceWindow>("shared/face_window");
}

#[test]
fn a_window_that_moves_gains_every_cell_that_it_lacked_and_no_other() {
    let former = FaceWindow::around(DVec3::Z, 1e-4, 8);
    let cells = |(low, size): (IVec2, IVec2)| {
        (0..size.x * size.y)
            .map(move |index| (low + IVec2::new(index % size.x, index / size.x)).to_array())
    };
    let all = |window: FaceWindow| {
        std::collections::BTreeSet::from_iter(cells((window.low, IVec2::splat(8))))
    };
    for shift in cells((IVec2::splat(-9), IVec2::splat(19))) {
        let moved = FaceWindow {
            low: former.low + IVec2::from(shift),
            ..former
        };
        let gained: std::collections::BTreeSet<_> = moved
            .gains_over(Some(former))
            .into_iter()
            .flat_map(cells)
            .collect();
        assert_eq!(gained, &all(moved) - &all(former), "{shift:?}");
    }
}
