// Rotations good to about 36 bits, for products of millions of turns.
//
// A curve repeats the same few turns, so their f32 rounding errors add up instead of averaging
// out: a Koch snowflake of a million segments would miss its own start by several pixels.
//
// The coarse part lies on a grid of 2^-11. Products of two such numbers, and sums of four of them,
// are exact in f32 in any order, so a compiler that fuses or reorders them changes nothing.

//@ import shared/frame

// A rotation as the sum of two parts. A product of a million plain f32 turns drifts past what the check allows.
struct Precise {
    coarse: vec4f,
    fine: vec4f,
}

const ln_PRECISE_GRID = 2048.0;

// The same numbers, if they are between -2 and 2, where the exponent's highest bit is clear already. A
// compiler cannot know that, so it cannot merge the sum that made them with a sum that uses them.
fn ln_reassociation_barrier(small: vec4f) -> vec4f {
    return bitcast<vec4f>(bitcast<vec4u>(small) & vec4u(0xbfffffffu));
}

// `rotation + remainder`, where the remainder is small.
fn precise_sum(rotation: vec4f, remainder: vec4f) -> Precise {
    // A product is correctly rounded, and a quotient need not be.
    let coarse = round((rotation + remainder) * ln_PRECISE_GRID) * (1.0 / ln_PRECISE_GRID);
    // The difference is exact. Adding the remainder to the rotation first would round it away.
    return Precise(coarse, ln_reassociation_barrier(rotation - coarse) + remainder);
}

// `multiply`, for these.
fn precise_multiply(a: Precise, b: Precise) -> Precise {
    let small = multiply(a.coarse, b.fine) + multiply(a.fine, rounded(b));
    return precise_sum(multiply(a.coarse, b.coarse), small);
}

// The nearest f32 rotation.
fn rounded(a: Precise) -> vec4f {
    return a.coarse + a.fine;
}
