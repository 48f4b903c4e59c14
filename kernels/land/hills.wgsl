// Level ground and hills, for the slot `place`.

//@ import place/contract
//@ import shared/hills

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

fn ln_land_at(c: Candidate, shift: vec2f) -> Land {
    let at = c.home + shift * c.spacing;
    let height = ground_height(scatter.hills, at);
    let place = vec3i(round(vec3f(at.x, height, at.y) * scatter.units));
    return Land(f32(length(at) >= scatter.clearing - 0.5 * c.spacing), height, -1.0, at, place, place);
}

fn ln_soil_of(land: Land) -> f32 {
    return 1.0;
}

fn ln_look_of(c: Candidate, land: Land) -> u32 {
    let stand = land.ln_at / (22.0 * c.spacing) + scatter.hills.seed;
    // A few trees are too few for stands, and start with one of each species.
    let packed = ln_choose_tree(c.key, select(0.0, 1.0 + 1.5 * noise2(stand) + noise2(stand * 0.23), c.count > 100u), land.ln_warmth);
    let kind = ln_kinds[(c.index + scatter.seed) % arrayLength(&ln_kinds)];
    let is_sample = c.index < arrayLength(&ln_kinds) && kind.share > 0.0;
    return select(packed, (packed & ~1023u) | (kind.variants.x + c.key % kind.variants.y), is_sample);
}
