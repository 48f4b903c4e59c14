// A planet's sea: waves that move, the sky in them, the bed through the shallows, and foam.

//@ import biome
//@ import lighting

// The share of the light that water reflects, face on.
const WATER_REFLECTANCE = 0.02;
const FOAM_COLOUR = vec3f(0.78, 0.82, 0.84);
// For each metre of water.
const ABSORPTION = vec3f(0.42, 0.11, 0.09);
// Waves repeat after this many metres, so that their phase is exact anywhere on the planet.
const WAVE_PERIOD = 512;
const GRAVITY = 9.8;

// Four waves, whose numbers of crests in a period along each axis are given. Returns their slope in xyz, and their height in w.
fn swell(at: vec3f, crests: mat3x4f, warp: f32, pixel: f32) -> vec4f {
    let numbers = crests * (6.2831853 / f32(WAVE_PERIOD));
    let lengths = sqrt(numbers[0] * numbers[0] + numbers[1] * numbers[1] + numbers[2] * numbers[2]);
    let phases = numbers * at - sqrt(GRAVITY * lengths) * environment.seconds + warp * vec4f(1.0, -1.3, 0.7, -0.9);
    let shown = saturate(1.3 - lengths * pixel * 0.7);
    let sines = sin(phases);
    // Crests are sharper than troughs.
    return vec4f((cos(phases) * (1.0 + 0.6 * sines) * shown / lengths) * numbers, dot(sines, shown) / 4.0);
}

// The sea's light, over a bed that would give `bed` if it were dry. `ripples` is noise that moves, with its slope in xyz.
fn sea_radiance(position: vec3f, up: vec3f, depth: f32, pixel: f32, ripples: vec4f, patchiness: f32, bed: vec3f, sun: vec3f, sky: vec3f) -> vec3f {
    let at = vec3f(scheme.metres & vec3i(WAVE_PERIOD - 1)) + scheme.remainder + position;
    var waves = swell(at, mat3x4f(17.0, 31.0, -9.0, 47.0, 9.0, -22.0, 38.0, 41.0, -13.0, 19.0, 29.0, -50.0), patchiness * 9.0, pixel);
    if !IS_SPARING {
        waves += swell(at, mat3x4f(101.0, -61.0, 187.0, 233.0, 67.0, 131.0, -149.0, 281.0, -43.0, 97.0, 71.0, -307.0), waves.w * 4.0 + patchiness * 14.0, pixel) * vec4f(0.8, 0.8, 0.8, 0.3);
    }
    // Waves too small to see still spread the sun's reflection, and show the sky higher up.
    let calm = 1.0 / (1.0 + pixel * 0.25);
    let slope = waves.xyz * 0.05 * (0.3 + 0.7 * saturate(depth * 0.5)) + ripples.xyz * (0.012 + 0.075 * calm);
    let to_eye = towards_eye(position);
    let normal = normalize(up - slope + up * dot(slope, up) + (to_eye - up * dot(to_eye, up)) * mix(0.13, 0.05, calm) * (1.0 - dot(to_eye, up)));

    let bounced = reflect(-to_eye, normal);
    let mirrored_direction = normalize(bounced + up * max(0.01 - dot(bounced, up), 0.0));
    var mirrored = ln_sky_along(environment.atmosphere.ln_mapping, mirrored_direction).rgb;
    if HAS_CLOUDS {
        // The clouds that the view shows stand for those that the water sees.
        let cloud = clouds_at(screen_place(view.eye.xyz + mirrored_direction));
        mirrored = mirrored * (1.0 - cloud.a * 0.8) + cloud.rgb * 0.8;
    }
    // From high above, the table is of another sky than the water's.
    mirrored = mix(mirrored, sky * 1.3, smoothstep(0.15, 0.6, height_of(environment.atmosphere.air, environment.atmosphere.air.eye)));

    let light = sun * max(dot(up, environment.towards_sun), 0.0) + sky;
    let through = exp(-ABSORPTION * depth * 13000.0 / max(scheme.amplitude, 1300.0) * (1.0 + 0.5 / max(dot(to_eye, up), 0.35)));
    let murk = 1.0 - exp(-depth / scheme.amplitude * 60.0);
    let body = mix(scheme.shallows * 0.55, scheme.deep, murk) * light * (1.0 + 0.25 * waves.w);
    let caustics = 1.0 + calm * (0.3 - abs(ripples.w) * 1.4) * saturate(depth * 3.0);
    let fresnel = WATER_REFLECTANCE + (1.0 - WATER_REFLECTANCE) * schlick(dot(normal, to_eye));
    let half = ln_normalize_or(environment.towards_sun + to_eye, normal);
    let glint = blinn_phong(Surface(position, normal, to_eye), mix(110.0, 700.0, calm)) * (WATER_REFLECTANCE + schlick(dot(half, to_eye)));
    let water = mix(mix(body, bed * 0.75 * caustics, through), mirrored, fresnel) + sun * glint * 0.3;

    // Breakers run up the last metre of depth, and leave lace behind them.
    let breaker = fract(sqrt(depth) * 2.2 + environment.seconds * 0.17 + patchiness * 1.5);
    let surf = saturate(1.0 - depth / 1.3) * (1.0 - breaker) * (1.0 - breaker) * saturate(breaker * 25.0) + saturate(1.0 - depth * 14.0) * 0.7;
    let foam = smoothstep(0.0, 0.3, surf - 0.18 - abs(ripples.w) * 0.9 * calm) * saturate(2.0 - pixel / 6.0);
    return mix(water, FOAM_COLOUR * light, foam * 0.9);
}
