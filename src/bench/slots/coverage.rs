//! Which parts of a picture something covers, roughly.

use glam::{DVec2, DVec3, IVec2, Vec4Swizzles};

use crate::gpu::View;

/// A grid over a view, which goes on for a margin beyond it.
pub struct Coverage {
    view: View,
    /// The pixels in a cell, and the cells across and down without the margin.
    side: f64,
    size: IVec2,
    cells: Vec<bool>,
}

/// In cells.
const MARGIN: i32 = 3;

impl Coverage {
    pub fn new(view: &View, side: f64) -> Self {
        let size = (view.pixels.as_dvec2() / side).ceil().as_ivec2();
        let cells = vec![false; (size + 2 * MARGIN).element_product() as usize];
        Self {
            view: *view,
            side,
            size,
            cells,
        }
    }

    fn index(&self, cell: IVec2) -> usize {
        let inside = cell.clamp(IVec2::splat(-MARGIN), self.size + MARGIN - 1) + MARGIN;
        (inside.y * (self.size.x + 2 * MARGIN) + inside.x) as usize
    }

    pub fn add_pixel(&mut self, pixel: DVec2) {
        let index = self.index((pixel / self.side).floor().as_ivec2());
        self.cells[index] = true;
    }

    /// As much of a line as is in view or in the margin.
    pub fn add_line(&mut self, ends: [DVec3; 2]) {
        let [a, b] = ends.map(|end| self.view.clip_from_world.as_dmat4() * end.extend(1.0));
        let wider =
            1.0 + 2.0 * f64::from(MARGIN) * self.side / f64::from(self.view.pixels.min_element());
        let inside = |at: glam::DVec4| {
            [
                at.w * wider - at.x,
                at.w * wider + at.x,
                at.w * wider - at.y,
                at.w * wider + at.y,
                at.w - at.z,
            ]
        };
        let (mut from, mut to) = (0.0f64, 1.0f64);
        for (first, last) in inside(a).into_iter().zip(inside(b)) {
            match (first < 0.0, last < 0.0) {
                (true, true) => return,
                (true, false) => from = from.max(first / (first - last)),
                (false, true) => to = to.min(first / (first - last)),
                (false, false) => {}
            }
        }
        let [start, end] = [from, to].map(|share| {
            let clip = a.lerp(b, share);
            (clip.xy() / clip.w * DVec2::new(0.5, -0.5) + 0.5) * self.view.pixels.as_dvec2()
        });
        let steps = (start.distance(end) / self.side * 2.0).ceil().max(1.0);
        if from <= to && steps.is_finite() {
            (0..=steps as u32)
                .for_each(|step| self.add_pixel(start.lerp(end, f64::from(step) / steps)));
        }
    }

    /// The middle of a cell in view that this covers, while `other` covers neither it nor a neighbour.
    pub fn first_beyond(&self, other: &Self) -> Option<DVec2> {
        let mut cells =
            (0..self.size.y).flat_map(|y| (0..self.size.x).map(move |x| IVec2::new(x, y)));
        let is_near = |cell: IVec2| {
            (0..9).any(|step| other.cells[other.index(cell + IVec2::new(step % 3, step / 3) - 1)])
        };
        let found = cells.find(|&cell| self.cells[self.index(cell)] && !is_near(cell));
        found.map(|cell| (cell.as_dvec2() + 0.5) * self.side)
    }
}
