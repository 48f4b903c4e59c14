// From the pool to a plain vertex buffer, an index buffer of what is in view, and the indirect draw.

//@ import shared/dispatch
//@ import shared/pool
//@ pass ease over slots
//@ pass cull over slots * 2 * (1 - whole)
//@ pass keep_all over slots * 2 * whole

struct Shown {
    // In metres from the camera.
    position: vec3f,
    elevation: f32,
    normal: vec3f,
    // In metres: see `Vertex`.
    roughness: f32,
}

struct Arguments {
    index_count: atomic<u32>,
    instance_count: u32,
    first_index: u32,
    base_vertex: i32,
    first_instance: u32,
}

@group(1) @binding(0) var<storage, read_write> shown: array<Shown>;
@group(1) @binding(1) var<storage, read_write> indices: array<u32>;
@group(1) @binding(2) var<storage, read_write> arguments: Arguments;

// A new vertex grows out of the edge that it split, and sinks back before it merges, so nothing pops.
@compute @workgroup_size(64)
fn ease(@builtin(global_invocation_id) id: vec3u) {
    let slot = invocation(id);
    if slot >= dispatch.count {
        return;
    }
    let vertex = vertices[slot];
    let is_new = vertex.morph == 1e-6;
    let morph = select(min(vertex.morph + lens.easing, 1.0), min(vertex.morph + lens.easing, -1e-5), vertex.morph < 0.0);
    if morph != vertex.morph {
        vertices[slot].morph = morph;
    }
    let position = seen[slot].xyz - direction_of(vertex.place) * vertex.rise * (1.0 - abs(morph));
    let normal = unpack_direction(vertex.ln_normal);
    let eased = mix(shown[slot].normal, normal, select(min(2.0 * lens.easing, 1.0), 1.0, is_new));
    shown[slot] = Shown(position, vertex.elevation, eased, vertex.roughness);
}

// The corners of an invocation's triangle. The first is NONE if it has none.
fn corners_for(index: u32) -> vec3u {
    if index == 0u {
        arguments.instance_count = 1u;
    }
    return select(vec3u(NONE), triangles[min(index, dispatch.count - 1u)].corners, index < dispatch.count);
}

fn keep(corners: vec3u) {
    let first = atomicAdd(&arguments.index_count, 3u);
    indices[first] = corners.x;
    indices[first + 1u] = corners.y;
    indices[first + 2u] = corners.z;
}

// For a mesh that is looked at from elsewhere.
@compute @workgroup_size(64)
fn keep_all(@builtin(global_invocation_id) id: vec3u) {
    let corners = corners_for(invocation(id));
    if corners.x != NONE {
        keep(corners);
    }
}

@compute @workgroup_size(64)
fn cull(@builtin(global_invocation_id) id: vec3u) {
    let corners = corners_for(invocation(id));
    if corners.x == NONE {
        return;
    }
    let a = shown[corners.x].position;
    let b = shown[corners.y].position;
    let c = shown[corners.z].position;
    let middle = (b + c) / 2.0;
    let reach = max(distance(a, middle), distance(b, middle));
    let highest = max(max(length(a + lens.position), length(b + lens.position)), length(c + lens.position));
    let headroom = highest - length(middle + lens.position);
    let faces_away = dot(cross(b - a, c - a), a) > 0.0;
    if !(is_outside_view(middle, reach) || is_past_horizon(middle, 2.0 * reach, headroom) || faces_away) {
        keep(corners);
    }
}
