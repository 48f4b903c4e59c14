// The sky and the ground, traced for each pixel that nothing else covers.

//@ import light
//@ import noise

@vertex
fn backdrop(@builtin(vertex_index) index: u32) -> Ray {
    return ray_through_corner(index);
}

fn clear_sky(direction: vec3f) -> vec3f {
    let towards = max(dot(direction, light.towards_sun), 0.0);
    let glow = 0.05 * towards * towards + light.disc * (0.2 * pow(towards, 48.0) + 30.0 * smoothstep(0.9997, 0.9999, towards));
    return mix(light.zenith, light.horizon, exp(-5.5 * max(direction.y, 0.0))) + light.sun * glow;
}

// Four octaves, each faded out as it gets smaller than the pixel's `footprint`.
fn octaves(start: vec2f, footprint: f32, ratio: f32) -> vec4f {
    let second = NEXT_OCTAVE * start * (ratio / 2.0);
    let third = NEXT_OCTAVE * second * (ratio / 2.0);
    let fourth = NEXT_OCTAVE * third * (ratio / 2.0);
    let values = vec4f(noise2(start), noise2(second), noise2(third), noise2(fourth)) - 0.5;
    return values * saturate(1.5 - footprint * vec4f(1.0, ratio, ratio * ratio, ratio * ratio * ratio));
}

fn with_clouds(sky: vec3f, direction: vec3f, detail: vec4f) -> vec3f {
    let density = dot(detail, vec4f(1.0, 0.5, 0.26, 0.13)) + light.clouds - 0.62;
    let cover = smoothstep(0.0, 0.42, density) * smoothstep(0.01, 0.12, direction.y) * saturate(light.clouds * 8.0);
    let lit = light.horizon * 0.9 + light.sun * mix(0.30, 0.14, smoothstep(0.25, 0.8, density));
    return mix(sky, lit, cover * 0.9);
}

fn distant_land() -> vec3f {
    return under_snow(light.ground, light.ground_snow, 0.0) * 0.9 * min(light.horizon.g * 1.3, 1.0) + light.zenith * 0.35;
}

// Two ranges of hills along the horizon, the further one paler.
fn with_hills(sky: vec3f, direction: vec3f) -> vec3f {
    let around = normalize(direction.xz + 1e-6);
    let broad = noise2(around * 7.0 + 11.0);
    let fine = noise2(around * 23.0 + 5.0);
    let heights = light.hills * vec2f(0.006 + 0.034 * broad + 0.008 * fine, 0.002 + 0.010 * (1.0 - broad) + 0.008 * fine);
    let cover = saturate((heights - direction.y) * view.focal * 0.7) * saturate(light.hills * 8.0);
    let land = distant_land();
    let thickness = saturate(direction.y / (heights + 1e-5)) * vec2f(0.14, 0.12) + vec2f(0.22, 0.42);
    return mix(mix(sky, mix(light.horizon, land, thickness.x), cover.x), mix(light.horizon, land, thickness.y), cover.y);
}

fn ground(world: vec3f, distance: f32, detail: vec4f) -> vec3f {
    let dry = light.ground * vec3f(1.75, 1.28, 0.95);
    let patches = mix(light.ground, dry, saturate(0.3 + dot(detail.xy, vec2f(0.9, 0.6))) * light.grass);
    let mottle = dot(detail.yzw, vec3f(0.2, 0.45, 0.8));
    let albedo = under_snow(scorched(patches * (1.0 + mottle * light.grass), world, mottle), light.ground_snow, mottle);
    // Tufts of grass break up the edge of a shadow.
    let sun = sunlit(world + vec3f(0.0, detail.w * 0.004 * light.grass, 0.0), 2.2);
    let up = vec3f(0.0, 1.0, 0.0);
    let sky = open_sky(world);
    let lit = albedo * (light.sun * light.towards_sun.y * sun + ambient(up, vec4f(0.0, 0.6, 0.0, sky.w * sky.w)) + firelight(world, up));
    let far = mix(light.horizon, distant_land(), 0.42 * saturate(light.hills * 8.0));
    return mix(far, lit, exp(-light.haze * max(distance - 0.7, 0.0)));
}

@fragment
fn sky_and_ground(ray: Ray) -> @location(0) vec4f {
    let direction = normalize(ray.direction);
    let is_ground = direction.y < -1e-5 && view.eye.y > 0.0;
    let travel = view.eye.y / max(-direction.y, 1e-5);
    let world = view.eye.xyz + direction * travel;

    // Clouds and grass share one evaluation of the noise.
    let overhead = direction.xz / (abs(direction.y) + 0.14) * 2.1 + vec2f(3.7, 9.2);
    let footprint = travel / (view.focal * sqrt(max(-direction.y, 1e-4)));
    let detail = octaves(
        select(overhead, world.xz * 1.3, is_ground),
        select(0.0, footprint * 1.3, is_ground),
        select(2.3, 5.5, is_ground),
    );
    if is_ground {
        return dithered(ground(world, length(world.xz), detail), ray.position.xy);
    }
    return dithered(with_hills(with_clouds(clear_sky(direction), direction, detail), direction), ray.position.xy);
}
