// A flock: each particle matches the velocity of those in its cell of a grid, and keeps off their middle.
//
// Which slot a particle has is a race, and a sum of floats depends on its order. So the sums are of integers, and a
// moment is the same every time.

//@ import particles/contract
//@ interacts
//@ param cell = 0.5 in 0.05..5  // the side of a cell
//@ param alignment = 4 in 0..20
//@ param separation = 2 in 0..20
//@ scratch cells[4096] zeroed
//@ pass begin over 1
//@ pass emit over births
//@ pass survey, advance over slots

// A sum counts in this fraction of a cell, or of a unit of speed.
const FIXED = 256.0;
// The grid repeats after this many cells.
const SIDE = 16u;

struct Cell {
    count: atomic<i32>,
    offset: array<atomic<i32>, 3>,
    velocity: array<atomic<i32>, 3>,
}

@group(1) @binding(0) var<storage, read_write> cells: array<Cell>;

fn cell_of(p: Particle) -> u32 {
    return dot(bitcast<vec3u>(vec3i(floor(p.position / params.cell))) % SIDE, vec3u(1u, SIDE, SIDE * SIDE));
}

@compute @workgroup_size(1)
fn begin() {
    begin_step();
}

@compute @workgroup_size(64)
fn emit(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < births() {
        give_birth(invocation(id));
    }
}

@compute @workgroup_size(64)
fn survey(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count || !is_alive(particles[invocation(id)]) {
        return;
    }
    let p = particles[invocation(id)];
    let own = &cells[cell_of(p)];
    atomicAdd(&(*own).count, 1);
    for (var axis = 0u; axis < 3u; axis++) {
        atomicAdd(&(*own).offset[axis], i32(fract(p.position / params.cell)[axis] * FIXED));
        atomicAdd(&(*own).velocity[axis], i32(p.velocity[axis] * FIXED));
    }
}

@compute @workgroup_size(64)
fn advance(@builtin(global_invocation_id) id: vec3u) {
    let slot = invocation(id);
    if slot >= dispatch.count || !is_alive(particles[slot]) {
        return;
    }
    var p = particles[slot];
    if is_free(p) {
        let own = &cells[cell_of(p)];
        let share = 1.0 / (FIXED * f32(atomicLoad(&(*own).count)));
        let middle = vec3f(vec3i(atomicLoad(&(*own).offset[0]), atomicLoad(&(*own).offset[1]), atomicLoad(&(*own).offset[2]))) * share;
        let flow = vec3f(vec3i(atomicLoad(&(*own).velocity[0]), atomicLoad(&(*own).velocity[1]), atomicLoad(&(*own).velocity[2]))) * share;
        let steering = (flow - p.velocity) * params.alignment + (fract(p.position / params.cell) - middle) * params.separation;
        p.velocity += (acceleration(p) + steering) * STEP;
        p.position += p.velocity * STEP;
        p = collide(p);
    }
    keep(slot, p);
}
