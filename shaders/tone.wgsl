// From light to a pixel, and from a pixel back to the world.

//@ import shared/view

// Rolls bright light off towards white. The sRGB target does the encoding.
fn tone(radiance: vec3f) -> vec3f {
    let x = max(radiance, vec3f());
    return x * (x + 0.10) / (x * (x * 0.90 + 0.44) + 0.115);
}

// `tone`, with a regular pattern of under one step of the output, so that a slow gradient has no bands.
fn dithered(radiance: vec3f, pixel: vec2f) -> vec4f {
    let colour = tone(radiance);
    return vec4f(colour + sqrt(colour) * (fract(dot(floor(pixel), vec2f(0.25, 0.625))) - 0.44) * 0.008, 1.0);
}

// The corners of a triangle that covers the screen, at the far plane.
fn screen_corner(index: u32) -> vec4f {
    return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

struct Ray {
    @builtin(position) position: vec4f,
    @location(0) direction: vec3f,
}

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
