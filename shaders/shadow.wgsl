// The sun's cascaded shadow maps.

//@ import environment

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

// Where to read the finest cascade that holds a point.
struct ShadowTap {
    at: vec2f,
    layer: u32,
    depth: f32,
    // How much the reading counts, and the `coverage` of a `Shadow`.
    weight: f32,
    coverage: f32,
}

fn tap_for(point: CascadePoint) -> ShadowTap {
    let extents = max(max(abs(point.x), abs(point.y)), abs(point.along));
    let is_inside = extents < vec4f(CASCADE_MARGIN);
    let layer = select(select(select(3u, 2u, is_inside.z), 1u, is_inside.y), 0u, is_inside.x);
    let picked = vec4f(vec4u(layer) == vec4u(0u, 1u, 2u, 3u));
    let at = vec2f(dot(point.x, picked), -dot(point.y, picked)) * 0.5 + 0.5;
    // The ground can lie beyond the far plane, where an empty texel must still count as lit.
    let depth = max(dot(point.depth, picked), 1e-6);
    let fade = saturate((1.0 - dot(extents, environment.shadows.outermost)) / CASCADE_FADE);
    let weight = f32(any(is_inside)) * max(fade, environment.shadows.is_sharp);
    return ShadowTap(at, layer, depth, weight, max(fade, environment.shadows.holds_all));
}

// The share of the sun that is seen so many texels from there.
fn read_shadow(tap: ShadowTap, shift: vec2f) -> f32 {
    return mix(1.0, textureSampleCompareLevel(shadow_maps, shadow_sampler, tap.at + shift * environment.shadows.texel, tap.layer, tap.depth), tap.weight);
}

// A point of terrain in a shadow map. What is nearer to the sun than the near plane is flattened onto it.
fn terrain_caster(clip: vec4f) -> vec4f {
    return vec4f(clip.xy, min(clip.z, 1.0), 1.0);
}
