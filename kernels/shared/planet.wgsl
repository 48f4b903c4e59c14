// A planet's parameters, and places on it.
//
// A place is a point on a sphere of radius SPHERE, as three integers. On a planet of Earth's size a
// unit is 4 mm.

// The radius of the sphere that places are on.
const SPHERE = 1610612736.0;

// The scene's `planet` table.
struct Planet {
    // In metres. An elevation of 1 is `amplitude` above `radius`.
    radius: f32,
    amplitude: f32,
    // The elevation of the sea.
    ocean: f32,
    // In cells a radius.
    continent_frequency: f32,
    mountain_frequency: f32,
    // From 0 for none to 1 for as many as fit.
    craters: f32,
    // A hash of the scene's.
    seed: u32,
}

// The one that this run is for.
@group(0) @binding(1) var<uniform> planet: Planet;

// The unit vector to a place, good to about half a metre on Earth.
fn direction_of(place: vec3i) -> vec3f {
    // A slot that was never used has no place.
    return normalize(vec3f(select(place, vec3i(0, 1, 0), all(place == vec3i()))));
}

// `a - b` in units. It is exact for near places, and does not overflow for opposite ones.
fn between(a: vec3i, b: vec3i) -> vec3f {
    return vec3f((a >> vec3u(1u)) - (b >> vec3u(1u))) * 2.0 + vec3f((a & vec3i(1)) - (b & vec3i(1)));
}

// The height in metres of the ground, or of the sea where that is higher.
fn surface_height(elevation: f32) -> f32 {
    return max(elevation, planet.ocean) * planet.amplitude;
}
