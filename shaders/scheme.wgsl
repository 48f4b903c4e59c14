// A planet's colours.

//@ import shared/woodland

struct Scheme {
    // From the shore to the highest peak.
    land: array<vec4f, 16>,
    rock: vec3f,
    // The elevation of the sea, and that at which the colours of the land start.
    ocean: f32,
    ice: vec3f,
    shore: f32,
    shallows: vec3f,
    // The sine of the latitude where the polar caps begin.
    caps: f32,
    deep: vec3f,
    amplitude: f32,
    // The origin of positions again, in whole metres and a remainder, for detail that stays put.
    metres: vec3i,
    // From 0 to 1: how much grows on it.
    fertility: f32,
    remainder: vec3f,
    // How far off trees are drawn.
    tree_range: f32,
    woodland: Woodland,
}

@group(1) @binding(3) var<uniform> scheme: Scheme;
