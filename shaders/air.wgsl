// The air and the clouds between the eye and what is far away, from the tables that their kernels make.

//@ import environment
//@ import shared/view

// Over the view: the share of the haze up to each distance that is in shadow.
@group(3) @binding(5) var haze_shade: texture_3d<f32>;
// The clouds' light and opacity, and their distance in depths of their layer, times that opacity.
@group(3) @binding(6) var cloud_picture: texture_2d<f32>;
@group(3) @binding(7) var cloud_ranges: texture_2d<f32>;

// The share of its light that haze keeps in shadow. `ln_shaded_haze` of clouds/contract has the same.
const HAZE_IN_SHADOW = 0.38;

struct AerialPerspective {
    // The light that the air adds, and the share of what lies behind that gets through.
    inscatter: vec3f,
    transmittance: vec3f,
}

// From 0 to 1 across the view and down it.
fn screen_place(world: vec3f) -> vec2f {
    let clip = view.clip_from_world * vec4f(world, 1.0);
    return clip.xy / max(clip.w, 1e-6) * vec2f(0.5, -0.5) + 0.5;
}

// A factor on the light of the haze up to `range` metres, for the shadows in it.
fn light_shafts(screen: vec2f, range: f32) -> f32 {
    let slice = sqrt(saturate(range / environment.atmosphere.ln_shadows.shaft_range));
    let shade = textureSampleLevel(haze_shade, ln_clamping_sampler, vec3f(screen, slice), 0.0).r;
    return mix(1.0, HAZE_IN_SHADOW, shade * (1.0 - environment.atmosphere.ln_paint.share));
}

// With haze of a colour that lets a share through.
fn hazy(colour: vec3f, transmittance: vec3f) -> AerialPerspective {
    let toning = mix(1.0, environment.thin_haze, transmittance.g * transmittance.g);
    return AerialPerspective(colour * (1.0 - transmittance) * toning, transmittance);
}

// For a point that is near enough for the air to be even all the way, and too near for its colour to matter much.
fn nearby_air(world: vec3f) -> AerialPerspective {
    return hazy(environment.haze, exp(-environment.extinction * distance(world, environment.eye)));
}

// For any point.
fn distant_air(world: vec3f) -> AerialPerspective {
    let range = max(distance(world, environment.eye), 1e-6);
    let direction = (world - environment.eye) / range;
    let colour = ln_haze_along(environment.atmosphere.ln_mapping, direction) * light_shafts(screen_place(world), range);
    return hazy(colour, transmittance_along(environment.atmosphere.air, direction, range) * exp(-environment.mist * range));
}

fn clouds_at(screen: vec2f) -> vec4f {
    return textureSampleLevel(cloud_picture, ln_clamping_sampler, screen, 0.0);
}

// Adds the clouds that are nearer than `range`.
fn behind_clouds(air: AerialPerspective, screen: vec2f, range: f32) -> AerialPerspective {
    let all = clouds_at(screen);
    let theirs = textureSampleLevel(cloud_ranges, ln_clamping_sampler, screen, 0.0).r / max(all.a, 1e-3);
    // Their distance has 11 bits, so from orbit they are taken to be in front.
    let cloud = all * smoothstep(-0.3, 0.3, range / environment.atmosphere.clouds.thickness - theirs * 0.996);
    return AerialPerspective(air.inscatter * (1.0 - cloud.a) + cloud.rgb, air.transmittance * (1.0 - cloud.a));
}
