// Places a flat forest's trees on a sunflower's spiral, and shakes them. A tree's place does not depend on
// how many there are, so a larger forest only reaches further.

//@ import shared/dispatch
//@ import shared/hills
//@ import shared/species
//@ pass place over trees

struct Scatter {
    hills: Hills,
    // The ground that each tree has, and the radius that is left empty.
    area: f32,
    clearing: f32,
    seed: u32,
    // The variant that stands alone in the middle, if any does.
    alone: u32,
    units: f32,
}

@group(0) @binding(1) var<uniform> scatter: Scatter;

@compute @workgroup_size(64)
fn place(@builtin(global_invocation_id) id: vec3u) {
    let index = invocation(id);
    if index >= dispatch.count {
        return;
    }
    let key = hash(hash(scatter.seed) + index);
    let spacing = sqrt(scatter.area);
    let shake = (vec2f(random(key + 3u), random(key + 4u)) - 0.5) * 0.62 * spacing;
    let radius = sqrt((f32(index) + 0.5) * scatter.area / 3.14159265 + scatter.clearing * scatter.clearing);
    let angle = f32(bitcast<i32>(index * 0x61c88647u + hash(scatter.seed))) * (3.14159265 / 2147483648.0);
    let at = vec2f(cos(angle), sin(angle)) * radius + shake;
    var tree = Tree(vec3i(round(vec3f(at.x, ground_height(scatter.hills, at), at.y) * scatter.units)), 0u);

    let stand = at / (22.0 * spacing) + scatter.hills.seed;
    // A few trees are too few for stands, and start with one of each species.
    tree.packed = choose_tree(key, select(0.0, 1.0 + 1.5 * noise2(stand) + noise2(stand * 0.23), dispatch.count > 100u), -1.0);
    let kind = kinds[(index + scatter.seed) % arrayLength(&kinds)];
    if index < arrayLength(&kinds) && kind.share > 0.0 {
        tree.packed = (tree.packed & ~1023u) | (kind.variants.x + key % kind.variants.y);
    }
    if scatter.alone != NO_TREE {
        tree = Tree(vec3i(), scatter.alone | 127u << 18u | 64u << 25u);
    }
    trees[index] = tree;
}
