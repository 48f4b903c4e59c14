// Goes down the graph a level a round, through two queues, until a part is out of view or about a pixel across.
//
// When a round would fill the next queue, it opens only the parts that are largest on screen, and draws the others
// whole. That choice goes by counts and not by the order of atomics, so the picture is steady.

//@ import expand/contract
//@ import shared/detail

//@ param pixels = 2 in 0.5..32

//@ scratch queues[parts * 2]
//@ scratch ledger[1] zeroed

//@ pass start over seeds
//@ pass plan over 1 then open over queued repeat levels
//@ pass arguments over lists

// A straight run is cut until it is no longer than this many pixels or radii, so that its taper and its light show.
const RUN_PIXELS = 48.0;
const RUN_RADII = 4.0;
// A part of at least so many leaves, whose stalks are within this share of a leaf's length, is drawn as one leaf.
const CROWD = 8.0;
const CROWD_SKELETON = 0.125;
// `LEAST_RADIUS_PIXELS` of the shaders: every segment looks at least this thick.
const HAIRLINE = 0.42;
// The widest that a part is drawn whole, as a radius over its size.
const WIDEST = 0.3;

// Parts are counted by their size on screen, in so many classes, with so many for each doubling.
const CLASSES = 48u;
const CLASSES_AN_OCTAVE = 4.0;

struct Ledger {
    // The parts in the queue that is being written, and for each class how many children they have.
    pushed: atomic<u32>,
    children: array<atomic<u32>, CLASSES>,
    // The parts in the queue that is being read, and the least class that is opened.
    queued: u32,
    cutoff: u32,
}

// Two halves, which the rounds read and write in turn.
@group(1) @binding(0) var<storage, read_write> queues: array<Part>;
@group(1) @binding(1) var<storage, read_write> ledger: Ledger;

// The pixels that one unit covers at the nearest and at the farthest point of a ball.
fn scales_over(centre: vec3f, radius: f32) -> vec2f {
    let depth = (view.clip_from_world * vec4f(centre, 1.0)).w;
    return view.focal / max(depth + vec2f(-radius, radius) * view.eye.w, vec2f(1e-6));
}

fn is_in_view(centre: vec3f, radius: f32) -> bool {
    let point = vec4f(centre, 1.0);
    let sides = vec4f(dot(view.planes[0], point), dot(view.planes[1], point), dot(view.planes[2], point), dot(view.planes[3], point));
    return all(sides >= vec4f(-radius)) && dot(view.planes[4], point) >= -radius;
}

// Whether its children would look any different from it.
fn has_detail(o: Outline, scale: f32) -> bool {
    let is_short_run = o.is_straight && (o.size * scale < RUN_PIXELS || o.size < RUN_RADII * o.radii.y);
    let is_buried = o.size < 0.5 * min(o.radii.x, o.radii.y) && o.leaves == 0.0;
    let is_crowd = o.leaves >= CROWD && o.skeleton < CROWD_SKELETON * o.leaf_length;
    return o.children > 0u && o.size * scale > params.pixels && !is_short_run && !is_buried && !is_crowd;
}

// Tries the lists from the finest to the coarsest, so that a full one costs detail and never geometry.
fn draw_in_any(lists: vec2u, p: Piece) -> bool {
    for (var list = lists.x; list <= lists.y; list++) {
        if draw(list, p) {
            return true;
        }
    }
    return false;
}

// `wood` is the length of all that the piece stands for, if that is more than itself.
fn draw_piece(piece: Piece, wood: f32, size: f32) {
    var p = piece;
    let scale = max(pixels_per_unit(p.start), pixels_per_unit(p.end));
    let length = distance(p.start, p.end);
    let lists = lists_for(p.kind, length * scale * view.detail, p.start_radius * scale * view.detail);
    if lists.x < RIBBONS {
        var ball = p;
        for (var end = u32(p.joined); end < 1u + u32(p.open_ended); end++) {
            ball.start = select(p.start, p.end, end == 1u);
            ball.start_radius = select(p.start_radius, p.end_radius, end == 1u);
            draw_in_any(vec2u(ball_list_for(p.start_radius * scale * view.detail), BALLS), ball);
        }
    } else {
        // It covers as much as the hairlines that it stands for would.
        let covering = min(HAIRLINE / scale * wood / max(length, 1e-30), WIDEST * size);
        p.start_radius = max(p.start_radius, covering);
        p.end_radius = max(p.end_radius, covering);
    }
    if is_speck(length * scale * view.detail, p.start_radius * scale * view.detail) || !draw_in_any(lists, p) {
        draw_speck(p);
    }
}

fn visit(waiting: Part, may_open: bool, half: u32) {
    var part = waiting;
    let o = outline_of(part);
    let scales = scales_over(o.centre, o.radius);
    if !o.is_there || !is_in_view(o.centre, o.radius + 1.5 / scales.y) {
        return;
    }
    // Its thickness does not bring its detail any nearer.
    let scale = scales_over(o.centre, o.size / 2.0).x;
    if may_open && has_detail(o, scale) {
        let place = atomicAdd(&ledger.pushed, 1u);
        if place < most_parts() {
            part.spare = u32(clamp(log2(o.size * scale) * CLASSES_AN_OCTAVE, 0.0, f32(CLASSES - 1u)));
            atomicAdd(&ledger.children[part.spare], o.children);
            queues[half * most_parts() + place] = part;
            return;
        }
    }
    for (var which = u32(o.wood == 0.0); which < 1u + u32(o.leaves > 0.0); which++) {
        var p = wood_of(part, o);
        if which == 1u {
            p = leaf_of(part, o);
        }
        if p.kind != NOTHING {
            draw_piece(p, select(o.wood, 0.0, which == 1u || o.is_straight || o.children == 0u), o.size);
        }
    }
}

@compute @workgroup_size(64)
fn start(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < seed_count() {
        visit(seed(invocation(id)), true, 0u);
    }
}

@compute @workgroup_size(1)
fn plan() {
    var children = 0u;
    var cutoff = CLASSES;
    for (var above = CLASSES; above > 0u; above--) {
        children += atomicExchange(&ledger.children[above - 1u], 0u);
        cutoff = select(cutoff, above - 1u, children <= most_parts());
    }
    ledger.cutoff = cutoff;
    ledger.queued = min(atomicExchange(&ledger.pushed, 0u), most_parts());
    set_queued(ledger.queued);
}

@compute @workgroup_size(64)
fn open(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= ledger.queued {
        return;
    }
    let half = dispatch.round % 2u;
    let parent = queues[half * most_parts() + invocation(id)];
    let is_opened = parent.spare >= ledger.cutoff;
    let visits = select(1u, outline_of(parent).children, is_opened);
    for (var which = 0u; which < visits; which++) {
        var part = parent;
        if is_opened {
            part = child_of(parent, which);
        }
        visit(part, is_opened, 1u - half);
    }
}

@compute @workgroup_size(16)
fn arguments(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        write_arguments(invocation(id));
    }
}
