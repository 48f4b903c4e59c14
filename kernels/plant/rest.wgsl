// Keeps a page's frames as its shape at rest, for the slot `sway`.

//@ import shared/dispatch
//@ import shared/page
//@ pass keep over frames

// For each frame its rotation, then its position and the share of its sway that is let through.
@group(1) @binding(0) var<storage, read_write> rest: array<array<vec4f, 2>>;

@compute @workgroup_size(64)
fn keep(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        let frame = frames[invocation(id)];
        rest[invocation(id)][0] = normalize(frame.rotation);
        rest[invocation(id)][1] = vec4f(frame.position, 1.0);
    }
}
