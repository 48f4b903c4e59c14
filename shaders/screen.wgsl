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

// The point that a pixel shows at a depth.
fn unproject(pixel: vec2f, depth: f32) -> vec3f {
    let point = view.world_from_clip * vec4f((pixel / view.pixels - 0.5) * vec2f(2.0, -2.0), depth, 1.0);
    return point.xyz / point.w;
}

// The cells across and down of a grid that covers the screen. src/render/pass.rs has the same.
const SCREEN_GRID = vec2u(24u, 16u);

// The same for that grid's triangles, which let a vertex shader work out what changes slowly over the screen.
fn ray_through_grid(index: u32) -> Ray {
    let cell = vec2u(index / 6u % SCREEN_GRID.x, index / 6u / SCREEN_GRID.x);
    let corner = (vec2u(0x32u, 0x2cu) >> vec2u(index % 6u)) & vec2u(1u);
    let position = vec4f(vec2f(cell + corner) / vec2f(SCREEN_GRID) * 2.0 - 1.0, 0.0, 1.0);
    return Ray(position, (view.world_from_clip * position).xyz);
}
