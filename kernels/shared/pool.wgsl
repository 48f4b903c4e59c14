// A planet's mesh: right triangles that split along their long edge, in a fixed pool.
//
// A slot is one vertex and the two triangles 2 * slot and 2 * slot + 1, which is what splitting a
// diamond costs. The first six slots hold the octahedron that the mesh starts from.

//@ import shared/direction
//@ import shared/planet

const NONE = 0xffffffffu;
const BASE_SLOTS = 6u;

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

struct Triangle {
    // Counter-clockwise from the apex, so the base runs from y to z. x is NONE if it is not in use.
    corners: vec3u,
    // The triangle that has taken over one of its edges, for mending links.
    heir: u32,
    // The neighbour across the edge opposite each corner.
    links: vec3u,
    depth: u32,
}

struct Pool {
    free: atomic<i32>,
    // How many entries of `changes` this iteration has made.
    changes: atomic<u32>,
    // The error in pixels above which a triangle splits.
    threshold: f32,
    // 0 once a still camera would change nothing more.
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
    slots: u32,
    // How far vertices ease in this frame. At 1 they do not ease at all.
    easing: f32,
}

@group(0) @binding(2) var<uniform> lens: Lens;
@group(0) @binding(3) var<storage, read_write> vertices: array<Vertex>;
@group(0) @binding(4) var<storage, read_write> triangles: array<Triangle>;
// For each vertex, its position from the camera in metres, and its roughness.
@group(0) @binding(5) var<storage, read_write> seen: array<vec4f>;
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
