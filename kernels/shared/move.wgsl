// An entry in a page's table of moves, which `plant/moves` makes.

struct ln_Move {
    rotation: vec4f,
    // What rounding took from the rotation, times `ln_REMAINDER_SCALE`, as four signed normalised halves.
    remainder: vec2u,
    length: f32,
    // From the low bits up: the kind in four, whether it is joined, whether it levels; the colour in the second byte,
    // and the tropism in the high half.
    style: u32,
}

const ln_REMAINDER_SCALE = 16777216.0;
