// Renews the normals around every change that an iteration has made.

//@ import shared/dispatch
//@ import shared/math
//@ import shared/pool
//@ scratch renewed[slots / 32] zeroed
//@ pass renew over work

// A bit for each vertex whose normal some invocation has taken on.
@group(1) @binding(0) var<storage, read_write> renewed: array<atomic<u32>>;

// The mean of the faces around a vertex. The sum is in integers, so it does not matter where it starts.
fn normal_at(vertex: u32, start: u32) -> u32 {
    var sum = vec3i();
    var at = start;
    for (var steps = 0u; steps < 8u; steps++) {
        let t = triangles[at];
        let apex = seen[t.corners.x].xyz;
        let face = cross(seen[t.corners.y].xyz - apex, seen[t.corners.z].xyz - apex);
        let largest = max(max(abs(face.x), abs(face.y)), max(abs(face.z), 1e-30));
        sum += vec3i(ln_normalize_or(face / largest, vec3f()) * 1e6);
        at = dot(vec3u(t.corners == vec3u(vertex)), t.links.yzx);
        if at == start {
            break;
        }
    }
    return pack_direction(select(vec3f(sum), vec3f(vertices[vertex].place), all(sum == vec3i())));
}

@compute @workgroup_size(64)
fn renew(@builtin(global_invocation_id) id: vec3u) {
    let count = select(0u, atomicLoad(&pool.changes), invocation(id) < dispatch.count);
    for (var entry = invocation(id); entry < count; entry += dispatch.count) {
        let change = changes[entry];
        // Between them, the two triangles that were there touch every vertex of the diamond.
        for (var corner = 0u; corner < 6u; corner++) {
            let triangle = select(change.x, change.y, corner >= 3u);
            let vertex = triangles[triangle].corners[corner % 3u];
            let bit = 1u << (vertex % 32u);
            if (atomicOr(&renewed[vertex / 32u], bit) & bit) == 0u {
                vertices[vertex].ln_normal = normal_at(vertex, triangle);
            }
        }
    }
}
