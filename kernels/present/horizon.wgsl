// Drops the triangles that face away, are out of view, or lie past the horizon.

//@ import present/contract
//@ pass ease over slots
//@ pass cull over slots * 2

@compute @workgroup_size(64)
fn ease(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        ease_vertex(invocation(id));
    }
}

fn may_be_seen(corners: vec3u) -> bool {
    let a = eased_position(corners.x);
    let b = eased_position(corners.y);
    let c = eased_position(corners.z);
    let middle = (b + c) / 2.0;
    let reach = max(distance(a, middle), distance(b, middle));
    let highest = max(max(length(a + lens.position), length(b + lens.position)), length(c + lens.position));
    let headroom = highest - length(middle + lens.position);
    let faces_away = dot(cross(b - a, c - a), a) > 0.0;
    return !(is_outside_view(middle, reach) || is_past_horizon(middle, 2.0 * reach, headroom) || faces_away);
}

@compute @workgroup_size(64)
fn cull(@builtin(global_invocation_id) id: vec3u) {
    let corners = triangles[min(invocation(id), dispatch.count - 1u)].corners;
    if invocation(id) < dispatch.count && corners.x != NONE && may_be_seen(corners) {
        list_triangle(reserve_triangles(1u), corners);
    }
}
