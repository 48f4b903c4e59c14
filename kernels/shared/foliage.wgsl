// Adding up how much each cell of the canopy grid blocks.

//@ import shared/canopy
//@ import shared/hash
//@ import shared/primitive

@group(1) @binding(0) var<storage, read_write> foliage: array<atomic<u32>>;

// A long piece is spread over this many places.
const PLACES = 4u;

// The piece stands for so much `length` of pieces as wide as itself, and `sample` seeds its rounding.
fn add_foliage(p: Piece, length: f32, sample: u32) {
    // The area that it shows on average: a leaf is a pointed oval, and often seen aslant.
    let area = length * (p.start_radius + p.end_radius) * select(0.8, 0.35, p.kind == LEAF);
    let cell_side = ln_CANOPY_SIDE / f32(CANOPY_CELLS);
    let amount = min(area / (cell_side * cell_side * f32(PLACES)), 2.0) * ln_CANOPY_UNITS;
    for (var place = 0u; place < PLACES; place++) {
        let at = ln_canopy_coordinates(mix(p.start, p.end, (f32(place) + 0.5) / f32(PLACES)));
        let cell = min(vec3u(max(at, vec3f()) * f32(CANOPY_CELLS)), vec3u(CANOPY_CELLS - 1u));
        atomicAdd(&foliage[ln_canopy_index(cell)], u32(amount + random(sample * PLACES + place)));
    }
}
