//! What a view can see.

use glam::DVec3;

use crate::gpu::View;

/// A point of the line from `start` to `end` that is in view, if there is one.
pub fn visible_point(view: &View, start: DVec3, end: DVec3) -> Option<DVec3> {
    let clip_from_world = view.clip_from_world.as_dmat4();
    let insides = |point: DVec3| {
        let clip = clip_from_world * point.extend(1.0);
        [clip.x, -clip.x, clip.y, -clip.y, -clip.z].map(|side| clip.w + side)
    };
    let (mut from, mut to) = (0.0f64, 1.0f64);
    for (a, b) in insides(start).into_iter().zip(insides(end)) {
        match (a < 0.0, b < 0.0) {
            (true, true) => return None,
            (true, false) => from = from.max(a / (a - b)),
            (false, true) => to = to.min(a / (a - b)),
            (false, false) => {}
        }
    }
    (from < to).then(|| start.lerp(end, from.midpoint(to)))
}
