// Puts every vertex where the camera now sees it.

//@ import shared/dispatch
//@ import shared/pool
//@ pass vertices_seen over slots

@compute @workgroup_size(64)
fn vertices_seen(@builtin(global_invocation_id) id: vec3u) {
    let slot = invocation(id);
    if slot < dispatch.count {
        seen[slot] = vec4f(from_camera(vertices[slot].place, surface_height(vertices[slot].elevation)), vertices[slot].roughness);
    }
}
