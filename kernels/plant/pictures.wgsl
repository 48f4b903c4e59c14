// Paints one layer of the pictures of leaves or of bark: a built-in outline with its veins, or a user's image.
//
// A leaf's card goes from -1 to 1 across, and from 0 at the stalk to 1 at the tip.

//@ import noise
//@ import shared/dispatch
//@ import shared/math
//@ pass paint over painted
//@ pass copy over copied

struct Canvas {
    // The image's mean colour.
    mean: vec3f,
    // In the order of `LeafShape` in src/plant/textures.rs.
    shape: u32,
}

@group(0) @binding(1) var<uniform> canvas: Canvas;
@group(0) @binding(2) var layer: texture_storage_2d<rgba8unorm, write>;
@group(0) @binding(3) var image: texture_2d<f32>;
@group(0) @binding(4) var linear_sampler: sampler;

// shaders/material.wgsl has the same.
const PICTURE_RANGE = 8.0;
const PI = 3.14159265;
const VEIN_TINT = vec3f(0.85, 0.65, 0.45);
// The samples along each side of a texel.
const SAMPLES = 2u;

struct Blade {
    // Above 0 within the outline, by about the distance to it.
    inside: f32,
    // From 0 to 1: how much of a vein is here.
    vein: f32,
}

fn line(apart: f32, width: f32) -> f32 {
    return saturate(1.5 - abs(apart) / width);
}

// A midrib, and `count` side veins that rise by `slope` towards the edge.
fn pinnate_veins(at: vec2f, count: f32, slope: f32) -> f32 {
    let side = fract((at.y - abs(at.x) * slope * (1.0 + 0.25 * abs(at.x))) * count) - 0.5;
    return max(line(at.x, 0.03 * (1.15 - at.y)), 0.6 * line(side / count, 0.006 * (1.2 - abs(at.x))));
}

// Half the width at a share of the way along a blade that is widest at `widest`, and more pointed for a greater `point`.
fn half_width(along: f32, widest: f32, point: f32) -> f32 {
    let share = saturate(along);
    return ln_power(sin(PI * ln_power(share, log(0.5) / log(widest))), mix(0.6, point, share)) - 1e-3;
}

fn oval(at: vec2f) -> Blade {
    return Blade(0.97 * half_width((at.y - 0.04) / 0.96, 0.4, 1.15) - abs(at.x), pinnate_veins(at, 7.0, 0.22));
}

fn rounded(at: vec2f) -> Blade {
    let notch = 0.07 * exp(-abs(at.x) * 7.0);
    let ray = atan2(at.x * 0.45, at.y + 0.05);
    return Blade(0.97 * half_width(at.y / (1.0 - notch), 0.64, 0.42) - abs(at.x), 0.25 * line(sin(ray * 14.0), 0.35) * (1.0 - at.y));
}

fn toothed(at: vec2f) -> Blade {
    let rank = (at.y - abs(at.x) * 0.2) * 8.0;
    let teeth = 0.1 * fract(rank + 0.5) + 0.055 * fract(rank * 3.0);
    return Blade((0.86 + teeth * 0.85) * half_width((at.y - 0.14) / 0.86, 0.27, 1.5) - abs(at.x), pinnate_veins(at, 8.0, 0.2));
}

fn lobed(at: vec2f) -> Blade {
    // The two sides are a little out of step.
    let rank = (at.y - abs(at.x) * 0.17 + 0.02 * sign(at.x)) * 5.0;
    let lobe = mix(0.4, 1.0, ln_power(abs(sin(PI * rank)), 0.62));
    return Blade(0.98 * half_width((at.y - 0.05) / 0.95, 0.62, 0.55) * mix(lobe, 1.0, smoothstep(0.82, 0.95, at.y)) - abs(at.x), pinnate_veins(vec2f(at.x, at.y + 0.02 * sign(at.x)), 5.0, 0.14));
}

fn palmate(at: vec2f) -> Blade {
    // Five lobes from the top of the stalk, 0.85 radians apart.
    let from_stalk = vec2f(abs(at.x) * 0.56, at.y - 0.27);
    let angle = atan2(from_stalk.x, from_stalk.y);
    let radius = length(from_stalk);
    let lobe = min(round(angle / 0.85), 2.0);
    let off = abs(angle - lobe * 0.85);
    let tip = 0.72 - 0.02 * lobe - 0.055 * lobe * lobe;
    let reach = tip * (1.0 - 0.44 * ln_power(off / 0.425, 0.8) + 0.13 * fract(off * 7.0) * saturate(off * 8.0));
    let side = fract((radius - off * radius * 1.1) * 9.0) - 0.5;
    return Blade((max(reach, 0.05 * (PI - angle)) - radius) * 2.0, max(line(off * radius, 0.012 * (1.1 - radius / tip)), 0.4 * line(side / 9.0, 0.004)));
}

fn heart(at: vec2f) -> Blade {
    // The blade reaches back past the stalk on both sides.
    let along = (at.y - 0.1) / 0.9;
    let teeth = 0.035 * fract((at.y - abs(at.x) * 0.25) * 26.0);
    let outline = (0.93 + teeth) * half_width(along, 0.27, 1.55) - abs(at.x);
    let cleft = (at.y - 0.24 + 0.3 * sqrt(abs(at.x))) * 2.0;
    return Blade(min(outline, cleft), pinnate_veins(at, 6.0, 0.26));
}

// A shoot with two ranks of needles, the one behind the other.
fn needles(at: vec2f) -> Blade {
    var inside = -1.0;
    var tone = 0.0;
    for (var rank = 0.0; rank < 2.0; rank += 1.0) {
        let foot = (at.y - abs(at.x) * (0.17 + 0.22 * rank)) * 15.0 + 0.5 * rank + 0.25 * sign(at.x);
        let chance = noise2(vec2f(floor(foot) * 7.0, sign(at.x) * 5.0 + rank * 11.0));
        let reach = (1.0 - 0.35 * rank) * (0.8 + 0.2 * chance) * saturate(4.2 - floor(foot) * 0.29) * f32(foot > 0.0);
        let needle = min(0.3 * sqrt(saturate(1.0 - abs(at.x) / max(reach, 1e-3))) - abs(fract(foot) - 0.5) - 0.02, reach - abs(at.x));
        tone = select(tone, chance * 0.5 + abs(at.x) * 0.6 - 0.2, needle > 0.0);
        inside = max(inside, needle);
    }
    return Blade(max(inside, min(0.05 - abs(at.x), 0.9 - at.y)), tone);
}

fn blade_at(at: vec2f) -> Blade {
    // Each is worked out and one is kept, as Mesa compiles a kernel anew for each dispatch if a branch goes by a uniform alone.
    let shapes = array(oval(at), rounded(at), toothed(at), lobed(at), palmate(at), heart(at), needles(at));
    return shapes[canvas.shape];
}

fn texel_of(id: vec3u) -> vec2u {
    return vec2u(invocation(id) % textureDimensions(layer).x, invocation(id) / textureDimensions(layer).x);
}

fn store(texel: vec2u, factor: vec3f, alpha: f32) {
    textureStore(layer, texel, vec4f(sqrt(factor / PICTURE_RANGE) * alpha, alpha));
}

@compute @workgroup_size(64)
fn paint(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    var sum = vec4f();
    for (var sample = 0u; sample < SAMPLES * SAMPLES; sample++) {
        let within = (vec2f(vec2u(sample % SAMPLES, sample / SAMPLES)) + 0.5) / f32(SAMPLES);
        let place = (vec2f(texel_of(id)) + within) / vec2f(textureDimensions(layer));
        let at = vec2f(place.x * 2.0 - 1.0, 1.0 - place.y);
        let blade = blade_at(at);
        let is_stalk = abs(at.x) < 0.028 && at.y < 0.3;
        let mottle = noise2(at * vec2f(5.0, 9.0) + 20.0) * 0.22 + noise2(at * vec2f(26.0, 48.0) + 50.0) * 0.1;
        let factor = (0.76 + mottle + 0.04 * sign(at.x)) * (1.0 + max(blade.vein, f32(is_stalk)) * VEIN_TINT);
        sum += vec4f(factor, 1.0) * f32(blade.inside > 0.0 || is_stalk);
    }
    store(texel_of(id), sum.rgb / max(sum.a, 1.0), sum.a / f32(SAMPLES * SAMPLES));
}

@compute @workgroup_size(64)
fn copy(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        let size = vec2f(textureDimensions(layer));
        let ratios = vec2f(textureDimensions(image)) / size;
        let texel = textureSampleLevel(image, linear_sampler, (vec2f(texel_of(id)) + 0.5) / size, max(log2(max(ratios.x, ratios.y)), 0.0));
        store(texel_of(id), texel.rgb / canvas.mean, texel.a);
    }
}
