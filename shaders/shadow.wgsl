// The sun's cascaded shadow maps, and the shadows of clouds.

//@ import environment
//@ import noise

@group(1) @binding(1) var shadow_maps: texture_depth_2d_array;
@group(1) @binding(2) var shadow_sampler: sampler_comparison;

// A cascade is used up to this share of its half width, which leaves room for the filter.
const CASCADE_MARGIN = 0.98;
// Shadows fade out over this share of the outermost cascade's half width.
const CASCADE_FADE = 0.125;
// Terrain casts its shadow from this many texels below its surface, so that it does not shade itself.
const TERRAIN_SINK_TEXELS = 3.0;

struct Shadow {
    // The share of the sun that the point sees.
    visibility: f32,
    // From 1 where the maps hold the trees around the point, to 0 where a shader must estimate their shade.
    coverage: f32,
}

// A point in all four cascades at once. It is affine in the position, so a vertex shader can work it out.
struct CascadePoint {
    // Each is from -1 to 1 inside a cascade: across the light, and along it.
    x: vec4f,
    y: vec4f,
    along: vec4f,
    depth: vec4f,
}

// The point is first moved by `lift`, in texels.
fn in_cascades(world: vec3f, lift: vec3f) -> CascadePoint {
    let cascades = environment.shadows;
    let point = cascades.light_from_world * world;
    let lifted = cascades.light_from_world * lift * (2.0 * cascades.texel);
    let z = point.z - cascades.centre_z;
    return CascadePoint(
        (point.x - cascades.centre_x) * cascades.scale + lifted.x,
        (point.y - cascades.centre_y) * cascades.scale + lifted.y,
        z * cascades.scale_along,
        (z + lifted.z / cascades.scale) * cascades.depth_scale + cascades.depth_bias,
    );
}

// How a `CascadePoint` changes over a step in the world.
fn cascade_step(way: vec3f) -> CascadePoint {
    let cascades = environment.shadows;
    let step = cascades.light_from_world * way;
    return CascadePoint(step.x * cascades.scale, step.y * cascades.scale, step.z * cascades.scale_along, step.z * cascades.depth_scale);
}

// The finest cascade that holds the point is read `shift` from it, and averaged over `blur`. Both are in texels.
fn shadow_at(point: CascadePoint, shift: vec2f, blur: f32) -> Shadow {
    if !HAS_SHADOWS {
        return Shadow(1.0, 0.0);
    }
    let extents = max(max(abs(point.x), abs(point.y)), abs(point.along));
    let is_inside = extents < vec4f(CASCADE_MARGIN);
    let layer = select(select(select(3u, 2u, is_inside.z), 1u, is_inside.y), 0u, is_inside.x);
    let picked = vec4f(vec4u(layer) == vec4u(0u, 1u, 2u, 3u));
    let at = vec2f(dot(point.x, picked), -dot(point.y, picked)) * 0.5 + 0.5 + shift * environment.shadows.texel;
    // The ground can lie beyond the far plane, where an empty texel must still count as lit.
    let depth = max(dot(point.depth, picked), 1e-6);
    let fade = saturate((1.0 - dot(extents, environment.shadows.outermost)) / CASCADE_FADE);
    let weight = f32(any(is_inside)) * max(fade, environment.shadows.is_sharp);
    return Shadow(mix(1.0, percentage_closer(at, layer, depth, blur), weight), max(fade, environment.shadows.holds_all));
}

fn sun_shadow(world: vec3f, lift: vec3f, blur: f32) -> Shadow {
    return shadow_at(in_cascades(world, lift), vec2f(), blur);
}

// Percentage-closer filtering, with four taps on a rotated grid, or the two on one of its diagonals.
fn percentage_closer(at: vec2f, layer: u32, depth: f32, blur: f32) -> f32 {
    if blur == 0.0 {
        return shadow_tap(at, layer, depth);
    }
    let a = vec2f(0.9, 0.35) * blur * environment.shadows.texel;
    let b = vec2f(-a.y, a.x);
    if IS_SPARING {
        return (shadow_tap(at + a * 0.5, layer, depth) + shadow_tap(at - a * 0.5, layer, depth)) / 2.0;
    }
    return (shadow_tap(at + a, layer, depth) + shadow_tap(at - a, layer, depth) + shadow_tap(at + b, layer, depth) + shadow_tap(at - b, layer, depth)) / 4.0;
}

fn shadow_tap(at: vec2f, layer: u32, depth: f32) -> f32 {
    return textureSampleCompareLevel(shadow_maps, shadow_sampler, at, layer, depth);
}

// The side of a cloud, the radii between which the site's clear spot ends, in metres; and the sun that a cloud takes.
const CLOUD_SIZE = 330.0;
const CLEAR_SPOT = vec2f(120.0, 260.0);
const CLOUD_OPACITY = 0.85;

// The share of the sun that gets through the clouds.
fn cloud_shadow(world: vec3f) -> f32 {
    if !HAS_CLOUD_SHADOWS {
        return 1.0;
    }
    let place = world.xz + environment.origin.xz;
    let at = place / CLOUD_SIZE + vec2f(7.3, 2.6);
    let thickness = noise2(at) * 0.75 + noise2(NEXT_OCTAVE * at * 1.4) * 0.25 + (environment.clouds - 1.0);
    let away = smoothstep(CLEAR_SPOT.x, CLEAR_SPOT.y, length(place));
    return 1.0 - CLOUD_OPACITY * smoothstep(-0.04, 0.06, thickness) * saturate(environment.clouds * 8.0) * away;
}

// A point of terrain in a shadow map. What is nearer to the sun than the near plane is flattened onto it.
fn terrain_caster(clip: vec4f) -> vec4f {
    return vec4f(clip.xy, min(clip.z, 1.0), 1.0);
}
