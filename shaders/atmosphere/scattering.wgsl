// The sky of a planet, from the ground or from space.

//@ import air
//@ import clouds

// Stars are lost once the sky is this bright.
const STARS_LOST_AT = 0.04;

fn night_vision(sky: vec3f) -> f32 {
    return saturate(1.0 - (sky.b + sky.r) / STARS_LOST_AT);
}

fn sky_along(direction: vec3f) -> AerialPerspective {
    let eye = environment.air.origin + environment.eye;
    // Only a coarse mesh leaves the planet itself uncovered.
    let floor = min(environment.air.radius, length(eye) - 1.0);
    let closest = -dot(eye, direction);
    let miss = length(eye + direction * closest);
    let is_ground = closest > 0.0 && miss < floor;
    let air = march_air(direction, select(1e30, closest - half_chord(floor, miss), is_ground), 8u);
    let cloud = cloud_layer(direction, 1e30);
    return AerialPerspective(mix(air.inscatter, cloud.rgb, cloud.a), air.transmittance * (1.0 - cloud.a) * f32(!is_ground));
}
