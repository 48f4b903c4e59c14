// The sky over a meadow or a studio: a gradient from the horizon to the zenith, clouds, and distant hills.

//@ import lighting
//@ import octaves
//@ import shared/view

// How quickly the horizon's colour gives way to the zenith's.
const HORIZON_FALLOFF = 5.5;

// The scene says how bright its stars are, whatever its sky.
fn night_vision(sky: vec3f) -> f32 {
    return 2.0;
}

// Lays a colour over the sky.
fn covered(sky: AerialPerspective, colour: vec3f, cover: f32) -> AerialPerspective {
    return AerialPerspective(mix(sky.inscatter, colour, cover), sky.transmittance * (1.0 - cover));
}

fn with_clouds(sky: AerialPerspective, direction: vec3f) -> AerialPerspective {
    let detail = octaves(direction.xz / (abs(direction.y) + 0.14) * 2.1 + vec2f(3.7, 9.2), 0.0, 2.3);
    let density = dot(detail, vec4f(1.0, 0.5, 0.26, 0.13)) + environment.clouds - 0.62;
    let cover = smoothstep(0.0, 0.42, density) * smoothstep(0.01, 0.12, direction.y) * saturate(environment.clouds * 8.0);
    return covered(sky, environment.horizon * 0.9 + environment.sun * mix(0.30, 0.14, smoothstep(0.25, 0.8, density)), cover * 0.9);
}

// Two ranges along the horizon, the further one paler.
fn with_hills(sky: AerialPerspective, direction: vec3f) -> AerialPerspective {
    let around = ln_normalize_or(direction * vec3f(1.0, 0.0, 1.0), vec3f(1.0, 0.0, 0.0)).xz;
    let broad = noise2(around * 7.0 + 11.0);
    let fine = noise2(around * 23.0 + 5.0);
    let heights = environment.distant_hills * vec2f(0.006 + 0.034 * broad + 0.008 * fine, 0.002 + 0.010 * (1.0 - broad) + 0.008 * fine);
    let cover = saturate((heights - direction.y) * view.focal * 0.7) * saturate(environment.distant_hills * 8.0);
    let shows = saturate(direction.y / (heights + 1e-5)) * vec2f(0.14, 0.12) + vec2f(0.22, 0.42);
    let far = covered(sky, mix(environment.horizon, environment.distant_land, shows.x), cover.x);
    return covered(far, mix(environment.horizon, environment.distant_land, shows.y), cover.y);
}

fn sky_along(direction: vec3f) -> AerialPerspective {
    let towards = max(dot(direction, environment.towards_sun), 0.0);
    let aureole = 0.05 * towards * towards + environment.sun_disc * 0.2 * ln_power(towards, 48.0);
    let gradient = mix(environment.zenith, environment.horizon, exp(-HORIZON_FALLOFF * max(direction.y, 0.0)));
    let clear = AerialPerspective(gradient + environment.sun * aureole, vec3f(saturate(direction.y * 5.0 + 0.15)));
    if !HAS_LANDSCAPE {
        return clear;
    }
    return with_hills(with_clouds(clear, direction), direction);
}
