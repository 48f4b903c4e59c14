// The slot `sky`: call `write_sky` for every direction of a table, with the light that the air sends to the eye from there.
// The sky, the haze before distant things and the reflections in water all come from that. Then call `write_shade` for every
// cell of a grid in the view, which puts the shadows of clouds and mountains into the haze.
//
// Size `directions`: the table's. It is 0 while the table is still right.
// Size `columns`: the rays through the grid, each of which has `SHADE_SLICES` cells. It is 0 if nothing shades the air.

//@ import shared/atmosphere
//@ import shared/dispatch
//@ import shared/view

// This frame's.
@group(0) @binding(1) var<uniform> atmosphere: Atmosphere;
@group(0) @binding(2) var ln_sky_output: texture_storage_2d<rgba16float, write>;
@group(0) @binding(3) var ln_haze_output: texture_storage_2d<rgba16float, write>;
@group(0) @binding(4) var ln_shade_output: texture_storage_3d<rgba8unorm, write>;

// The cells along each ray of the grid.
const SHADE_SLICES = 16u;
// How quickly a painted sky's horizon gives way to its zenith.
const ln_HORIZON_FALLOFF = 5.5;

// The part of a ray from the eye that is in the air.
struct SkyRay {
    // From the planet's centre.
    origin: vec3f,
    // Of unit length.
    direction: vec3f,
    // The metres along it at which it enters the air, and at which it leaves that or meets the ground.
    span: vec2f,
}

fn ln_texel_of(index: u32) -> vec2u {
    let width = textureDimensions(ln_sky_output).x;
    return vec2u(index % width, index / width);
}

// The ray of a number below the size `directions`. The table holds one side of the sun, and is mirrored for the other.
fn sky_ray(index: u32) -> SkyRay {
    let mapping = atmosphere.ln_mapping;
    let at = (vec2f(ln_texel_of(index)) + 0.5) / vec2f(textureDimensions(ln_sky_output));
    let skew = 4.0 * abs(at.y - 0.5) - 1.0;
    let root = (skew + sqrt(2.0 - skew * skew)) / 2.0;
    let rising = mix(mapping.horizon, select(-1.0, mapping.limb, at.y > 0.5), root * root);
    let around = 1.0 - 2.0 * at.x * at.x;
    let level = mapping.sunward * around + cross(mapping.up, mapping.sunward) * sqrt(1.0 - around * around);
    let direction = mapping.up * rising + level * sqrt(max(1.0 - rising * rising, 0.0));

    let air = atmosphere.air;
    let origin = mapping.up * mapping.radius;
    let span = max(span_in_sphere(origin, direction, air.radius + AIR_TOP * air.scale_height), vec2f());
    return SkyRay(origin, direction, vec2f(span.x, select(max(span_in_sphere(origin, direction, air.radius).x, span.x), span.y, at.y > 0.5)));
}

// `radiance` is what the air along the ray sends to the eye, without the sun's disc and the ground. A scene's own
// `sky.zenith` and `sky.horizon`, and a studio's wall, take its place.
fn write_sky(index: u32, radiance: vec3f) {
    let ray = sky_ray(index);
    var air = atmosphere.air;
    air.eye = ray.origin;
    let through = transmittance_along(air, ray.direction, ray.span.y);
    let is_ground = 2u * ln_texel_of(index).y < textureDimensions(ln_sky_output).y;
    let paint = atmosphere.ln_paint;
    // From high up, the ground that a ray meets may be at another hour than that under the eye.
    let lit = smoothstep(0.0, 0.4, dot(normalize(ray.origin + ray.direction * ray.span.y), air.towards_sun));
    let ground = paint.ground * mix(1.0, lit, saturate(height_of(air, air.eye) - 1.0));
    let physical = select(vec4f(radiance, through.g), vec4f(radiance + through * ground, 0.0), is_ground);

    let rising = dot(ray.direction, atmosphere.ln_mapping.up);
    let towards = max(dot(ray.direction, air.towards_sun), 0.0);
    let aureole = paint.sun * (0.05 * towards * towards + paint.aureole * ln_power(towards, 48.0));
    let painted = vec4f(mix(paint.zenith, paint.horizon, exp(-ln_HORIZON_FALLOFF * max(rising, 0.0))) + aureole, saturate(rising * 5.0 + 0.15));
    textureStore(ln_sky_output, ln_texel_of(index), mix(physical, painted, paint.share));
    textureStore(ln_haze_output, ln_texel_of(index), vec4f(mix(min(radiance / max(1.0 - through, vec3f(1e-5)), vec3f(1e3)), paint.haze, paint.share), 1.0));
}

fn ln_column_of(column: u32) -> vec2u {
    let width = textureDimensions(ln_shade_output).x;
    return vec2u(column % width, column / width);
}

// The unit vector of a number below the size `columns`.
fn column_direction(column: u32) -> vec3f {
    let at = (vec2f(ln_column_of(column)) + 0.5) / vec2f(textureDimensions(ln_shade_output).xy);
    return normalize((view.world_from_clip * vec4f((at - 0.5) * vec2f(2.0, -2.0), 0.0, 1.0)).xyz);
}

// The metres from the eye to a cell, or with a fraction to a place between two. The last cell also stands for all beyond it.
fn slice_range(slice: f32) -> f32 {
    let share = (slice + 0.5) / f32(SHADE_SLICES);
    return share * share * atmosphere.ln_shadows.shaft_range;
}

// The share of the light that clouds and mountains leave to the point so many metres from the eye.
fn light_share_at(direction: vec3f, range: f32) -> f32 {
    let position = view.eye.xyz + direction * range;
    return ln_cloud_shadow(atmosphere.ln_shadows, position) * ln_relief_shadow(atmosphere.ln_shadows, position);
}

// `shade` is the share of the haze between the eye and the cell that is in shadow.
fn write_shade(column: u32, slice: u32, shade: f32) {
    textureStore(ln_shade_output, vec3u(ln_column_of(column), slice), vec4f(shade, 0.0, 0.0, 1.0));
}
