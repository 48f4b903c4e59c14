// A camera, or the sun looking at its shadow map. Depth is reversed: 1 is nearest.

//@ import shared/math

// A projection, and its inverse.
struct View {
    clip_from_world: mat4x4f,
    world_from_clip: mat4x4f,
    // Left, right, bottom, top and near. A point is inside where dot(plane, (point, 1)) >= 0.
    planes: array<vec4f, 5>,
    // Where the view is from: a point (w = 1), or for the sun a direction (w = 0).
    eye: vec4f,
    // The width and the height of the target.
    pixels: vec2f,
    // The pixels that one unit covers at a distance of one.
    focal: f32,
    // Scales the sizes on screen at which detail is chosen.
    detail: f32,
    // The size of the speck grid, which is zero if there is none, and whether this is a wireframe.
    ln_grid: vec2u,
    ln_edges: u32,
}

// The one that this run is for.
@group(0) @binding(6) var<uniform> view: View;

// The pixels that one unit covers at a point.
fn pixels_per_unit(world: vec3f) -> f32 {
    return view.focal / max((view.clip_from_world * vec4f(world, 1.0)).w, 1e-6);
}

// The unit vector from a point to the eye, or to the sun.
fn towards_eye(world: vec3f) -> vec3f {
    return ln_normalize_or(view.eye.xyz - world * view.eye.w, vec3f(0.0, 1.0, 0.0));
}
