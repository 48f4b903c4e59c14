// Bark and leaves, on a living plant and in a forest alike.

//@ import lighting

// What a leaf does to the colour of the light that passes through it, and the share of the sun that it passes.
const LEAF_FILTER = vec3f(1.0, 0.9, 0.55);
const LEAF_TRANSLUCENCY = 0.8;
// The share of the sun that reaches a leaf by way of the others.
const CROWN_SCATTERING = 0.16;
// The mean cosines of the sun on the near and the far side of many leaves that face all ways.
const CLUSTER_COSINES = vec2f(0.36, 0.26);
const SIDE_VEINS = 7.0;
const VEIN_TINT = vec3f(0.8, 0.55, 0.4);

// The cosines of the sun on the side of a leaf that is seen, and on the other. One of them is 0.
fn leaf_cosines(near_normal: vec3f) -> vec2f {
    return max(dot(near_normal, environment.towards_sun) * vec2f(1.0, -1.0), vec2f());
}

// `sun` is the share of it that gets there, `openness` that of the sky, and `sky` the light from all but the sun.
fn leaf_radiance(albedo: vec3f, cosines: vec2f, sun: f32, openness: f32, sky: vec3f) -> vec3f {
    // Light that has passed through a leaf is more strongly coloured than light that it reflects.
    let saturated = albedo * sqrt(max(albedo, vec3f()) / max(max(albedo.r, albedo.g), max(albedo.b, 1e-4)));
    let direct = albedo * cosines.x + saturated * LEAF_FILTER * (cosines.y * LEAF_TRANSLUCENCY + 0.12);
    let scattered = saturated * CROWN_SCATTERING * sqrt(max(openness, 0.0));
    return environment.sun * (direct * sun + scattered) + albedo * sky;
}

// A factor on a leaf's colour. `blade` goes from -1 to 1 across it, and from 0 to 1 along it.
fn veins(blade: vec2f, strength: f32) -> vec3f {
    let across = abs(blade.x);
    let to_side_vein = abs(fract(blade.y * SIDE_VEINS - across * 1.6) - 0.5);
    let vein = max(1.0 - smoothstep(0.02, 0.07, across), 0.5 * (1.0 - smoothstep(0.02, 0.09, to_side_vein)));
    return 1.0 + vein * strength * VEIN_TINT;
}

fn wood_radiance(albedo: vec3f, normal: vec3f, sun: f32, sky: vec3f) -> vec3f {
    return albedo * (environment.sun * sun * max(dot(normal, environment.towards_sun), 0.0) + sky);
}

struct Bark {
    // A factor on its colour, and what to add to its normal.
    shade: f32,
    tilt: vec3f,
    // From 0 in a furrow to 1 on a ridge.
    ridge: f32,
}

// `point` is on a plant that is one unit across, and `radius_pixels` the branch's radius on screen.
fn bark_pattern(point: vec3f, outward: vec3f, furrows: f32, bands: f32, radius_pixels: f32) -> Bark {
    // The normal changes around a branch and not along it, so noise of the normal runs lengthwise,
    // and carries on across joints.
    let grain = noise3(outward * 7.0 + point * 42.0);
    let fibres = noise3(outward * 19.0 + point * 170.0);
    let band = smoothstep(0.58, 0.72, noise3(outward * 1.1 + point * vec3f(30.0, 190.0, 30.0)) + (grain - 0.5) * 0.25);
    let sharpness = smoothstep(2.0, 12.0, radius_pixels);
    let ridge = min(abs(grain - 0.5) * 4.0, 1.0);
    let relief = (ridge - 0.6 + (fibres - 0.5) * 0.8 * sharpness) * furrows * (0.4 + 0.6 * sharpness);
    let tilt = (vec3f(grain, fibres, ridge) - 0.5) * furrows * sharpness * 0.6;
    return Bark((1.0 + relief * 0.95) * (1.0 - band * bands * 0.93), tilt, ridge);
}

// The direction from a tube's axis to a vertex. The ring comes from the turtle's frame, so no direction makes it
// flip. It is then swung, by the smallest rotation that does so, to face the way that its parent's last ring does.
fn tube_outward(rotation: vec4f, circle: vec2f, facing: vec3f) -> vec3f {
    let own = heading(rotation);
    let spoke = rotate(rotation, vec3f(circle.x, 0.0, circle.y));
    return spoke - (own + facing) * dot(spoke, facing) / max(1.0 + dot(own, facing), 1e-3);
}

// The light of wood that burns at its brightest.
const EMBER_RADIANCE = vec3f(3.4, 0.62, 0.07);

// What fire does to a surface: the light that it gives, and in w the share of its colour that is left.
// `crust` is from 0 in a crack to 1 on a ridge.
fn burning(heat: f32, crust: f32) -> vec4f {
    let glow = smoothstep(0.0, 0.3, heat) * mix(1.0, 0.3, smoothstep(0.5, 1.0, heat)) * mix(1.0, 0.12, crust);
    return vec4f(EMBER_RADIANCE * vec3f(1.0, mix(0.5, 1.0, glow), glow) * glow, 1.0 - 0.93 * smoothstep(0.0, 0.2, heat));
}
