// The slot `lod`: one iteration of splitting and merging diamonds.
//
// Leave a closed mesh with correct links, and list each change. Linden then samples the terrain for
// the new vertices, and renews the normals around them. Scratch buffers keep their contents from one
// iteration to the next; `pool.threshold` is 0 in the first. At rest, with 30,000 triangles at 640x360, 95% of the long
// edges in view must be within 3 pixels of the ground.
//
// Size `slots`: slot s is vertex s, and the triangles 2s and 2s + 1.

//@ import shared/dispatch
//@ import shared/hash
//@ import shared/midpoint
//@ import shared/pool

@group(0) @binding(8) var<storage, read_write> ln_free: array<u32>;

// A free slot, or NONE. One pass may take slots or give them back, but not both.
fn take_slot() -> u32 {
    let left = atomicSub(&pool.free, 1);
    if left <= 0 {
        atomicAdd(&pool.free, 1);
        return NONE;
    }
    return ln_free[left - 1];
}

// Frees a slot.
fn give_back(slot: u32) {
    ln_free[atomicAdd(&pool.free, 1)] = slot;
}

// Adds a split or a merge to `changes`.
fn list_change(change: vec4u) {
    changes[atomicAdd(&pool.changes, 1u)] = change;
}
