// Reading what the survey of the ground around the camera has found under the trees.

//@ import environment

// The share of the sky that is open, the share of the ground that has fallen leaves, and the slope.
@group(3) @binding(8) var ground_shade: texture_2d<f32>;

struct Shelter {
    openness: f32,
    litter: f32,
    // From 1 near the camera to 0 where the map ends.
    weight: f32,
}

fn shelter_at(world: vec3f) -> Shelter {
    let at = vec2f(dot(environment.ground_map[0], vec4f(world, 1.0)), dot(environment.ground_map[1], vec4f(world, 1.0)));
    let shade = textureSampleLevel(ground_shade, ln_clamping_sampler, at, 0.0);
    return Shelter(shade.x, shade.y, saturate(3.0 - 3.0 * distance(world, environment.eye) / max(environment.ground_map_reach, 1e-6)));
}
