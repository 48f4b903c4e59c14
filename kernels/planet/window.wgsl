// Samples the terrain at the nodes that have come into a window.

//@ import shared/cube_face
//@ import shared/dispatch
//@ import shared/face_window
//@ import terrain/* continents
//@ pass sample over stale

@group(0) @binding(2) var<uniform> window: FaceWindow;
@group(0) @binding(3) var<storage, read_write> nodes: array<Node>;

// Further from the face's middle than this share of the radius, its cells are stretched beyond use.
const USEFUL = 0.93;

@compute @workgroup_size(64)
fn sample(@builtin(global_invocation_id) id: vec3u) {
    ln_load_seed();
    if invocation(id) < dispatch.count {
        let cell = window.stale_low + vec2i(vec2u(invocation(id) % window.stale_width, invocation(id) / window.stale_width));
        let is_on_face = length(vec2f(cell)) * f32(window.cell) < USEFUL * SPHERE;
        let place = ln_place_on_face(select(vec2i(), cell, is_on_face) * window.cell, window.axis, window.sign);
        let elevation = clamp(terrain(place), -1.0, 1.0);
        nodes[node_index(window, cell)] = Node(select(vec3i(), ln_raised(place, elevation), is_on_face), select(-1.0, elevation, is_on_face));
    }
}
