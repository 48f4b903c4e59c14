// A planet's mesh: right triangles that split along their long edge, in a fixed pool.
//
// A slot is one vertex and the two triangles 2 * slot and 2 * slot + 1, which is what splitting a
// diamond costs. The first six slots hold the octahedron that the mesh starts from.

//@ import shared/direction
//@ import shared/planet

// No vertex, triangle or slot.
const NONE = 0xffffffffu;
// The first this many slots hold the octahedron.
const BASE_SLOTS = 6u;

// Set the place of a new one. Linden fills in the rest, starting with the elevation.
struct Vertex {
    place: vec3i,
    elevation: f32,
    // In metres: how far its surface is above the edge that it split, and how rough the ground is at
    // the scale of that edge.
    rise: f32,
    roughness: f32,
    ln_normal: u32,
    // How far it has eased from that edge to its own height, from 0 to 1. Negative while it eases back.
    morph: f32,
}

// A split leaves the two old triangles as the second links of the new slot's.
struct Triangle {
    // Counter-clockwise from the apex, so the base runs from y to z. x is NONE if it is not in use.
    corners: vec3u,
    // The variant's own. `roam` keeps here the triangle that has taken over one of its edges.
    heir: u32,
    // The neighbour across the edge opposite each corner. In a pass in which any invocation writes them, no other may
    // use them.
    links: vec3u,
    // How many splits it is from the octahedron.
    depth: u32,
}

// Its counts, starting with that of the free slots.
struct Pool {
    free: atomic<i32>,
    // How many entries of `changes` this iteration has made.
    changes: atomic<u32>,
    // The variant's own. `roam` keeps here the error in pixels above which a triangle splits.
    threshold: f32,
    // The variant must set this to 0 once a still camera would change nothing more.
    unrest: u32,
    ln_sampled: atomic<u32>,
    // Whether the terrain has given a value that is not finite.
    ln_faulty: atomic<u32>,
}

// The camera that the mesh is refined for.
struct Lens {
    // Inward normals of the four sides of its view.
    sides: array<vec4f, 4>,
    // It is `offset` metres from the place `anchor`, which need not be on the sphere.
    anchor: vec3i,
    // The pixels that a metre covers at a distance of one.
    focal: f32,
    offset: vec3f,
    // The radius of a ball that the surface never dips into, and how far away its horizon is.
    core: f32,
    // From the planet's centre.
    position: vec3f,
    horizon: f32,
    // The size `slots`.
    slots: u32,
    // How far vertices ease in this frame. At 1 they do not ease at all.
    easing: f32,
}

// This frame's.
@group(0) @binding(2) var<uniform> lens: Lens;
// One for each slot.
@group(0) @binding(3) var<storage, read_write> vertices: array<Vertex>;
// Two for each slot.
@group(0) @binding(4) var<storage, read_write> triangles: array<Triangle>;
// For each vertex, its position from the camera in metres, and its roughness.
@group(0) @binding(5) var<storage, read_write> seen: array<vec4f>;
// This planet's.
@group(0) @binding(6) var<storage, read_write> pool: Pool;
// For each split, the two triangles that were there and the two new ones. For each merge, the two
// that remain, and NONE twice.
@group(0) @binding(7) var<storage, read_write> changes: array<vec4u>;

// From the camera to the point `height` metres above a place. The camera is subtracted in integers,
// so the result is as precise as it is near, and a vertex does not tremble as the camera moves.
fn from_camera(place: vec3i, height: f32) -> vec3f {
    let unit = planet.radius / SPHERE;
    let raised = place + vec3i(round(direction_of(place) * (height / unit)));
    return between(raised, lens.anchor) * unit - lens.offset;
}

// Whether all within `reach` of a point is on the far side of one of the view's sides.
fn is_outside_view(position: vec3f, reach: f32) -> bool {
    let sides = transpose(mat4x3f(lens.sides[0].xyz, lens.sides[1].xyz, lens.sides[2].xyz, lens.sides[3].xyz));
    return any(sides * position < vec4f(-reach));
}

// Whether the planet hides all within `reach` of a point, up to `headroom` above it.
fn is_past_horizon(position: vec3f, reach: f32, headroom: f32) -> bool {
    let above = max(length(position + lens.position) - lens.core, 0.0) + headroom + planet.radius * 4e-7;
    return length(position) - reach > lens.horizon + sqrt(above * (2.0 * lens.core + above));
}
