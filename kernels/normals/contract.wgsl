// The slot `normals`: after an iteration of `lod`, call `set_normal` for every vertex whose faces have changed. Those are
// the corners of the triangles x and y of each entry of `changes`. Leave the rest of the pool as it is.
//
// Size `slots`: the most vertices that there can be.

//@ import shared/dispatch
//@ import shared/math
//@ import shared/pool

// How many entries of `changes` there are, which only the GPU knows.
fn change_count() -> u32 {
    return atomicLoad(&pool.changes);
}

// The next triangle around one of a triangle's corners. At most 8 steps lead back to the first.
fn next_around(vertex: u32, t: Triangle) -> u32 {
    return dot(vec3u(t.corners == vec3u(vertex)), t.links.yzx);
}

// The unit normal of a triangle, or zero if it has no area.
fn face_normal(t: Triangle) -> vec3f {
    let apex = seen[t.corners.x].xyz;
    let face = cross(seen[t.corners.y].xyz - apex, seen[t.corners.z].xyz - apex);
    let largest = max(max(abs(face.x), abs(face.y)), max(abs(face.z), 1e-30));
    return ln_normalize_or(face / largest, vec3f());
}

// Gives a vertex its normal, which may have any length. Zero stands for straight up.
fn set_normal(vertex: u32, normal: vec3f) {
    vertices[vertex].ln_normal = pack_direction(select(normal, vec3f(vertices[vertex].place), all(normal == vec3f())));
}
