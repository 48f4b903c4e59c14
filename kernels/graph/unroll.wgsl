// Writes every segment of a graph, in the word's order, with no word and no scan.
//
// The counts say which child holds a segment of any number. The smaller nodes first get a table of their own segments,
// so an invocation goes down only as far as one of those, and then copies from its table for as long as that lasts.

//@ import shared/dispatch
//@ import shared/records
//@ pass tabulate over entries
//@ pass write over runs

// Neighbouring invocations write neighbouring segments.
const STRIDE = 64u;

struct Job {
    root: u32,
    // The most segments in a node that has a table.
    most_tabled: u32,
    // The segments to write, and how many of them each invocation does.
    first: u32,
    count: u32,
    run: u32,
    // The grammar's units in one of the graph's.
    unit: f32,
}

// The turtle's frame at a segment's end.
struct Stroke {
    rotation: vec4f,
    end: vec3f,
    length: f32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> nodes: array<ln_MeasuredNode>;
@group(0) @binding(3) var<storage, read> edges: array<ln_MeasuredEdge>;
// For each node and one more, where its table starts.
@group(0) @binding(4) var<storage, read> firsts: array<u32>;
@group(0) @binding(5) var<storage, read_write> tables: array<Stroke>;
@group(0) @binding(6) var<storage, read_write> strokes: array<Stroke>;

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
    // A step backwards is a chord that is turned round.
    let chord = nodes[place.node].chord;
    let length = chord.length * select(-1.0, 1.0, chord.rotation.w > 0.5) * job.unit;
    let rotation = normalize(place.frame.rotation);
    tables[entry] = Stroke(rotation, place.frame.position * job.unit + heading(rotation) * length, length);
}

@compute @workgroup_size(STRIDE)
fn write(@builtin(global_invocation_id) id: vec3u) {
    var index = invocation(id) / STRIDE * STRIDE * job.run + invocation(id) % STRIDE;
    let end = min(index + STRIDE * job.run, job.count);
    while index < end {
        let place = descend(job.root, job.first + index, job.most_tabled);
        let origin = place.frame.position * job.unit;
        let last = firsts[place.node + 1u];
        for (var entry = firsts[place.node] + place.segment; entry < last && index < end; entry += STRIDE) {
            let local = tables[entry];
            strokes[index] = Stroke(multiply(place.frame.rotation, local.rotation), origin + rotate(place.frame.rotation, local.end), local.length);
            index += STRIDE;
        }
    }
}
