// The sky and the ground, traced for each pixel that nothing else covers.

//@ import meadow
//@ import stars

// A triangle over the screen, whose depth is next to nothing on one side of the horizon, and behind the far
// plane on the other.
fn beside_horizon(index: u32, side: f32, overlap: f32) -> Ray {
    var ray = ray_through_corner(index);
    let scale = length((view.world_from_clip * vec4f(0.0, 0.0, 0.0, 1.0)).xyz);
    ray.position.z = (side * ray.direction.y / scale + overlap) * 1e-9;
    return ray;
}

@vertex
fn above(@builtin(vertex_index) index: u32) -> Ray {
    return beside_horizon(index, 1.0, 0.01);
}

// It is drawn second, over the sky's overlap.
@vertex
fn below(@builtin(vertex_index) index: u32) -> Ray {
    return beside_horizon(index, -1.0, 0.0);
}

fn clear_sky(direction: vec3f) -> vec3f {
    let towards = max(dot(direction, light.towards_sun), 0.0);
    let glow = 0.05 * towards * towards + light.disc * (0.2 * ln_power(towards, 48.0) + 30.0 * smoothstep(0.9997, 0.9999, towards));
    return mix(light.zenith, light.horizon, exp(-5.5 * max(direction.y, 0.0))) + light.sun * glow;
}

fn with_clouds(sky: vec3f, direction: vec3f, detail: vec4f) -> vec3f {
    let density = dot(detail, vec4f(1.0, 0.5, 0.26, 0.13)) + light.clouds - 0.62;
    let cover = smoothstep(0.0, 0.42, density) * smoothstep(0.01, 0.12, direction.y) * saturate(light.clouds * 8.0);
    let lit = light.horizon * 0.9 + light.sun * mix(0.30, 0.14, smoothstep(0.25, 0.8, density));
    return mix(sky, lit, cover * 0.9);
}

// Two ranges of hills along the horizon, the further one paler.
fn with_hills(sky: vec3f, direction: vec3f) -> vec3f {
    let around = ln_normalize_or(direction * vec3f(1.0, 0.0, 1.0), vec3f(1.0, 0.0, 0.0)).xz;
    let broad = noise2(around * 7.0 + 11.0);
    let fine = noise2(around * 23.0 + 5.0);
    let heights = light.hills * vec2f(0.006 + 0.034 * broad + 0.008 * fine, 0.002 + 0.010 * (1.0 - broad) + 0.008 * fine);
    let cover = saturate((heights - direction.y) * view.focal * 0.7) * saturate(light.hills * 8.0);
    let land = light.land;
    let thickness = saturate(direction.y / (heights + 1e-5)) * vec2f(0.14, 0.12) + vec2f(0.22, 0.42);
    return mix(mix(sky, mix(light.horizon, land, thickness.x), cover.x), mix(light.horizon, land, thickness.y), cover.y);
}

fn behind_clouds(stars: vec3f, ray: Ray) -> vec4f {
    let direction = normalize(ray.direction);
    let overhead = octaves(direction.xz / (abs(direction.y) + 0.14) * 2.1 + vec2f(3.7, 9.2), 0.0, 2.3);
    return dithered(with_hills(with_clouds(clear_sky(direction) + stars, direction, overhead), direction), ray.position.xy);
}

@fragment
fn sky(ray: Ray) -> @location(0) vec4f {
    return behind_clouds(vec3f(), ray);
}

@fragment
fn starry_sky(ray: Ray) -> @location(0) vec4f {
    let direction = normalize(ray.direction);
    return behind_clouds(stars(direction) * light.stars * 2.0 * saturate(direction.y * 5.0), ray);
}

@fragment
fn ground(ray: Ray) -> @location(0) vec4f {
    let direction = normalize(ray.direction);
    let travel = max(view.eye.y, 1e-4) / max(-direction.y, 1e-5);
    let world = (view.eye.xyz + direction * travel) * vec3f(1.0, 0.0, 1.0);
    let footprint = travel / (view.focal * sqrt(max(-direction.y, 1e-4)));
    return dithered(meadow(world, vec3f(0.0, 1.0, 0.0), footprint, 1.0), ray.position.xy);
}
