// An emitter's `shader`: define
//
//     fn shade(fragment: Fragment) -> vec4f
//
// It gives the light from that point, in linear RGB, and the opacity.

//@ import noise

struct Fragment {
    // From 0 to 1 across the sprite, from its top left.
    uv: vec2f,
    // The emitter's texture there.
    texel: vec4f,
    // The particle's colour, already lit, and its opacity.
    colour: vec4f,
    // The share of its life that has passed.
    life: f32,
}
