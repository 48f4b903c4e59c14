// A forest's trees, and what each looks like from where it is seen. Lengths are in metres.

//@ import shared/frame
//@ import shared/grown
//@ import shared/hash
//@ import shared/view

// src/forest/uniform.rs describes the fields of this and the next.
struct ln_Variant {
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
    flare: f32,
    leaf_spread: f32,
    leaf_layer: u32,
    bark_layer: f32,
}

struct ln_ForestUniforms {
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

@group(0) @binding(1) var<uniform> ln_forest: ln_ForestUniforms;
@group(0) @binding(2) var<storage, read> ln_trees: array<Tree>;
@group(0) @binding(3) var<storage, read> ln_variants: array<ln_Variant>;

// The texels along each view of an impostor.
const ln_TILE = 96.0;
// Trees that would be smaller than this many pixels are drawn fewer and wider.
const ln_LEAST_PIXELS = 5.0;
// A leaf whose side covers more pixels than this shows its own outline.
const ln_SIDE_FOR_FINE_LEAF = 10.0;

// A tree in one frame.
struct Seen {
    // Its foot, and its height or its width, whichever is more.
    position: vec3f,
    size: f32,
    // It grows along the heading of this.
    rotation: vec4f,
    // How far the wind has moved its top, as a share of its size.
    ln_lean: vec3f,
    ln_variant: u32,
    ln_tint: u32,
    // A number from 0 up to 1 of its own.
    lot: f32,
}

// The rotation from Y to a direction.
fn ln_standing(up: vec3f) -> vec4f {
    return normalize(select(vec4f(up.z, 0.0, -up.x, 1.0 + up.y), vec4f(1.0 - up.y, up.x, 0.0, up.z), up.y < -0.9));
}

fn ln_position_of(tree: Tree) -> vec3f {
    // In halves, as the way across a planet does not fit.
    let halved = vec3f((tree.ln_place >> vec3u(1u)) - (ln_forest.anchor >> vec3u(1u)));
    let way = halved * 2.0 + vec3f((tree.ln_place & vec3i(1)) - (ln_forest.anchor & vec3i(1)));
    return way * ln_forest.unit - ln_forest.offset;
}

fn ln_seen(tree: Tree) -> Seen {
    var s: Seen;
    s.position = ln_position_of(tree);
    s.lot = random(tree.ln_packed);
    s.ln_variant = tree.ln_packed & 1023u;
    s.ln_tint = tree.ln_packed >> 25u;
    s.size = mix(ln_forest.sizes.x, ln_forest.sizes.y, f32((tree.ln_packed >> 18u) & 127u) / 127.0);
    // Each goes through its species' variants up to its own, or grows from a seedling, on its own timer.
    if ln_forest.growth_mode != 0u {
        let rank = ln_variants[s.ln_variant].rank;
        let steps = select(f32(rank + 1u), 5.0, ln_forest.growth_mode == 1u);
        let looped = fract(ln_forest.growth / (steps + 3.0) + s.lot) * (steps + 3.0);
        let passed = select(max(ln_forest.growth - 2.0 * s.lot, 0.0), looped, ln_forest.growth_loops != 0u);
        s.size *= select(1.0, mix(0.03, 1.0, saturate(passed / steps)), ln_forest.growth_mode == 1u);
        s.ln_variant -= select(rank - min(u32(passed), rank), 0u, ln_forest.growth_mode == 1u);
    }
    s.size *= ln_variants[s.ln_variant].size;
    let half_turn = f32((tree.ln_packed >> 10u) & 255u) * (3.14159265 / 256.0);
    let up = ln_normalize_or(vec3f(tree.ln_place) * f32(ln_forest.is_round), vec3f(0.0, 1.0, 0.0));
    s.rotation = multiply(ln_standing(up), vec4f(0.0, sin(half_turn), 0.0, cos(half_turn)));
    let waves = sin(ln_forest.phases.xy + s.lot * vec2f(6.2831853, 43.982297));
    s.ln_lean = ln_forest.wind * (0.45 + 0.55 * waves.x) + cross(up, ln_forest.wind) * 0.3 * waves.y;
    return s;
}

// The pixels across a tree, by its distance alone, so that turning the camera changes no detail.
fn ln_pixels_across(centre: vec3f, size: f32) -> f32 {
    let range = select(max(distance(view.eye.xyz, centre) - 0.4 * size, 0.1 * size), 1.0, view.eye.w == 0.0);
    return size * view.focal * view.detail / range;
}

// In x, how much of a tree's impostor shows. In y, a factor on its size, for where only some are drawn.
fn ln_presence(s: Seen, pixels: f32) -> vec2f {
    let share = select(1.0, min(pixels * pixels / (ln_LEAST_PIXELS * ln_LEAST_PIXELS), 1.0), ln_forest.selects != 0u);
    let kept = saturate((share * 1.15 - s.lot) / (0.15 * share));
    let in_range = saturate((1.0 - distance(ln_forest.viewer, s.position) / ln_forest.range - 0.35 * s.lot) * 4.0);
    let is_far = saturate((ln_TILE * 1.3 - pixels) / (ln_TILE * 0.24));
    return vec2f(kept * in_range * is_far * f32(ln_forest.selects), inverseSqrt(max(share, 1e-3)));
}

// Up to BATCH pieces of one tree, as a cull kernel hands them to the vertex shaders.
const ln_BATCH = 32u;

struct ln_Batch {
    // With the tree's size in w.
    position: vec4f,
    rotation: vec4f,
    // With how many of this kind of piece the tree keeps in w.
    lean: vec4f,
    // The first piece; its number within its kind, and the variant above that; a factor on the pieces'
    // size as a float; the tint, and above it how much of the mesh shows and how near it is, a byte each.
    packed: vec4u,
    // What forest/light finds for the tree.
    light: vec4u,
}
