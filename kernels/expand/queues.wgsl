// Goes down the graph a level a round, through two queues, until a part is out of view or about a pixel across.
// Most parts end as specks. The others wait in a third queue, and a last pass makes instances of them.
//
// When a round could fill a queue, it opens only the parts that are largest on screen, and the others are drawn
// whole. That choice goes by counts and not by the order of atomics, so the picture is steady.

//@ import expand/contract
//@ import shared/detail

//@ param pixels = 2 in 0.5..32  // a part that is smaller than this is drawn whole

//@ scratch queues[parts * 3]
//@ scratch ledger[1] zeroed

//@ pass start over seeds
//@ pass plan over 1 then open over queued repeat levels
//@ pass close over 1 then finish over queued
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
// Where parts lie on top of each other, they are widened only until they cover the view this many times.
const MOST_OVERDRAW = 32.0;

// Parts are counted by their size on screen, in so many classes, with so many for each doubling.
const CLASSES = 48u;
const CLASSES_AN_OCTAVE = 4.0;

// The rounds read and write the first two queues in turn.
const FINISHED = 2u;

struct Ledger {
    // The parts that wait to be opened in the next round, and to be drawn at the end.
    pushed: array<atomic<u32>, 2>,
    // For each class of the first, how many more parts there would be if it were opened.
    children: array<atomic<u32>, CLASSES>,
    // The parts in the queue that is being read, and the least class that is opened.
    queued: u32,
    cutoff: u32,
}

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
    return o.children > 0u && o.size * scale * view.detail > params.pixels && !is_short_run && !is_buried && !is_crowd;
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

// A piece, and its length and its radius in the pixels by which detail is chosen.
struct Sized {
    piece: Piece,
    length: f32,
    radius: f32,
}

fn sized(p: Piece) -> Sized {
    let scale = max(pixels_per_unit(p.start), pixels_per_unit(p.end)) * view.detail;
    return Sized(p, distance(p.start, p.end) * scale, p.start_radius * scale);
}

// A part's wood as one piece, which covers as much as the hairlines that it stands for would, up to so many pixels.
// With leaves it is those that cover.
fn covering_wood(part: Part, o: Outline, most_pixels: f32) -> Sized {
    var s = sized(wood_of(part, o));
    let hairlines = select(o.wood, 0.0, o.is_straight || o.children == 0u || o.leaves > 0.0);
    let length = distance(s.piece.start, s.piece.end);
    let pixels = max(s.length / view.detail, 1e-15);
    let covering = min(min(HAIRLINE * hairlines, most_pixels / 2.0 * length / pixels) / pixels, WIDEST * o.size);
    s.piece.start_radius = max(s.piece.start_radius, covering);
    s.piece.end_radius = max(s.piece.end_radius, covering);
    return sized(s.piece);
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
    let opens = may_open && has_detail(o, scale);
    let wood = covering_wood(part, o, view.pixels.x * view.pixels.y);
    if opens || o.leaves > 0.0 || !is_speck(wood.length, wood.radius) {
        part.spare = u32(clamp(log2(o.size * scale) * CLASSES_AN_OCTAVE, 0.0, f32(CLASSES - 1u)));
        queues[select(FINISHED, half, opens) * most_parts() + atomicAdd(&ledger.pushed[u32(!opens)], 1u)] = part;
        if opens {
            atomicAdd(&ledger.children[part.spare], o.children - 1u);
        }
    } else if wood.piece.kind != NOTHING {
        draw_speck(wood.piece);
    }
}

@compute @workgroup_size(64)
fn start(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < seed_count() {
        visit(seed(invocation(id)), true, 0u);
    }
}

// All the parts that are held, open or finished, never come to more than one queue holds.
@compute @workgroup_size(1)
fn plan() {
    let queued = atomicExchange(&ledger.pushed[0], 0u);
    var held = queued + atomicLoad(&ledger.pushed[1]);
    var cutoff = CLASSES;
    for (var above = CLASSES; above > 0u; above--) {
        held += atomicExchange(&ledger.children[above - 1u], 0u);
        cutoff = select(cutoff, above - 1u, held <= most_parts());
    }
    ledger.cutoff = cutoff;
    ledger.queued = queued;
    set_queued(queued);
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
    var which = 0u;
    loop {
        var part = parent;
        if is_opened {
            part = child_of(parent, which);
        }
        visit(part, is_opened, 1u - half);
        continuing {
            which++;
            break if which == visits;
        }
    }
}

@compute @workgroup_size(1)
fn close() {
    ledger.queued = atomicLoad(&ledger.pushed[1]);
    set_queued(ledger.queued);
}

// `is_thin` says that it is wide only to cover for others, so that a ribbon with no balls will do.
fn draw_piece(s: Sized, is_thin: bool) {
    let p = s.piece;
    let lists = lists_for(p.kind, s.length, s.radius);
    if lists.x < RIBBONS && !is_thin {
        var ball = p;
        for (var end = u32(p.joined); end < 1u + u32(p.open_ended); end++) {
            ball.start = select(p.start, p.end, end == 1u);
            ball.start_radius = select(p.start_radius, p.end_radius, end == 1u);
            draw_in_any(vec2u(ball_list_for(s.radius), BALLS), ball);
        }
    }
    if is_speck(s.length, s.radius) || !draw_in_any(select(lists, lists.yy, is_thin), p) {
        draw_speck(p);
    }
}

@compute @workgroup_size(64)
fn finish(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= ledger.queued {
        return;
    }
    let part = queues[FINISHED * most_parts() + invocation(id)];
    let o = outline_of(part);
    let most_pixels = MOST_OVERDRAW * view.pixels.x * view.pixels.y / f32(ledger.queued);
    let wood = covering_wood(part, o, most_pixels);
    let is_thin = lists_for(SEGMENT, 0.0, wood.radius * o.radii.x / max(wood.piece.start_radius, 1e-30)).x == RIBBONS;
    for (var which = u32(o.wood == 0.0); which < 1u + u32(o.leaves > 0.0); which++) {
        var s = wood;
        if which == 1u {
            s = sized(leaf_of(part, o, sqrt(most_pixels) / pixels_per_unit(o.centre)));
        }
        if s.piece.kind != NOTHING {
            draw_piece(s, which == 0u && is_thin);
        }
    }
}

@compute @workgroup_size(16)
fn arguments(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        write_arguments(invocation(id));
    }
}
