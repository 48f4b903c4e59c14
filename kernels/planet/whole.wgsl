// Lists every triangle, for a mesh that is looked at from elsewhere than it was refined for.

//@ import present/horizon
//@ pass ease over slots
//@ pass keep_all over slots * 2

@compute @workgroup_size(64)
fn keep_all(@builtin(global_invocation_id) id: vec3u) {
    let corners = triangles[min(invocation(id), dispatch.count - 1u)].corners;
    if invocation(id) < dispatch.count && corners.x != NONE {
        list_triangle(reserve_triangles(1u), corners);
    }
}
