// Offers the slot `place` the cells around the camera, on one face of a cube.
//
// A cell is a column along the face's axis, and has at most one tree, which depends on nothing but the
// cell. The window of cells wraps around, so only those that have just come into it are worked out.

//@ import land/* planet
//@ import place/* natural
//@ import shared/counted
//@ import shared/dispatch
//@ scratch stale[cells]
//@ scratch stale_total[1] zeroed
//@ pass find_stale over cells
//@ pass count_stale over 1
//@ pass fill over stale_cells

// A hash of the cell that each tree was placed for.
@group(0) @binding(3) var<storage, read_write> keys: array<u32>;
@group(0) @binding(4) var<storage, read_write> stale: array<u32>;
@group(0) @binding(5) var<storage, read_write> stale_total: atomic<u32>;
@group(0) @binding(6) var<storage, read_write> stale_count: ln_Counted;

const SLACK = 0.8;

fn cell_at(index: u32) -> vec2i {
    let side = u32(window.side);
    // Adding a multiple of the side keeps the remainder's operands positive.
    let wrapped = vec2u(index % side, index / side) + side - vec2u(window.low + window.side * (0x20000000 / window.side)) % side;
    return window.low + vec2i(wrapped % side);
}

fn key_of(cell: vec2i) -> u32 {
    return hash(ln_hash_cell(vec3u(bitcast<vec2u>(cell), window.axis + 3u * u32(window.sign > 0.0)), window.seed)) | 1u;
}

@compute @workgroup_size(64)
fn find_stale(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count && keys[window.first + invocation(id)] != key_of(cell_at(invocation(id))) {
        stale[atomicAdd(&stale_total, 1u)] = invocation(id);
    }
}

@compute @workgroup_size(1)
fn count_stale() {
    stale_count = ln_counted(atomicLoad(&stale_total));
}

@compute @workgroup_size(64)
fn fill(@builtin(global_invocation_id) id: vec3u) {
    ln_load_seed();
    if invocation(id) < atomicLoad(&stale_total) {
        let index = stale[invocation(id)];
        let cell = cell_at(index);
        keys[window.first + index] = key_of(cell);
        let spacing = f32(window.cell) * planet.radius / SPHERE;
        let tree = place_tree(Candidate(key_of(cell), 0u, 0u, vec2f(), spacing, SLACK, cell));
        // A cell of another face has no land.
        ln_trees[window.first + index] = Tree(tree.ln_place, select(tree.ln_packed, ln_NO_TREE, all(tree.ln_place == vec3i())));
    }
}
