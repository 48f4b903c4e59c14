// A square of nodes on one face of a cube around a planet. It wraps around in its buffer, so nodes stay put as it moves.

// src/planet/window.rs describes the fields.
struct FaceWindow {
    low: vec2i,
    side: u32,
    cell: i32,
    axis: u32,
    sign: f32,
    stale_low: vec2i,
    @size(16) stale_width: u32,
}

struct Node {
    // Zero if the node lies off the face.
    raised: vec3i,
    elevation: f32,
}

fn node_index(window: FaceWindow, cell: vec2i) -> u32 {
    let wrapped = bitcast<vec2u>(cell) & vec2u(window.side - 1u);
    return wrapped.y * window.side + wrapped.x;
}
