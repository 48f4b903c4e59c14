// What the cull kernel hands to the vertex shaders.

// One list of instances for each mesh, finest first.
const FINE_TUBES = 0u;
const TUBES = 1u;
const COARSE_TUBES = 2u;
const RIBBONS = 3u;
const FINE_BALLS = 4u;
const BALLS = 5u;
const FINE_LEAVES = 6u;
const LEAVES = 7u;
// Not a list of instances, but a grid over the screen, drawn by one triangle.
const SPECKS = 8u;
// How many there are.
const LISTS = 9u;

struct ln_Instance {
    // Positions, and the radius at each.
    start: vec4f,
    end: vec4f,
    // xy: the rotation. z: the direction that the first ring faces, with the heat in the lowest three
    // bits of each half. w: colour and command number.
    packed: vec4u,
}
