// The nodes and the edges of a plant that is a graph. src/commands/graph/records.rs describes what is uploaded.

//@ import shared/frame

struct ln_Node {
    first_edge: u32,
    style: u32,
    net_turn: u32,
    steps: f32,
    units: f32,
    weight: f32,
    wood: f32,
    trunk: f32,
    leaves: f32,
    segments: u32,
}

struct ln_Edge {
    child: u32,
    turn: u32,
    after: f32,
    next_branch: f32,
    next_trunk: f32,
    before: f32,
    offset: u32,
    share: f32,
}

const ln_IS_STRAIGHT = 1u << 18u;
const ln_HAS_NET_TURN = 1u << 19u;
const ln_HAS_SEGMENTS = 1u << 20u;
const ln_IS_BRANCH = 1u << 16u;
const ln_IS_LAST = 1u << 17u;

// A straight piece in a node's frame.
struct ln_Chord {
    rotation: vec4f,
    start: vec3f,
    length: f32,
}

// A node with what `graph/measure` has found, in its own frame.
struct ln_MeasuredNode {
    // A ball that is sure to hold the ends of all its pieces, and the diameter that they have.
    centre: vec3f,
    radius: f32,
    size: f32,
    // How far from its start its segments and the stalks of its leaves reach, at most.
    skeleton: f32,
    leaf_colour: u32,
    // The segment that stands for all its wood, and one of its leaves.
    chord: ln_Chord,
    leaf: ln_Chord,
    source: ln_Node,
}

// An edge with the frame that its child starts from, in its node's.
struct ln_MeasuredEdge {
    frame: Frame,
    source: ln_Edge,
}

fn ln_edges_in(style: u32) -> u32 {
    return style & 255u;
}

fn ln_colour_in(style: u32) -> u32 {
    return (style >> 8u) & 255u;
}

// That of a node that has no edges.
fn ln_kind_in(style: u32) -> u32 {
    return (style >> 16u) & 3u;
}

fn ln_node_in(child: u32) -> u32 {
    return child & 0xffffu;
}
