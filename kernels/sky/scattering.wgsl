// Marches each ray through gas and dust that the sun, the moon and the rest of the sky light. The table is the sky view of
// Hillaire, "A Scalable and Production Ready Sky and Atmosphere Rendering Technique" (2020).

//@ import sky/contract
//@ pass scatter over directions
//@ pass shade over columns

//@ param brightness = 1.7 in 0..4  // a factor on the light that is scattered once
//@ param asymmetry = 0.78 in 0..0.95  // how much the dust scatters forwards

const STEPS = 16u;
// The share of the sky's light that the air scatters again: by day, and at dusk, when that is most of what is left.
const MULTIPLE_SCATTERING = vec2f(0.33, 0.95);
// The moonlit sky is dimmed by this factor, as it looks darker to the eye than it is.
const MOONLIT_SKY = 0.18;
// The samples from one cell of the grid to the next.
const SHADE_STEPS = 2u;

// For each metre, of the gas and of the dust, as factors on their optical depths.
fn densities_at(point: vec3f) -> vec2f {
    const THINNING = vec2f(1.0, DUST_THINNING);
    return exp(-height_of(atmosphere.air, point) * THINNING) * THINNING / atmosphere.air.scale_height;
}

@compute @workgroup_size(64)
fn scatter(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let air = atmosphere.air;
    let ray = sky_ray(invocation(id));
    let cosine = dot(ray.direction, air.towards_sun);
    let phases = vec2f(rayleigh_phase(cosine), henyey_greenstein(cosine, params.asymmetry) * 0.36 + 0.06) * params.brightness;
    // Steps are shortest where the ray is lowest, as the air is thickest there.
    let lowest = clamp(-dot(ray.origin, ray.direction), ray.span.x, ray.span.y);
    let ends = vec2f(-sqrt(lowest - ray.span.x), sqrt(ray.span.y - lowest));
    var radiance = vec3f();
    var transmittance = vec3f(1.0);
    for (var step = 0u; step < STEPS; step++) {
        let roots = ends.x + (ends.y - ends.x) * (f32(step) + vec3f(0.0, 0.5, 1.0)) / f32(STEPS);
        let along = lowest + roots * abs(roots);
        let point = ray.origin + ray.direction * along.y;
        let densities = densities_at(point);
        let gas = air.gas * densities.x;
        let dust = air.dust * densities.y;
        let extinction = gas + dust + 1e-20;
        let sun = air.sun * transmittance_to_space(air, point, air.towards_sun);
        let moon = air.moon * MOONLIT_SKY * smoothstep(-0.1, 0.1, dot(normalize(point), air.towards_moon));
        let once = (sun * (gas * phases.x + dust * phases.y) + moon * extinction * phases.x) / extinction;
        let through = exp(-extinction * (along.z - along.x));
        let rising = dot(normalize(point), air.towards_sun);
        let dusk = (1.0 - smoothstep(-0.045, 0.015, rising)) * smoothstep(-0.3, -0.15, rising);
        radiance += transmittance * (1.0 - through) * (once + skylight_at(air, point) * mix(MULTIPLE_SCATTERING.x, MULTIPLE_SCATTERING.y, dusk));
        transmittance *= through;
    }
    write_sky(invocation(id), radiance);
}

// The mean shade along a ray so far, in which each step counts by the haze that it adds.
@compute @workgroup_size(64)
fn shade(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let air = atmosphere.air;
    let direction = column_direction(invocation(id));
    var shaded = 0.0;
    var depth = 0.0;
    var start = 0.0;
    for (var step = 1u; step <= SHADE_SLICES * SHADE_STEPS; step++) {
        let end = slice_range(f32(step) / f32(SHADE_STEPS) - 1.0 + 0.5 * f32(step < SHADE_STEPS));
        let middle = (start + end) / 2.0;
        let added = dot(densities_at(air.eye + direction * middle), vec2f(air.gas.g, air.dust)) * (end - start);
        shaded += (exp(-depth) - exp(-depth - added)) * (1.0 - light_share_at(direction, middle));
        depth += added;
        start = end;
        if step % SHADE_STEPS == 0u {
            write_shade(invocation(id), step / SHADE_STEPS - 1u, shaded / max(1.0 - exp(-depth), 1e-5));
        }
    }
}
