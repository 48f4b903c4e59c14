// Copies the frames that a page starts from out of an earlier page.

//@ import shared/dispatch
//@ pass copy over roots

// All eight words of a frame, as a frame at rest uses the last one too.
alias Record = array<vec4u, 2>;

// For each root, where it is in `earlier` and where it goes in `frames`.
@group(0) @binding(1) var<storage, read> places: array<vec2u>;
@group(0) @binding(2) var<storage, read> earlier: array<Record>;
@group(0) @binding(3) var<storage, read_write> frames: array<Record>;

@compute @workgroup_size(64)
fn copy(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        let place = places[invocation(id)];
        frames[place.y] = earlier[place.x];
    }
}
