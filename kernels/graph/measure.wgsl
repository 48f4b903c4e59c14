// Works up a graph, a wave of nodes at a time: where each edge starts, and how far each node reaches.
//
// A node's outline is its farthest point in each of a fixed set of directions, which it picks from its children's.
// Those are points of the drawing itself, so the root's give tight bounds. The size `outlined` is 1, or 0 where only the
// frames are wanted.

//@ import shared/dispatch
//@ import shared/primitive
//@ import shared/records
//@ import shared/turns
//@ import shared/wide_frame

//@ scratch nets[all_nodes]
//@ scratch outlines[all_nodes * outlined * 128]
//@ pass place over nodes then outline over nodes * outlined * 128 then enclose over nodes * outlined repeat waves
//@ pass report over outlined * 128 then follow over outlined

const DIRECTIONS = 128u;
// The first six directions are the axes, and the next is the one that a dive goes to.
const DIVE = 6u;
const DIVE_DIRECTION = vec3f(0.35, 0.8, 0.49);
const GOLDEN_ANGLE = 2.39996323;

const WIDE_ROOT_HALF = Wide(11585, 3891, 4071, 7780);
// A component of a rotation that is this near to one of a cube's rotations is that one.
const SNAP = 5e-14;

// The entry and the exit of a node are its chord if they are at least this share of its size apart.
const LEAST_CHORD = 0.4;
// For what rounding takes from a radius.
const RADIUS_SLACK = 1.00001;

struct Scale {
    // The graph's units in one of the grammar's.
    factor: f32,
    root: u32,
}

// A point of a node's outline: where it is, and the edge times DIRECTIONS plus the place in that child's outline.
struct Extreme {
    point: vec3f,
    source: u32,
}

// What goes back to the CPU.
struct Survey {
    outline: array<vec4f, DIRECTIONS>,
    dive: WideVector,
}

@group(0) @binding(3) var<uniform> scale: Scale;
@group(0) @binding(4) var<storage, read> node_sources: array<ln_Node>;
@group(0) @binding(5) var<storage, read> edge_sources: array<ln_Edge>;
@group(0) @binding(6) var<storage, read_write> nodes: array<ln_MeasuredNode>;
@group(0) @binding(7) var<storage, read_write> edges: array<ln_MeasuredEdge>;
@group(0) @binding(8) var<storage, read_write> wide_edges: array<WideFrame>;
@group(0) @binding(9) var<storage, read_write> survey: Survey;
// For each node, the turtle's frame after it.
@group(1) @binding(0) var<storage, read_write> nets: array<WideFrame>;
@group(1) @binding(1) var<storage, read_write> outlines: array<Extreme>;

fn node_in_wave(index: u32) -> u32 {
    return words[words[dispatch.round] + index];
}

fn own_length(node: ln_Node) -> f32 {
    let is_leaf = ln_kind_in(node.style) == LEAF;
    let length = node.steps * select(values.step, values.leaf_length, is_leaf) + node.units;
    return length * select(1.0, values.leaf_scale, is_leaf) * scale.factor;
}

fn draws(node: u32) -> bool {
    return (nodes[node].source.style & ln_HAS_SEGMENTS) != 0u || nodes[node].source.leaves > 0.0;
}

fn snapped(component: Wide) -> Wide {
    let value = narrowed(component);
    let size = abs(value);
    let near = select(select(Wide(), WIDE_ONE / 2, size > 0.25), select(WIDE_ROOT_HALF, WIDE_ONE, size > 0.85), size > 0.6) * select(1, -1, value < 0.0);
    return select(component, near, abs(narrowed(carried(component - near))) < SNAP);
}

// An error in a node's net rotation is multiplied at every level by the number of its children. So where the word has
// said what that is, it is taken from there; and right angles, as in a Hilbert curve, are made exact.
@compute @workgroup_size(64)
fn place(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let index = node_in_wave(invocation(id));
    let node = node_sources[index];
    let end = node.first_edge + ln_edges_in(node.style);
    var net = wide_step(own_length(node));
    for (var at = node.first_edge; at < end + u32((node.style & ln_HAS_NET_TURN) != 0u); at++) {
        var turn = node.net_turn;
        if at < end {
            turn = edge_sources[at].turn;
        } else {
            net.rotation = NO_WIDE_ROTATION;
        }
        let start = WideFrame(turned(net.rotation, turn >> 8u, (turn >> 8u) + (turn & 255u)), net.position);
        if at == end {
            net = start;
            break;
        }
        let edge = edge_sources[at];
        wide_edges[at] = start;
        edges[at] = ln_MeasuredEdge(Frame(narrowed_rotation(start.rotation), narrowed_vector(start.position)), edge);
        if (edge.child & ln_IS_BRANCH) == 0u {
            net = wide_compose(start, nets[ln_node_in(edge.child)]);
        }
    }
    let unit = wide_normalize(net.rotation);
    nets[index] = WideFrame(WideRotation(snapped(unit.x), snapped(unit.y), snapped(unit.z), snapped(unit.w)), net.position);
    nodes[index].source = node;
    // Until `enclose`, this is the length of a segment with its sign.
    nodes[index].chord.length = own_length(node);
}

// After the first few, they follow a Fibonacci spiral over the sphere.
fn direction(index: u32) -> vec3f {
    let z = 1.0 - (2.0 * f32(index - DIVE) - 1.0) / f32(DIRECTIONS - DIVE - 1u);
    let angle = (fract(f32(index) * GOLDEN_ANGLE / 6.2831853) - 0.5) * 6.2831853;
    let on_spiral = vec3f(vec2f(cos(angle), sin(angle)) * sqrt(max(1.0 - z * z, 0.0)), z);
    let on_axis = vec3f(vec3u(index / 2u) == vec3u(0u, 1u, 2u)) * (1.0 - 2.0 * f32(index % 2u));
    return select(select(on_spiral, DIVE_DIRECTION, index == DIVE), on_axis, index < DIVE);
}

@compute @workgroup_size(64)
fn outline(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let index = node_in_wave(invocation(id) / DIRECTIONS);
    let node = nodes[index].source;
    let way = direction(invocation(id) % DIRECTIONS);
    let is_end = way.y * own_length(node) > 0.0;
    var best = Extreme(vec3f(0.0, own_length(node) * f32(is_end), 0.0), u32(is_end));
    var farthest = -3e38;
    for (var at = node.first_edge; at < node.first_edge + ln_edges_in(node.style); at++) {
        let frame = edges[at].frame;
        let child = ln_node_in(edges[at].source.child);
        let local_way = rotate(vec4f(-frame.rotation.xyz, frame.rotation.w), way);
        let offset = dot(frame.position, way);
        for (var place = 0u; place < DIRECTIONS * u32(draws(child)); place++) {
            let point = outlines[child * DIRECTIONS + place].point;
            if offset + dot(point, local_way) > farthest {
                farthest = offset + dot(point, local_way);
                best = Extreme(frame.position + rotate(frame.rotation, point), at * DIRECTIONS + place);
            }
        }
    }
    outlines[index * DIRECTIONS + invocation(id) % DIRECTIONS] = best;
}

fn farthest_from(node: u32, origin: vec3f) -> vec3f {
    var best = origin;
    for (var place = 0u; place < DIRECTIONS; place++) {
        let point = outlines[node * DIRECTIONS + place].point;
        best = select(best, point, distance(point, origin) > distance(best, origin));
    }
    return best;
}

fn chord_between(start: vec3f, end: vec3f) -> ln_Chord {
    let length = distance(start, end);
    let way = select(vec3f(0.0, 1.0, 0.0), (end - start) / max(length, 1e-30), length > 1e-18);
    let halfway = select(vec4f(way.z, 0.0, -way.x, 1.0 + way.y), vec4f(0.0, 0.0, 1.0, 0.0), way.y < -0.99999);
    return ln_Chord(normalize(halfway), start, length);
}

@compute @workgroup_size(64)
fn enclose(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let index = node_in_wave(invocation(id));
    let first = index * DIRECTIONS;
    var own = nodes[index];
    let node = own.source;
    own.centre = (vec3f(outlines[first].point.x, outlines[first + 2u].point.y, outlines[first + 4u].point.z)
        + vec3f(outlines[first + 1u].point.x, outlines[first + 3u].point.y, outlines[first + 5u].point.z)) / 2.0;
    let far = farthest_from(index, own.centre);
    own.size = 2.0 * distance(far, own.centre);
    own.radius = own.size / 2.0;
    own.skeleton = abs(own_length(node)) * f32(ln_kind_in(node.style) != LEAF);
    own.leaf = ln_Chord(NO_ROTATION, vec3f(), own_length(node) * f32(ln_kind_in(node.style) == LEAF));
    own.leaf_colour = ln_colour_in(node.style);
    var best_claim = 0.0;
    for (var at = node.first_edge; at < node.first_edge + ln_edges_in(node.style); at++) {
        let frame = edges[at].frame;
        let child = nodes[ln_node_in(edges[at].source.child)];
        if draws(ln_node_in(edges[at].source.child)) {
            own.radius = max(own.radius, distance(frame.position + rotate(frame.rotation, child.centre), own.centre) + child.radius);
            own.skeleton = max(own.skeleton, length(frame.position) + child.skeleton);
        }
        // The leaf that stands for all is an outer one of a leafy child.
        let leaf = compose(frame, Frame(child.leaf.rotation, child.leaf.start));
        let claim = child.source.leaves / max(node.leaves, 1.0) * (length(leaf.position) + abs(child.leaf.length));
        if child.source.leaves > 0.0 && claim >= best_claim {
            best_claim = claim;
            own.leaf = ln_Chord(leaf.rotation, leaf.position, child.leaf.length);
            own.leaf_colour = child.leaf_colour;
        }
    }
    own.radius *= RADIUS_SLACK;

    // Chords from entry to exit join up as the nodes do. A node that ends near its start has its longest diameter,
    // or the way to its leaf, which keeps the wood under the leaves.
    let exit = narrowed_vector(nets[index].position);
    let is_inside = max(length(own.centre), distance(exit, own.centre)) <= own.radius;
    let other = farthest_from(index, far);
    let is_reversed = length(far) < length(other);
    if (is_inside && length(exit) >= LEAST_CHORD * own.size) || own.skeleton < LEAST_CHORD * own.size {
        own.chord = chord_between(vec3f(), exit);
    } else if node.leaves > 0.0 {
        own.chord = chord_between(vec3f(), own.leaf.start);
    } else {
        own.chord = chord_between(select(other, far, is_reversed), select(far, other, is_reversed));
    }
    nodes[index] = own;
}

@compute @workgroup_size(64)
fn report(@builtin(global_invocation_id) id: vec3u) {
    survey.outline[invocation(id)] = vec4f(outlines[scale.root * DIRECTIONS + invocation(id)].point, 1.0);
}

// Goes down to the segment that one point of the root's outline is on, which finds that point to the last bit.
@compute @workgroup_size(1)
fn follow() {
    var frame = WIDE_ORIGIN;
    var node = scale.root;
    var place = DIVE;
    while ln_edges_in(nodes[node].source.style) > 0u {
        let source = outlines[node * DIRECTIONS + place].source;
        frame = wide_compose(frame, wide_edges[source / DIRECTIONS]);
        node = ln_node_in(edges[source / DIRECTIONS].source.child);
        place = source % DIRECTIONS;
    }
    survey.dive = frame.position;
}
