// Adds up how much each cell of the canopy grid blocks, from a sample of a page's pieces.

//@ import shared/canopy
//@ import shared/dispatch
//@ import shared/hash
//@ import shared/piece
//@ pass gather over min(commands, 65536)

@group(1) @binding(0) var<storage, read_write> foliage: array<atomic<u32>>;

// A long piece is spread over this many places.
const PLACES = 4u;

@compute @workgroup_size(64)
fn gather(@builtin(global_invocation_id) id: vec3u) {
    let sample = invocation(id);
    if sample >= dispatch.count {
        return;
    }
    // A regular stride would fall into step with the word's own repetition.
    let share = f32(page.commands) / f32(dispatch.count);
    let p = piece(min(u32((f32(sample) + random(sample) * 0.99) * share), page.commands - 1u));
    if p.kind == NOTHING {
        return;
    }
    // The area that it shows on average: a leaf is a pointed oval, and often seen aslant.
    let area = distance(p.start, p.end) * (p.start_radius + p.end_radius) * select(0.8, 0.35, p.kind == LEAF);
    let cell_side = ln_CANOPY_SIDE / f32(CANOPY_CELLS);
    let amount = min(area * share / (cell_side * cell_side * f32(PLACES)), 2.0) * ln_CANOPY_UNITS;
    for (var place = 0u; place < PLACES; place++) {
        let at = ln_canopy_coordinates(mix(p.start, p.end, (f32(place) + 0.5) / f32(PLACES)));
        let cell = min(vec3u(max(at, vec3f()) * f32(CANOPY_CELLS)), vec3u(CANOPY_CELLS - 1u));
        atomicAdd(&foliage[ln_canopy_index(cell)], u32(amount + random(sample * PLACES + place)));
    }
}
