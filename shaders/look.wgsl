// A plant's colours.

struct Look {
    bark: vec3f,
    // Segments thinner than this take the colour of twigs.
    twig_radius: f32,
    twig: vec3f,
    // How much of the bark is covered by dark bands, as on a birch.
    bands: f32,
    leaf: vec3f,
    // How deep the bark's furrows are.
    furrows: f32,
    // Each leaf is somewhere between `leaf` and this.
    leaf_tint: vec3f,
    // How much wider the trunk is at the ground.
    flare: f32,
    // A point of the drawing is at (point - origin) * scale in the world.
    origin: vec3f,
    scale: f32,
    // The height that the trunk flares at.
    soil: f32,
    // The colours that `'` selects, four to an element, as RGBA bytes with a gamma of 2.
    palette: array<vec4u, 64>,
}

@group(1) @binding(5) var<uniform> look: Look;

// What fire does to a surface: the share of its colour that is left, in w, and the light that it gives.
// `crust` is from 0 in a crack to 1 on a ridge.
fn burning(heat: f32, crust: f32) -> vec4f {
    let glow = smoothstep(0.0, 0.3, heat) * mix(1.0, 0.3, smoothstep(0.5, 1.0, heat)) * mix(1.0, 0.12, crust);
    return vec4f(vec3f(2.6, 0.62 * glow, 0.07 * glow * glow) * glow, 1.0 - 0.93 * smoothstep(0.0, 0.2, heat));
}

// Colour 0 is the plant's own.
fn painted(colour: u32, own: vec3f) -> vec3f {
    let stored = unpack4x8unorm(look.palette[colour / 4u][colour % 4u]).rgb;
    return select(stored * stored, own, colour == 0u);
}
