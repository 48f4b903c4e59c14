// A planet with nothing on it.

// The colour of the ground or of what covers it, and in w how much of the sun that sees.
fn covered(albedo: vec3f, place: vec4f, up: vec3f, steepness: f32, pixel: f32, grain: f32) -> vec4f {
    return vec4f(albedo, 1.0);
}
