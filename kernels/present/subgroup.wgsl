// The same as `horizon`, with one atomic addition for each subgroup in place of one for each triangle.

//@ requires subgroups
//@ import present/horizon
//@ pass ease over slots
//@ pass cull_together over slots * 2

// No invocation returns early, as all must take part in the subgroup's operations.
@compute @workgroup_size(64)
fn cull_together(@builtin(global_invocation_id) id: vec3u) {
    let corners = triangles[min(invocation(id), dispatch.count - 1u)].corners;
    let kept = u32(invocation(id) < dispatch.count && corners.x != NONE && may_be_seen(corners));
    let before = subgroupExclusiveAdd(kept);
    let total = subgroupAdd(kept);
    var first = 0u;
    if kept == 1u && before == 0u {
        first = reserve_triangles(total);
    }
    first = subgroupMax(first);
    if kept == 1u {
        list_triangle(first + before, corners);
    }
}
