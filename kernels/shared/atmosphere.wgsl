// The air and the weather of a frame, and reading the tables that kernels make of them. Positions are in metres from the
// camera, unless they are said to be from the planet's centre.

//@ import shared/air
//@ import shared/math

// The files in src/sky describe the fields of these.
struct ln_SkyMapping {
    up: vec3f,
    horizon: f32,
    sunward: vec3f,
    limb: f32,
    @size(16) radius: f32,
}

struct ln_Paint {
    zenith: vec3f,
    share: f32,
    horizon: vec3f,
    aureole: f32,
    @size(16) haze: vec3f,
    @size(16) sun: vec3f,
    @size(16) ground: vec3f,
}

struct ln_DistantShadows {
    cloud_u: vec4f,
    cloud_v: vec4f,
    cloud_overhead: vec4f,
    relief_u: vec4f,
    relief_v: vec4f,
    relief_scale: vec2f,
    relief_share: f32,
    mean_cloud: f32,
    origin: vec3f,
    shaft_range: f32,
}

// The shell that the clouds are in.
struct CloudLayer {
    // Add this to a point from the centre for the place in a pattern that drifts with the clouds. It wraps after `period` metres.
    drift: vec3f,
    period: f32,
    // The radius of its floor, and its depth, in metres.
    base: f32,
    thickness: f32,
    ln_cover: f32,
    ln_weather: f32,
    ln_gap: vec4f,
    ln_steps: f32,
    @size(12) ln_shower: f32,
    ln_storms: array<vec4f, 12>,
}

// All that is known of the sky before its kernels run.
struct Atmosphere {
    air: Air,
    clouds: CloudLayer,
    ln_mapping: ln_SkyMapping,
    ln_paint: ln_Paint,
    ln_shadows: ln_DistantShadows,
}

@group(3) @binding(0) var ln_clamping_sampler: sampler;
// By direction: the sky's light, with the share of the stars that shows; and the colour of endless haze.
@group(3) @binding(1) var ln_sky_table: texture_2d<f32>;
@group(3) @binding(2) var ln_haze_table: texture_2d<f32>;
// Across the light: the share of it that clouds take.
@group(3) @binding(3) var ln_cloud_shadows: texture_2d<f32>;
// Over the ground: the elevation up to which mountains shade it, and the depth of the penumbra.
@group(3) @binding(4) var ln_relief_shadows: texture_2d<f32>;

// The tables are the same on both sides of the sun. Their rows crowd towards the horizon, the zenith and the nadir.
fn ln_table_coordinates(mapping: ln_SkyMapping, direction: vec3f) -> vec2f {
    let rising = dot(direction, mapping.up);
    let around = dot(direction, mapping.sunward) * inverseSqrt(max(1.0 - rising * rising, 1e-8));
    let is_above = rising > mapping.horizon;
    let share = saturate((rising - mapping.horizon) / (select(-1.0, mapping.limb, is_above) - mapping.horizon));
    return vec2f(sqrt(saturate(0.5 - 0.5 * around)), 0.5 + select(-0.25, 0.25, is_above) * (sqrt(share) + 1.0 - sqrt(1.0 - share)));
}

fn ln_sky_along(mapping: ln_SkyMapping, direction: vec3f) -> vec4f {
    return textureSampleLevel(ln_sky_table, ln_clamping_sampler, ln_table_coordinates(mapping, direction), 0.0);
}

fn ln_haze_along(mapping: ln_SkyMapping, direction: vec3f) -> vec3f {
    return textureSampleLevel(ln_haze_table, ln_clamping_sampler, ln_table_coordinates(mapping, direction), 0.0).rgb;
}

// The share of the light that clouds leave to a point. Beyond their map, that is its mean.
fn ln_cloud_shadow(shadows: ln_DistantShadows, position: vec3f) -> f32 {
    let point = vec4f(position, 1.0);
    let at = vec2f(dot(shadows.cloud_u, point), dot(shadows.cloud_v, point));
    let mapped = textureSampleLevel(ln_cloud_shadows, ln_clamping_sampler, at, 0.0).r;
    let inside = saturate(5.0 - 10.0 * max(abs(at.x - 0.5), abs(at.y - 0.5)));
    return 1.0 - mix(shadows.mean_cloud, mapped, inside) * saturate(dot(shadows.cloud_overhead, point));
}

// The same for a planet's mountains.
fn ln_relief_shadow(shadows: ln_DistantShadows, position: vec3f) -> f32 {
    let from_centre = shadows.origin + position;
    let up = vec4f(from_centre / length(from_centre), 1.0);
    let shade = textureSampleLevel(ln_relief_shadows, ln_clamping_sampler, vec2f(dot(shadows.relief_u, up), dot(shadows.relief_v, up)), 0.0);
    let elevation = (length(from_centre) - shadows.relief_scale.x) * shadows.relief_scale.y;
    return 1.0 - shadows.relief_share * smoothstep(-1.0, 1.0, (shade.x - elevation) / max(shade.y, 1e-4));
}
