// The slot `present`: from a planet's pool to what is drawn. Call `ease_vertex` for every slot, and in a later pass list
// each triangle that can be seen. Leave the pool as it is.
//
// Size `slots`: slot s is vertex s, and the triangles 2s and 2s + 1.

//@ import shared/dispatch
//@ import shared/pool

struct ln_Shown {
    // In metres from the camera.
    position: vec3f,
    elevation: f32,
    normal: vec3f,
    // In metres: see `Vertex`.
    roughness: f32,
}

struct ln_Arguments {
    index_count: atomic<u32>,
    instance_count: u32,
    first_index: u32,
    base_vertex: i32,
    first_instance: u32,
}

@group(0) @binding(10) var<storage, read_write> ln_shown: array<ln_Shown>;
@group(0) @binding(11) var<storage, read_write> ln_indices: array<u32>;
@group(0) @binding(12) var<storage, read_write> ln_arguments: ln_Arguments;

// Works out where a slot's vertex is drawn. A new one grows out of the edge that it split, and sinks back before it merges.
fn ease_vertex(slot: u32) {
    if slot == 0u {
        ln_arguments.instance_count = 1u;
    }
    let vertex = vertices[slot];
    let is_new = vertex.morph == 1e-6;
    let morph = select(min(vertex.morph + lens.easing, 1.0), min(vertex.morph + lens.easing, -1e-5), vertex.morph < 0.0);
    if morph != vertex.morph {
        vertices[slot].morph = morph;
    }
    let position = seen[slot].xyz - direction_of(vertex.place) * vertex.rise * (1.0 - abs(morph));
    let normal = unpack_direction(vertex.ln_normal);
    let eased = mix(ln_shown[slot].normal, normal, select(min(2.0 * lens.easing, 1.0), 1.0, is_new));
    ln_shown[slot] = ln_Shown(position, vertex.elevation, eased, vertex.roughness);
}

// Where that is, in metres from the camera.
fn eased_position(vertex: u32) -> vec3f {
    return ln_shown[vertex].position;
}

// Makes room for some triangles in the list, and returns the place of the first.
fn reserve_triangles(count: u32) -> u32 {
    return atomicAdd(&ln_arguments.index_count, 3u * count) / 3u;
}

// Puts a triangle in such a place.
fn list_triangle(place: u32, corners: vec3u) {
    ln_indices[3u * place] = corners.x;
    ln_indices[3u * place + 1u] = corners.y;
    ln_indices[3u * place + 2u] = corners.z;
}
