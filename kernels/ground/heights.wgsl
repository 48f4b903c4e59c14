// The height of the hills at given places.

//@ import shared/dispatch
//@ import shared/hills
//@ pass probe over probes

@group(0) @binding(1) var<uniform> hills: Hills;
// x and z are given, and y is found.
@group(0) @binding(2) var<storage, read_write> probes: array<vec4f>;

@compute @workgroup_size(64)
fn probe(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        let at = probes[invocation(id)].xz;
        probes[invocation(id)] = vec4f(at.x, ground_height(hills, at), at.y, 0.0);
    }
}
