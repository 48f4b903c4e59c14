// The sun with its shadow map, and the sky. All colours are linear.

//@ import shadow
//@ import shared/canopy
//@ import tone

struct Light {
    shadow_from_world: mat4x4f,
    towards_sun: vec3f,
    // The side of a shadow texel, in the world.
    shadow_texel: f32,
    sun: vec3f,
    clouds: f32,
    zenith: vec3f,
    // How quickly the ground fades into the horizon.
    haze: f32,
    horizon: vec3f,
    hills: f32,
    ground: vec3f,
    // How much the ground's colour varies: 1 for a meadow, 0 for a plain floor.
    grass: f32,
    // Where a fire is, and how bright.
    fire: vec4f,
    // From 0 to 1: how much snow lies on things, and on the ground.
    snow: f32,
    ground_snow: f32,
    stars: f32,
    // About the height of a tree, which the size of surface detail goes by.
    unit: f32,
    // 1 if the sun is in the sky, and 0 if it is a ball nearby.
    disc: f32,
    // Lamps that make up for a dark studio.
    fill: f32,
    // From 0 to 1: how far a fire has blackened the ground under the plant.
    scorch: f32,
    // The colour of distant land, and what the ground fades into.
    land: vec3f,
    far: vec3f,
    // A forest's inner and outer radius, and how closed its canopy is.
    woods: vec3f,
}

@group(1) @binding(0) var<uniform> light: Light;
@group(1) @binding(3) var skylight: texture_3d<f32>;
@group(1) @binding(4) var skylight_sampler: sampler;

// How much of the sun a point sees, averaged over `blur` shadow texels around it.
fn sunlit(world: vec3f, blur: f32) -> f32 {
    return sunlit_or(world, blur, 1.0);
}

// The same, or `beyond` outside the shadow map. One that holds a whole plant is sharp to its edge.
fn sunlit_or(world: vec3f, blur: f32, beyond: f32) -> f32 {
    let clip = (light.shadow_from_world * vec4f(world, 1.0)).xyz;
    return mix(beyond, shadow_at(clip, blur), saturate(within_shadow_map(clip) * select(1e3, 1.0, light.unit > 1.0)));
}

// xyz: the mean direction of the open sky from a point. w: how much of the sky is open.
fn open_sky(world: vec3f) -> vec4f {
    let at = canopy_coordinates(world);
    let stored = textureSampleLevel(skylight, skylight_sampler, at, 0.0);
    let inside = 1.0 - smoothstep(0.25, 0.5, length(at.xz - 0.5));
    // A forest has no such grid.
    return select(vec4f(stored.xyz * 2.0 - 1.0, mix(1.0, stored.w, inside)), vec4f(0.0, 0.55, 0.0, 1.0), light.unit > 1.0);
}

// The light from the sky and off the ground that falls on a surface.
fn ambient(normal: vec3f, sky: vec4f) -> vec3f {
    let above = mix(light.horizon, light.zenith, 0.45) + light.fill;
    let below = light.ground * (light.sun * light.towards_sun.y * 0.6 + above);
    let facing = 0.68 + 0.5 * dot(normal, sky.xyz);
    return above * facing * mix(0.10, 1.0, sky.w) + below * (0.5 - 0.4 * normal.y) * mix(0.45, 1.0, sky.w);
}

fn firelight(world: vec3f, normal: vec3f) -> vec3f {
    let way = light.fire.xyz - world;
    let squared = dot(way, way) + 0.06;
    return vec3f(1.0, 0.36, 0.08) * light.fire.w * saturate(0.3 + dot(normal, way) * inverseSqrt(squared)) / squared;
}

fn scorched(albedo: vec3f, world: vec3f, mottle: f32) -> vec3f {
    return mix(albedo, vec3f(0.03, 0.024, 0.02), saturate(light.scorch * 2.0 - length(world.xz) * 3.6 + mottle * light.scorch) * 0.92);
}

// Snow comes in patches, by `mottle`, which is within about 0.7 of zero.
fn under_snow(albedo: vec3f, snow: f32, mottle: f32) -> vec3f {
    return mix(albedo, vec3f(0.62, 0.66, 0.72) + 0.06 * mottle, saturate(snow * 3.2 - 1.0 + mottle * 1.1) * saturate(snow * 6.0));
}

// Blinn-Phong's highlight, scaled so that a sharper one is no dimmer in total.
fn highlight(normal: vec3f, to_eye: vec3f, shininess: f32) -> f32 {
    let half = ln_normalize_or(light.towards_sun + to_eye, normal);
    return ln_power(dot(normal, half), shininess) * (shininess + 8.0) / 8.0;
}
