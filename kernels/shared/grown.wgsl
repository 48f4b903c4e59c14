// How a forest stores its trees, and the pieces of its variants.

const ln_NO_TREE = 1023u;

// A tree as it is stored.
struct Tree {
    // In units of `ln_forest.unit`.
    ln_place: vec3i,
    // From the low bits up: 10 of variant, 8 of turn, 7 of size and 7 of tint.
    ln_packed: u32,
}

// A segment or a leaf as in shared/lists, but with its colour and its sky light in `packed.w`; or a facet,
// with its third corner in the rest of `packed`.
struct ln_Part {
    start: vec4f,
    end: vec4f,
    packed: vec4u,
}
