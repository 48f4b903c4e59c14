// How a variant's pictures are laid out in the atlas of impostors.

//@ import shared/tree

// An impostor has this many views around and upwards, the latter this many radians apart.
const BEARINGS = 6u;
const ELEVATIONS = 3u;
const ELEVATION_STEP = 0.62;
const ATLAS_COLUMNS = 8u;

// Half the width and the height of a variant as it is seen from an elevation, with room for its clusters.
fn outline(variant: ln_Variant, sine: f32) -> vec2f {
    let half = variant.height / 2.0;
    let upright = half * sqrt(1.0 - sine * sine);
    return vec2f(variant.radius, min(upright + variant.radius * sine, max(half, variant.radius) * 1.12)) + 0.03;
}

// The side of each of its impostor's views.
fn tile_side(variant: ln_Variant) -> f32 {
    return max(variant.height, 2.0 * variant.radius) * 1.12 + 0.1;
}
