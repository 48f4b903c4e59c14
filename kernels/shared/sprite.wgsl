// Particles as they are drawn.

struct ln_Sprite {
    centre: vec3f,
    // Blue as a half, then a byte each of opacity and of the share of its life that has passed.
    blue_alpha_life: u32,
    // From the centre to its right and its top edge, and red and green, all as halves.
    halves: vec4u,
}

struct ln_Sprites {
    // An indexed indirect draw, of QUADS sprites an instance.
    index_count: u32,
    instance_count: u32,
    first_index: u32,
    base_vertex: i32,
    first_instance: u32,
    count: u32,
}

const ln_QUADS = 64u;
