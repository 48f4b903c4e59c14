// Covering the screen, and going from a pixel back to the world.

//@ import shared/view

// The corners of a triangle that covers the screen, at the far plane.
fn screen_corner(index: u32) -> vec4f {
    return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

struct Ray {
    @builtin(position) position: vec4f,
    @location(0) direction: vec3f,
}

// The direction reaches one unit along the camera's axis.
fn ray_through_corner(index: u32) -> Ray {
    let corner = screen_corner(index);
    // The far plane is at infinity, so its points are directions.
    return Ray(corner, (view.world_from_clip * corner).xyz);
}

// The point that a pixel shows at a depth.
fn unproject(pixel: vec2f, depth: f32) -> vec3f {
    let point = view.world_from_clip * vec4f((pixel / view.pixels - 0.5) * vec2f(2.0, -2.0), depth, 1.0);
    return point.xyz / point.w;
}
