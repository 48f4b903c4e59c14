// Fills polygons with triangles by clipping ears, so that concave leaves come out right.
//
// One invocation takes a polygon. Each round gives it a bounded number of steps, as some drivers end
// long loops without a word, and Windows resets a GPU that is busy for two seconds.

//@ import shared/dispatch
//@ import shared/facet
//@ import shared/frame

//@ scratch links[anchors]
//@ scratch progress[polygons]

//@ pass begin over polygons
//@ pass clip over polygons repeat corners * corners / 1600
//@ pass finish over polygons

const STEPS_A_ROUND = 8000u;

struct Polygon {
    first: u32,
    corners: u32,
    first_facet: u32,
    colour: u32,
}

// The corners on either side of one, of those that are left.
struct Neighbours {
    before: u32,
    after: u32,
}

struct Progress {
    normal: vec3f,
    // The corner to try next, how many are left, and how many in a row were no ear.
    at: u32,
    left: u32,
    misses: u32,
    // Twice the area below which a triangle counts as a line.
    sliver: f32,
}

@group(0) @binding(1) var<storage, read> polygons: array<Polygon>;
@group(0) @binding(2) var<storage, read> anchors: array<Frame>;
@group(0) @binding(3) var<storage, read_write> facets: array<Facet>;
@group(1) @binding(0) var<storage, read_write> links: array<Neighbours>;
@group(1) @binding(1) var<storage, read_write> progress: array<Progress>;

fn place(index: u32) -> vec3f {
    return anchors[index].position;
}

@compute @workgroup_size(64)
fn begin(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let polygon = polygons[invocation(id)];
    let last = polygon.first + polygon.corners - 1u;
    var area = vec3f();
    for (var at = polygon.first; at <= last; at++) {
        let next = select(at + 1u, polygon.first, at == last);
        links[at] = Neighbours(select(at - 1u, last, at == polygon.first), next);
        area += cross(place(at) - place(polygon.first), place(next) - place(polygon.first));
    }
    let size = length(area);
    let normal = select(vec3f(0.0, 0.0, 1.0), area / size, size > 0.0);
    progress[invocation(id)] = Progress(normal, polygon.first, polygon.corners, 0u, size * 1e-4 / f32(polygon.corners));
}

// Twice the area of a triangle, which is negative if it runs against the polygon.
fn turn(a: vec3f, b: vec3f, c: vec3f, state: Progress) -> f32 {
    return dot(cross(b - a, c - a), state.normal);
}

// Adds the corners that it looks at to `steps`.
fn is_ear(state: Progress, steps: ptr<function, u32>) -> bool {
    let link = links[state.at];
    let a = place(link.before);
    let b = place(state.at);
    let c = place(link.after);
    let area = turn(a, b, c, state);
    if area <= state.sliver {
        return area >= -state.sliver;
    }
    for (var other = links[link.after].after; other != link.before; other = links[other].after) {
        *steps += 1u;
        let p = place(other);
        let shares = vec3f(turn(b, c, p, state), turn(c, a, p, state), turn(a, b, p, state));
        // A corner that repeats one of the ear's own is not in its way.
        if all(shares >= vec3f(-state.sliver)) && all(shares < vec3f(area - state.sliver)) {
            return false;
        }
    }
    return true;
}

fn cut(polygon: Polygon, before: Progress) -> Progress {
    let link = links[before.at];
    facets[polygon.first_facet + polygon.corners - before.left] = Facet(array(
        corner(place(link.before), before.normal, polygon.colour),
        corner(place(before.at), before.normal, polygon.colour),
        corner(place(link.after), before.normal, polygon.colour),
    ));
    links[link.before].after = link.after;
    links[link.after].before = link.before;
    // Only its two neighbours can have become ears, and they are tried next.
    return Progress(before.normal, link.before, before.left - 1u, 0u, before.sliver);
}

@compute @workgroup_size(64)
fn clip(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let polygon = polygons[invocation(id)];
    var state = progress[invocation(id)];
    for (var steps = 0u; state.left > 3u && steps < STEPS_A_ROUND; steps += 2u) {
        // A polygon that crosses itself may have no ear at all.
        if is_ear(state, &steps) || state.misses > state.left {
            state = cut(polygon, state);
        } else {
            state.at = links[state.at].after;
            state.misses++;
        }
    }
    progress[invocation(id)] = state;
}

// Cuts the last triangle, and any that the rounds did not reach.
@compute @workgroup_size(64)
fn finish(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    var state = progress[invocation(id)];
    while state.left >= 3u {
        state = cut(polygons[invocation(id)], state);
    }
}
