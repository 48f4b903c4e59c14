// Choosing a tree for a place.

//@ import shared/grown
//@ import shared/hash

struct ln_Kind {
    // Its first variant, and how many it has.
    variants: vec2u,
    warmth: vec2f,
    share: f32,
}

@group(1) @binding(0) var<storage, read> ln_kinds: array<ln_Kind>;
@group(1) @binding(1) var<storage, read_write> ln_trees: array<Tree>;

// `stand` is a smooth number, by which each species gathers in stands. A `warmth` below 0 suits all.
fn ln_choose_tree(key: u32, stand: f32, warmth: f32) -> u32 {
    var total = 0.0;
    var variant = ln_NO_TREE;
    for (var index = 0u; index < arrayLength(&ln_kinds); index++) {
        let kind = ln_kinds[index];
        let suits = select(saturate(min(warmth - kind.warmth.x, kind.warmth.y - warmth) * 14.0 + 0.5), 1.0, warmth < 0.0);
        let weight = kind.share * suits * exp2(2.4 * sin(6.2831853 * fract(stand + f32(index) * 0.381966)) * f32(stand > 0.0));
        total += weight;
        if random(key + 16u + index) * total < weight {
            variant = kind.variants.x + hash(key + 1u) % kind.variants.y;
        }
    }
    return variant | hash(key + 2u) << 10u;
}
