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
    remainder: vec3f,
    // For forests: how far off trees are drawn, and the colour of their crowns from cold to warm.
    tree_range: f32,
    woodland: Woodland,
    crowns: array<vec4f, 8>,
}

@group(1) @binding(3) var<uniform> scheme: Scheme;
