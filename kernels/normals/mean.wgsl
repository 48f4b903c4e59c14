// The mean of the faces around a vertex, whatever their sizes.

//@ import normals/contract
//@ scratch renewed[slots / 32] zeroed
//@ pass renew over slots / 32

// A bit for each vertex whose normal some invocation has taken on.
@group(1) @binding(0) var<storage, read_write> renewed: array<atomic<u32>>;

// The sum is in integers, so it does not matter where it starts.
fn normal_at(vertex: u32, start: u32) -> vec3f {
    var sum = vec3i();
    var at = start;
    for (var steps = 0u; steps < 8u; steps++) {
        let t = triangles[at];
        sum += vec3i(face_normal(t) * 1e6);
        at = next_around(vertex, t);
        if at == start {
            break;
        }
    }
    return vec3f(sum);
}

@compute @workgroup_size(64)
fn renew(@builtin(global_invocation_id) id: vec3u) {
    let count = select(0u, change_count(), invocation(id) < dispatch.count);
    for (var entry = invocation(id); entry < count; entry += dispatch.count) {
        let change = changes[entry];
        // Between them, the two triangles that were there touch every vertex of the diamond.
        for (var corner = 0u; corner < 6u; corner++) {
            let triangle = select(change.x, change.y, corner >= 3u);
            let vertex = triangles[triangle].corners[corner % 3u];
            let bit = 1u << (vertex % 32u);
            if (atomicOr(&renewed[vertex / 32u], bit) & bit) == 0u {
                set_normal(vertex, normal_at(vertex, triangle));
            }
        }
    }
}
