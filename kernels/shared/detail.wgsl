// Which mesh a piece gets, by its size on screen.

//@ import shared/lists
//@ import shared/primitive

// A segment whose radius covers more pixels than these gets a rounder tube, before its outline is
// half a pixel from a true cylinder's.
const RADIUS_FOR_FINE_TUBE = 10.0;
const RADIUS_FOR_TUBE = 2.2;
const RADIUS_FOR_COARSE_TUBE = 1.1;
// The same for the ball at a joint, and for the length of a leaf.
const RADIUS_FOR_FINE_BALL = 4.0;
const LENGTH_FOR_FINE_LEAF = 13.0;
// A piece that is shorter and thinner than these is a speck.
const LENGTH_FOR_SPECK = 2.0;
const RADIUS_FOR_SPECK = 0.75;

// The finest list that a piece of so many pixels deserves, and the coarsest that can draw it.
fn lists_for(kind: u32, length: f32, radius: f32) -> vec2u {
    let tube = RIBBONS - u32(radius > RADIUS_FOR_COARSE_TUBE) - u32(radius > RADIUS_FOR_TUBE) - u32(radius > RADIUS_FOR_FINE_TUBE);
    return select(vec2u(select(LEAVES, FINE_LEAVES, length > LENGTH_FOR_FINE_LEAF), LEAVES), vec2u(tube, RIBBONS), kind == SEGMENT);
}

// The list for the balls at its ends.
fn ball_list_for(radius: f32) -> u32 {
    return select(BALLS, FINE_BALLS, radius > RADIUS_FOR_FINE_BALL);
}

// Whether it is better plotted than drawn.
fn is_speck(length: f32, radius: f32) -> bool {
    return length < LENGTH_FOR_SPECK && radius < RADIUS_FOR_SPECK;
}
