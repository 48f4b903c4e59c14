// Takes a plant apart as far as f32 would not do for it: while a part is around the eye, and far larger than its
// distance from that. There are few such parts at each level, so one workgroup goes through all the levels.

//@ import shared/seeds
//@ import shared/wide_frame
//@ scratch queues[2 * 2048]
//@ pass split over 64

const INVOCATIONS = 64u;
const QUEUE_LENGTH = 2048u;

// A part that is at most this many times as large as its distance is placed by f32 to within a twentieth of a pixel.
const MOST_SIZE_OVER_DISTANCE = 256.0;

struct Root {
    // Where the plant starts, in the graph's units from the eye.
    position: WideVector,
    // The distance to the near plane, in the units of a part's position.
    near: f32,
}

struct WidePart {
    part: Part,
    frame: WideFrame,
}

@group(1) @binding(0) var<uniform> root: Root;
@group(1) @binding(1) var<storage, read> wide_edges: array<WideFrame>;
// Two halves, which the levels read and write in turn.
@group(1) @binding(2) var<storage, read_write> queues: array<WidePart>;

// The parts in the queue that is being written, and in the one that is being read.
var<workgroup> pushed: atomic<u32>;
var<workgroup> waiting: u32;
var<workgroup> seeds: atomic<u32>;
// How many more seeds there would be than the one root, if every part that waits became one.
var<workgroup> promised: atomic<u32>;

fn is_near(centre: vec3f, radius: f32) -> bool {
    return radius > MOST_SIZE_OVER_DISTANCE * max(length(centre) - radius, root.near);
}

// With no room to take it apart here, a part loses some precision, and nothing else.
fn keep(rough: Part, frame: WideFrame, half: u32) {
    var part = rough;
    part.rotation = narrowed_rotation(frame.rotation);
    part.position = narrowed_vector(frame.position) * ln_graph.scale;
    let o = outline_of(part);
    if o.is_there && o.children > 0u && is_near(o.centre, ln_nodes[part.ln_node].radius * ln_graph.scale) && is_near(part.position, o.skeleton) {
        if atomicAdd(&promised, o.children - 1u) + o.children <= arrayLength(&ln_seeds.parts) {
            let place = atomicAdd(&pushed, 1u);
            if place < QUEUE_LENGTH {
                queues[half * QUEUE_LENGTH + place] = WidePart(part, frame);
                return;
            }
        }
    }
    if o.is_there {
        ln_seeds.parts[atomicAdd(&seeds, 1u)] = part;
    }
}

@compute @workgroup_size(INVOCATIONS)
fn split(@builtin(local_invocation_index) lane: u32) {
    if lane == 0u {
        keep(ln_root_part(), WideFrame(NO_WIDE_ROTATION, root.position), 0u);
    }
    for (var half = 0u; true; half = 1u - half) {
        workgroupBarrier();
        if lane == 0u {
            waiting = min(atomicExchange(&pushed, 0u), QUEUE_LENGTH);
        }
        storageBarrier();
        let count = workgroupUniformLoad(&waiting);
        if count == 0u {
            break;
        }
        for (var place = lane; place < count; place += INVOCATIONS) {
            let parent = queues[half * QUEUE_LENGTH + place];
            let node = ln_nodes[parent.part.ln_node].source;
            for (var which = 0u; which < ln_edges_in(node.style); which++) {
                keep(child_of(parent.part, which), wide_compose(parent.frame, wide_edges[node.first_edge + which]), 1u - half);
            }
        }
    }
    if lane == 0u {
        ln_seeds.count = atomicLoad(&seeds);
        ln_dispatches[0] = ln_counted(atomicLoad(&seeds));
    }
}
