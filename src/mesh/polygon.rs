//! Cutting a face into triangles that cover it and nothing else.

use glam::DVec3;

/// Ear clipping an outline that crosses itself takes time that grows with the cube of this.
pub const MOST_CONCAVE_CORNERS: usize = 10_000;

/// Triangles of indices into `outline`, wound as it is. `None` if it is concave and over the limit.
pub fn triangulate(outline: &[DVec3]) -> Option<Vec<[usize; 3]>> {
    let fan: Vec<[usize; 3]> = (2..outline.len()).map(|last| [0, last - 1, last]).collect();
    let vector_area = |triangle: &[usize; 3]| {
        let [a, b, c] = triangle.map(|index| outline[index]);
        (b - a).cross(c - a) / 2.0
    };
    let whole: DVec3 = fan.iter().map(vector_area).sum();
    let (normal, area) = (whole.normalize_or_zero(), whole.length());
    let signed_area = |triangle: &[usize; 3]| vector_area(triangle).dot(normal);
    // Triangles that overlap or leave the outline add up to more than its area.
    let covers = |triangles: &[[usize; 3]]| {
        let covered: f64 = triangles.iter().map(signed_area).map(f64::abs).sum();
        (covered - area).abs() <= 1e-6 * area
    };
    if area == 0.0 || covers(&fan) {
        return Some(fan);
    }
    if outline.len() > MOST_CONCAVE_CORNERS {
        return None;
    }

    let (u, v) = normal.any_orthonormal_pair();
    let flat = |&point: &DVec3| [u, v].map(|axis| axis.dot(point - outline[0]));
    let mut indices: Vec<usize> = Vec::new();
    earcut::Earcut::new().earcut(outline.iter().map(flat), &[], &mut indices);
    let mut ears = indices.as_chunks::<3>().0.to_vec();
    for ear in ears.iter_mut().filter(|ear| signed_area(ear) < 0.0) {
        ear.swap(1, 2);
    }
    // An outline that crosses itself has no inside, and the fan at least keeps all its edges.
    Some(if covers(&ears) { ears } else { fan })
}
