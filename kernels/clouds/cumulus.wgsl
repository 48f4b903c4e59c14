// Heaped clouds, marched through a field of noise whose zero is their surface. Steps are long where the field is far from
// zero, and the field is taken as straight between two samples, so few steps leave no bands and need no jitter.

//@ import clouds/contract
//@ pass shade over texels
//@ pass march over pixels

//@ param density = 26 in 1..100  // the optical depth through the whole layer, in the thick of a cloud
//@ param raggedness = 0.28 in 0..0.5  // how deeply fine noise cuts into the edges

// The repeats of the heaps and of their fine detail in one of the pattern that groups them.
const HEAPS = 7.0;
const DETAIL = 43.0;
// The field over which a cloud's edge reaches its full density.
const EDGE = 0.09;
// A ray ends after this many depths of the layer, where the haze hides the rest.
const FARTHEST = 40.0;
// In depths of the layer: how far towards the light the field is sampled.
const LIGHT_STEPS = vec2f(0.09, 0.33);
// Clouds part for so many depths of the layer around a camera that is in it, so that it is never blind.
const CLEARING = 5.0;
const SHADOW_STEPS = 5u;

// What stays the same along a ray.
struct Field {
    cover: f32,
    // From 1 where heaps are many pixels across, to 0 where only their mean shows; and the same for their groups.
    sharpness: vec2f,
    // From 0 to 1: how much the clouds part around the eye.
    clearing: f32,
}

fn field_for(ray: CloudRay, clearing: f32) -> Field {
    let point = ray.origin + ray.direction * min(mix(ray.span.x, ray.span.y, 0.5), ray.span.x + 4.0 * atmosphere.clouds.thickness);
    let features = ray.footprint / atmosphere.clouds.period * vec2f(HEAPS, 1.0);
    return Field(cover_at(point, ray.footprint), saturate(1.3 - features * 11.0), clearing);
}

fn pattern_at(point: vec3f) -> vec3f {
    return (point + atmosphere.clouds.drift) / atmosphere.clouds.period;
}

// From 0 at the layer's floor to 1 at its top.
fn level_of(point: vec3f) -> f32 {
    return (length(point) - atmosphere.clouds.base) / atmosphere.clouds.thickness;
}

// What is added to the heaps' noise around a point, to make them many or few.
fn bias_at(field: Field, point: vec3f) -> f32 {
    let groups = (cloud_noise(pattern_at(point)).y - 0.5) * field.sharpness.y;
    let bias = (field.cover - 0.5) * mix(0.55, 1.6, field.cover * field.cover) + groups * 0.85 - 0.2 - saturate(0.1 - field.cover) * 3.0;
    let clearing = field.clearing * saturate(1.0 - distance(point, atmosphere.air.eye) / (CLEARING * atmosphere.clouds.thickness));
    let gap = max(gap_at(point), clearing);
    return bias - gap * gap * 1.1 - max(bias, 0.0) * saturate(gap * 2.5);
}

// Above 0 inside a cloud. A heap has a flat floor, and narrows towards its top.
fn heap_at(field: Field, point: vec3f, bias: f32) -> f32 {
    let level = level_of(point);
    let heaps = (cloud_noise(pattern_at(point) * HEAPS).x - 0.5) * 0.8 * field.sharpness.x + bias - 0.3 * level * level;
    return min(heaps, min(level * 1.6 - 0.04, 0.95 - level));
}

// The mean density along a step over which the field goes evenly from one value to another.
fn mean_density(ends: vec2f, edge: f32) -> f32 {
    let ramp = clamp(ends, vec2f(), vec2f(edge));
    let integral = ramp * ramp / (2.0 * edge) + max(ends - edge, vec2f());
    let change = ends.y - ends.x;
    return select((integral.y - integral.x) / change, ramp.x / edge, abs(change) < 1e-4);
}

// The direct and the ambient light that a closed layer passes on to a point under it: least where it is thickest.
fn diffused_at(point: vec3f) -> vec2f {
    let depth = cloud_noise(pattern_at(point) * 2.0).y * 0.75 + cloud_noise(pattern_at(point) * HEAPS).x * 0.25;
    let share = exp(1.6 - 3.2 * depth);
    return vec2f((0.02 + 0.17 * saturate(dot(normalize(point), atmosphere.air.towards_light))) * share, 0.6 + 0.42 * share);
}

// From so far that not even groups of heaps show, the layer is a sheet that is as opaque as its share of cloud. Returns the
// direct and the ambient light, and the opacity.
fn sheet_for(ray: CloudRay, field: Field) -> vec3f {
    let up = normalize(ray.origin + ray.direction * ray.span.x);
    let share = saturate(field.cover * 1.5 - 0.42);
    let opacity = 1.0 - exp(-2.6 * share * share * inverseSqrt(max(-dot(up, ray.direction), 0.1)));
    let direct = (0.1 + 0.62 * saturate(dot(up, atmosphere.air.towards_light))) * (0.55 + 0.6 * field.cover);
    return vec3f(direct, 0.8, 1.0) * opacity;
}

@compute @workgroup_size(64)
fn shade(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let ray = shadow_ray(invocation(id));
    var field = field_for(ray, 0.0);
    // Under low light the samples are many heaps apart, and single heaps would leave stripes.
    field.sharpness.x *= smoothstep(0.1, 0.3, dot(normalize(ray.origin), ray.direction));
    let reach = min(ray.span.y - ray.span.x, 8.0 * atmosphere.clouds.thickness);
    var depth = 0.0;
    for (var step = 0u; step < SHADOW_STEPS; step++) {
        let point = ray.origin + ray.direction * mix(ray.span.x, ray.span.y, 0.08 + 0.6 * f32(step) / f32(SHADOW_STEPS));
        depth += saturate((heap_at(field, point, bias_at(field, point)) - 0.25 * params.raggedness) / (2.0 * EDGE));
    }
    write_shadow(invocation(id), 0.97 * (1.0 - exp(-depth * params.density * 0.3 * reach / (f32(SHADOW_STEPS) * atmosphere.clouds.thickness))));
}

@compute @workgroup_size(64)
fn march(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let ray = view_ray(invocation(id));
    let field = field_for(ray, 1.0 - smoothstep(0.6, 1.6, abs(level_of(atmosphere.air.eye) - 0.5)));
    let thickness = atmosphere.clouds.thickness;
    let light = atmosphere.air.towards_light;
    let end = min(ray.span.y, ray.span.x + FARTHEST * thickness);
    // Where heaps are too small to tell apart, a soft edge stands for partial cover.
    let softness = (1.0 - field.sharpness.x) + (1.0 - field.sharpness.y);
    let edge = EDGE + 0.16 * softness;
    let extinction = params.density / (thickness * (1.0 + 1.6 * softness));
    let forwards = henyey_greenstein(dot(ray.direction, light), 0.6);

    let diffused = diffused_at(ray.origin + ray.direction * ray.span.x);

    var along = ray.span.x;
    var stride = 0.0;
    var before = -0.1;
    var transmittance = 1.0;
    // The direct light, the ambient light and the range, each weighted by the opacity.
    var sum = vec3f();
    for (var left = select(0u, step_budget(), end > along); left > 0u; left--) {
        let point = ray.origin + ray.direction * along;
        let bias = bias_at(field, point) + (0.06 + 0.3 * (field.cover - 0.35)) * softness;
        let heap = heap_at(field, point, bias);
        let fine = cloud_noise(pattern_at(point) * DETAIL).x - 0.75;
        let value = heap + fine * params.raggedness * saturate(1.5 - along / (thickness * 22.0));
        let opacity = transmittance * (1.0 - exp(-mean_density(vec2f(before, value), edge) * extinction * stride));

        let towards = vec2f(heap_at(field, point + light * LIGHT_STEPS.x * thickness, bias), heap_at(field, point + light * LIGHT_STEPS.y * thickness, bias));
        let inside = max(value, 0.0);
        let depth = dot(max(towards - vec2f(inside * 0.6 - fine * params.raggedness * 0.5, 0.03), vec2f()), vec2f(1.0, 1.3)) * params.density;
        // Light that is scattered many times gets much deeper than the direct beam.
        let direct = exp(-depth) * (0.2 + 0.6 * forwards) + 0.3 / (1.0 + depth * 0.5);
        let level = saturate(level_of(point));
        let ambient = mix(0.75, 0.3, saturate(towards.y * 3.0)) + 0.35 * level;
        let closed = saturate(bias * 3.0) * saturate(1.0 - 4.0 * level_of(ray.origin));
        sum += opacity * vec3f(mix(direct, max(direct * level, diffused.x), closed), mix(ambient, diffused.y, closed), along);
        transmittance -= opacity;
        if along >= end || transmittance < 0.02 {
            break;
        }
        let worthwhile = min(thickness * 0.022 + along * 0.003, (end - ray.span.x) / 22.0) * 48.0 / f32(step_budget());
        let least = max((end - along) / f32(left * left) * 1.5, worthwhile);
        stride = min(max(least, -heap * thickness * 1.5), end - along);
        along += stride;
        before = value;
    }
    // A ray that ended early counts as opaque.
    let opacity = min((1.0 - transmittance) / 0.98, 1.0);
    let mean = sum / max(1.0 - transmittance, 1e-5);
    let sheet = sheet_for(ray, field);
    let afar = (1.0 - field.sharpness.y) * f32(ray.span.y > ray.span.x);
    let seen = mix(vec3f(mean.xy, 1.0) * opacity, sheet, afar);
    write_cloud(invocation(id), seen.x, seen.y, seen.z, mix(mean.z, ray.span.x, afar));
}
