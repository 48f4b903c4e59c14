// The slot `skylight`: call `write_sky` for every cell of a grid around one living plant, with how much of the sky's light
// gets there through the foliage. It runs when the plant has changed. Y is up, and lengths are in cells.
//
// Size `cells`: `CANOPY_CELLS` cubed.

//@ import shared/canopy
//@ import shared/dispatch

@group(0) @binding(1) var<storage, read> ln_foliage: array<u32>;
@group(0) @binding(2) var ln_skylight: texture_storage_3d<rgba8unorm, write>;
// Where this plant's tile starts in the texture.
@group(0) @binding(3) var<uniform> ln_corner: vec4u;

// The cell of a number below the size `cells`.
fn cell_of(index: u32) -> vec3u {
    return vec3u(index, index / CANOPY_CELLS, index / (CANOPY_CELLS * CANOPY_CELLS)) % CANOPY_CELLS;
}

// Whether a cell lies so far towards an upright edge of the grid that shaders take its sky as open, whatever is written.
fn is_unused(cell: vec3u) -> bool {
    return distance(vec2f(cell.xz) + 0.5, vec2f(f32(CANOPY_CELLS) / 2.0)) > f32(CANOPY_CELLS) / 2.0 + 1.5;
}

// The optical depth of one cell's length at a point, which is 0 outside the grid.
fn density_at(at: vec3f) -> f32 {
    if all(at >= vec3f()) && all(at < vec3f(f32(CANOPY_CELLS))) {
        return f32(ln_foliage[ln_canopy_index(vec3u(at))]) / ln_CANOPY_UNITS;
    }
    return 0.0;
}

// `direction` is the mean of the unit vectors that the light comes from, and `share` is 1 under an open sky.
fn write_sky(cell: vec3u, direction: vec3f, share: f32) {
    textureStore(ln_skylight, ln_corner.xyz + cell, vec4f(direction * 0.5 + 0.5, share));
}
