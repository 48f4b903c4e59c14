// Writes every segment of a graph, in the word's order, with no word and no scan.
//
// The word is a row of copies of small nodes, and the counts say which child holds a segment of any number. Each of
// those nodes gets a table of its own segments, and each copy its frame. An invocation then keeps a few segments of
// one table, and writes them once for each of many copies. src/plant/graph/unroll.rs divides that work.

//@ import shared/dispatch
//@ import shared/records
//@ pass tabulate over entries
//@ pass locate over copies
//@ pass write over tasks * 64

// A task's invocations go in rows, each of which writes one stretch of memory. Neighbours in a row write neighbouring
// segments, and each keeps so many.
const TASK_LANES = 64u;
const STRIDE = 8u;
const KEPT = 8u;

struct Job {
    root: u32,
    // The most segments in a node that has a table.
    most_tabled: u32,
    // The segments of the page.
    first: u32,
    count: u32,
    // The grammar's units in one of the graph's.
    unit: f32,
}

// What one workgroup writes.
struct Task {
    // Its first entry of a table, and how many it has from there, up to `TASK_LANES * KEPT`.
    entry: u32,
    entries: u32,
    // The number of the first in its node.
    segment: u32,
    // Its first copy, and the one after its last.
    copy: u32,
    end: u32,
}

// A segment's start and end, with no padding.
alias Ends = array<vec2f, 3>;

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> nodes: array<ln_MeasuredNode>;
@group(0) @binding(3) var<storage, read> edges: array<ln_MeasuredEdge>;
// For each node and one more, where its table starts.
@group(0) @binding(4) var<storage, read> firsts: array<u32>;
@group(0) @binding(5) var<storage, read_write> tables: array<mat2x3f>;
// For each copy that reaches into the page, the number of its first segment in the word, and its frame.
@group(0) @binding(6) var<storage, read> starts: array<u32>;
@group(0) @binding(7) var<storage, read_write> frames: array<Frame>;
@group(0) @binding(8) var<storage, read> tasks: array<Task>;
@group(0) @binding(9) var<storage, read_write> segments: array<Ends>;

// A node, its frame, and the number in it of the segment that is wanted.
struct Place {
    frame: Frame,
    node: u32,
    segment: u32,
}

// Goes down to the first node that has no edges, or at most so many segments.
fn descend(node: u32, segment: u32, most: u32) -> Place {
    var place = Place(Frame(NO_ROTATION, vec3f()), node, segment);
    while nodes[place.node].source.segments > most && ln_edges_in(nodes[place.node].source.style) > 0u {
        var edge = nodes[place.node].source.first_edge + ln_edges_in(nodes[place.node].source.style) - 1u;
        while edges[edge].source.offset > place.segment {
            edge--;
        }
        place = Place(compose(place.frame, edges[edge].frame), ln_node_in(edges[edge].source.child), place.segment - edges[edge].source.offset);
    }
    place.frame = Frame(normalize(place.frame.rotation), place.frame.position * job.unit);
    return place;
}

@compute @workgroup_size(64)
fn tabulate(@builtin(global_invocation_id) id: vec3u) {
    let entry = invocation(id);
    if entry >= dispatch.count {
        return;
    }
    var range = vec2u(0u, job.root + 1u);
    while range.y - range.x > 1u {
        let middle = (range.x + range.y) / 2u;
        range = select(vec2u(range.x, middle), vec2u(middle, range.y), firsts[middle] <= entry);
    }
    let place = descend(range.x, entry - firsts[range.x], 0u);
    let length = nodes[place.node].chord.length * job.unit;
    tables[entry] = mat2x3f(place.frame.position, place.frame.position + heading(place.frame.rotation) * length);
}

@compute @workgroup_size(64)
fn locate(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        frames[invocation(id)] = descend(job.root, starts[invocation(id)], job.most_tabled).frame;
    }
}

// Where the entries of one invocation go for one copy.
struct Destination {
    axes: mat3x3f,
    origin: vec3f,
    // The place in the page of its first. One before the page wraps round to far beyond it.
    index: u32,
    // The entries of the task from its first on.
    entries: i32,
    page_size: u32,
}

fn put(to: Destination, which: u32, own: mat2x3f) {
    let index = to.index + which * STRIDE;
    let start = to.origin + to.axes * own[0];
    let end = to.origin + to.axes * own[1];
    if (i32(which * STRIDE) < to.entries) & (index < to.page_size) {
        segments[index] = Ends(start.xy, vec2f(start.z, end.x), end.yz);
    }
}

@compute @workgroup_size(TASK_LANES)
fn write(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let task = tasks[invocation(id) / TASK_LANES];
    let first = invocation(id) % TASK_LANES / STRIDE * STRIDE * KEPT + invocation(id) % STRIDE;
    let low = task.entry + min(first + STRIDE * vec4u(0u, 1u, 2u, 3u), vec4u(task.entries - 1u));
    let high = task.entry + min(first + STRIDE * vec4u(4u, 5u, 6u, 7u), vec4u(task.entries - 1u));
    let own = array<mat2x3f, KEPT>(
        tables[low.x], tables[low.y], tables[low.z], tables[low.w],
        tables[high.x], tables[high.y], tables[high.z], tables[high.w],
    );
    let offset = task.segment + first - job.first;
    let page_size = job.count;
    var copy = task.copy;
    loop {
        let q = frames[copy].rotation;
        let axes = mat3x3f(rotate(q, vec3f(1.0, 0.0, 0.0)), heading(q), rotate(q, vec3f(0.0, 0.0, 1.0)));
        let to = Destination(axes, frames[copy].position, starts[copy] + offset, i32(task.entries) - i32(first), page_size);
        put(to, 0u, own[0]);
        put(to, 1u, own[1]);
        put(to, 2u, own[2]);
        put(to, 3u, own[3]);
        put(to, 4u, own[4]);
        put(to, 5u, own[5]);
        put(to, 6u, own[6]);
        put(to, 7u, own[7]);
        continuing {
            copy++;
            break if copy == task.end;
        }
    }
}
