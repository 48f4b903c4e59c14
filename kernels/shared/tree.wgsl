// A forest's trees, and what each looks like from where it is seen. Lengths are in metres.
//
// src/forest/uniform.rs describes the fields of `ForestUniforms` and `Variant`.

//@ import shared/frame
//@ import shared/grown
//@ import shared/hash
//@ import shared/view

struct Variant {
    size: f32,
    radius: f32,
    height: f32,
    leaf_side: f32,
    wood: vec2u,
    leaves: vec2u,
    facets: vec2u,
    rank: u32,
    facet_side: f32,
    furrows: f32,
    bands: f32,
}

struct ForestUniforms {
    anchor: vec3i,
    unit: f32,
    offset: vec3f,
    is_round: u32,
    wind: vec3f,
    range: f32,
    phases: vec3f,
    hues: f32,
    sizes: vec2f,
    growth: f32,
    growth_mode: u32,
    growth_loops: u32,
    culls: u32,
    selects: u32,
    fineness: f32,
    viewer: vec3f,
    samples: f32,
    atlas: vec2f,
    capacity: u32,
    closure: f32,
    glow: f32,
}

@group(0) @binding(1) var<uniform> forest_uniforms: ForestUniforms;
@group(0) @binding(2) var<storage, read> trees: array<Tree>;
@group(0) @binding(3) var<storage, read> variants: array<Variant>;

// An impostor has this many views around and upwards, each this many texels a side.
const BEARINGS = 6u;
const ELEVATIONS = 3u;
const ELEVATION_STEP = 0.62;
const TILE = 96.0;
const ATLAS_COLUMNS = 8u;
// Trees that would be smaller than this many pixels are drawn fewer and wider.
const LEAST_PIXELS = 5.0;

struct Seen {
    position: vec3f,
    size: f32,
    rotation: vec4f,
    // How far the wind has moved its top, as a share of its size.
    lean: vec3f,
    variant: u32,
    tint: u32,
    // A number from 0 up to 1 of its own.
    lot: f32,
}

// The rotation from Y to a direction.
fn standing(up: vec3f) -> vec4f {
    return normalize(select(vec4f(up.z, 0.0, -up.x, 1.0 + up.y), vec4f(1.0 - up.y, up.x, 0.0, up.z), up.y < -0.9));
}

fn position_of(tree: Tree) -> vec3f {
    // In halves, as the way across a planet does not fit.
    let halved = vec3f((tree.place >> vec3u(1u)) - (forest_uniforms.anchor >> vec3u(1u)));
    let way = halved * 2.0 + vec3f((tree.place & vec3i(1)) - (forest_uniforms.anchor & vec3i(1)));
    return way * forest_uniforms.unit - forest_uniforms.offset;
}

fn seen(tree: Tree) -> Seen {
    var s: Seen;
    s.position = position_of(tree);
    s.lot = random(tree.packed);
    s.variant = tree.packed & 1023u;
    s.tint = tree.packed >> 25u;
    s.size = mix(forest_uniforms.sizes.x, forest_uniforms.sizes.y, f32((tree.packed >> 18u) & 127u) / 127.0);
    // Each goes through its species' variants up to its own, or grows from a seedling, on its own timer.
    if forest_uniforms.growth_mode != 0u {
        let rank = variants[s.variant].rank;
        let steps = select(f32(rank + 1u), 5.0, forest_uniforms.growth_mode == 1u);
        let looped = fract(forest_uniforms.growth / (steps + 3.0) + s.lot) * (steps + 3.0);
        let passed = select(max(forest_uniforms.growth - 2.0 * s.lot, 0.0), looped, forest_uniforms.growth_loops != 0u);
        s.size *= select(1.0, mix(0.03, 1.0, saturate(passed / steps)), forest_uniforms.growth_mode == 1u);
        s.variant -= select(rank - min(u32(passed), rank), 0u, forest_uniforms.growth_mode == 1u);
    }
    s.size *= variants[s.variant].size;
    let half_turn = f32((tree.packed >> 10u) & 255u) * (3.14159265 / 256.0);
    let up = ln_normalize_or(vec3f(tree.place) * f32(forest_uniforms.is_round), vec3f(0.0, 1.0, 0.0));
    s.rotation = multiply(standing(up), vec4f(0.0, sin(half_turn), 0.0, cos(half_turn)));
    let waves = sin(forest_uniforms.phases.xy + s.lot * vec2f(6.2831853, 43.982297));
    s.lean = forest_uniforms.wind * (0.45 + 0.55 * waves.x) + cross(up, forest_uniforms.wind) * 0.3 * waves.y;
    return s;
}

// A point of a variant, which is one unit across, on a tree. The bend is continuous, so joints hold.
fn on_tree(position: vec4f, rotation: vec4f, lean: vec3f, point: vec3f) -> vec3f {
    let limbs = sin(forest_uniforms.phases.y + dot(point, vec3f(9.0, 5.0, 7.0)) + rotation.y * 40.0) * dot(point.xz, point.xz) * 2.0;
    return position.xyz + (rotate(rotation, point) + lean * (point.y * point.y) + forest_uniforms.wind * limbs) * position.w;
}

// The pixels across a tree, by its distance alone, so that turning the camera changes no detail.
fn pixels_across(centre: vec3f, size: f32) -> f32 {
    let range = select(max(distance(view.eye.xyz, centre) - 0.4 * size, 0.1 * size), 1.0, view.eye.w == 0.0);
    return size * view.focal * view.detail / range;
}

// In x, how much of a tree's impostor shows. In y, a factor on its size, for where only some are drawn.
fn presence(s: Seen, pixels: f32) -> vec2f {
    let share = select(1.0, min(pixels * pixels / (LEAST_PIXELS * LEAST_PIXELS), 1.0), forest_uniforms.selects != 0u);
    let kept = saturate((share * 1.15 - s.lot) / (0.15 * share));
    let in_range = saturate((1.0 - distance(forest_uniforms.viewer, s.position) / forest_uniforms.range) * 3.0);
    let is_far = saturate((TILE * 1.3 - pixels) / (TILE * 0.24));
    return vec2f(kept * in_range * is_far * f32(forest_uniforms.selects), inverseSqrt(max(share, 1e-3)));
}

// Up to BATCH pieces of one tree, as a cull kernel hands them to the vertex shaders.
const BATCH = 32u;

struct Batch {
    // With the tree's size in w.
    position: vec4f,
    rotation: vec4f,
    // With how many of this kind of piece the tree keeps in w.
    lean: vec4f,
    // The first piece; its number within its kind, and the variant above that; a factor on the pieces'
    // size as a float; the tint, and above it how much of the mesh shows and how near it is, a byte each.
    packed: vec4u,
}

// Half the width and the height of a variant as it is seen from an elevation, with room for its clusters.
fn outline(variant: Variant, sine: f32) -> vec2f {
    let half = variant.height / 2.0;
    let upright = half * sqrt(1.0 - sine * sine);
    return vec2f(variant.radius, min(upright + variant.radius * sine, max(half, variant.radius) * 1.12)) + 0.03;
}

// The side of each of its impostor's views.
fn tile_side(variant: Variant) -> f32 {
    return max(variant.height, 2.0 * variant.radius) * 1.12 + 0.1;
}
