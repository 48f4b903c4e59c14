// Forms of WGSL's functions that are defined for every input.
//
// WGSL leaves the result open for `normalize` of zero and for `pow` of zero or less, and lets a compiler
// assume that there is no NaN. Adding a small number first is no guard, as sums may be reordered.

// The smallest squared length that still gives a direction.
const ln_LEAST_SQUARE = 1e-30;

// The direction of `v`, or `fallback` if it has none.
fn ln_normalize_or(v: vec3f, fallback: vec3f) -> vec3f {
    let square = dot(v, v);
    return select(fallback, v * inverseSqrt(max(square, ln_LEAST_SQUARE)), square > ln_LEAST_SQUARE);
}

// A unit vector at right angles to the unit vectors `a` and `b`, even if they are parallel.
fn ln_perpendicular(a: vec3f, b: vec3f) -> vec3f {
    let across = cross(a, b);
    let spare = select(vec3f(a.y, -a.x, 0.0), vec3f(0.0, a.z, -a.y), abs(a.z) > 0.7);
    return normalize(select(spare, across, dot(across, across) > 1e-10));
}

// `pow` for a positive exponent. A base of zero or less gives next to nothing.
fn ln_power(base: f32, exponent: f32) -> f32 {
    return pow(max(base, 1e-30), exponent);
}

// Whether no component is NaN or infinite. The bits are tested, as a comparison may be optimised away.
fn ln_is_finite(v: vec3f) -> bool {
    let exponent = vec3u(0x7f800000u);
    return all((bitcast<vec3u>(v) & exponent) != exponent);
}
