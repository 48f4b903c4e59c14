// The shadows of clouds on hills and their trees.

//@ import noise

// The share of the sun that gets through to a place, in metres. It is always fine at the origin.
fn under_clouds(world: vec3f, clouds: f32) -> f32 {
    let at = world.xz / 330.0 + vec2f(7.3, 2.6);
    let thickness = noise2(at) * 0.75 + noise2(NEXT_OCTAVE * at * 1.4) * 0.25 + (clouds - 1.0);
    return 1.0 - 0.85 * smoothstep(-0.04, 0.06, thickness) * saturate(clouds * 8.0) * smoothstep(120.0, 260.0, length(world.xz));
}
