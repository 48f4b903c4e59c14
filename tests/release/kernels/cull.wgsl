// A kernel for Linden's slot `cull`, which picks the pieces in view, chooses their detail and writes the indirect draws.
// It starts as a copy of `frustum`. Change anything: the passes, the buffers, the algorithm.
//
//   linden plant --kernel cull=cull.wgsl        see it live; it reloads when you save
//   linden kernel check cull=cull.wgsl         is it right?
//   linden bench --against cull=cull.wgsl      is it faster?
//   linden kernel show cull/contract   what it is given, and what it must do
//
// Lines that start with two slashes and @ tell Linden how to run the file:
//
//   import NAME                    a built-in file, or a FILE.wgsl of yours beside this one
//   scratch NAME[COUNT]            memory for a storage buffer of yours; add `zeroed` to clear it
//   pass ENTRY over COUNT          run an entry point COUNT times in parallel; passes run in order
//   pass A, B over COUNT repeat N  run A and then B, N times
//
// A COUNT uses + - * /, log2, min, max and the sizes commands, lanes, lists.
// Division and log2 round up.

// Drops the pieces that are out of view, and picks a mesh for the rest by their size on screen.

//@ import cull/contract
//@ pass select_pieces over commands
//@ pass arguments over lists

// A segment whose radius covers more pixels than these gets a rounder tube, before its outline is
// half a pixel from a true cylinder's.
const RADIUS_FOR_FINE_TUBE = 10.0;
const RADIUS_FOR_TUBE = 2.2;
const RADIUS_FOR_COARSE_TUBE = 1.1;
const RADIUS_FOR_FINE_BALL = 4.0;
const LENGTH_FOR_FINE_LEAF = 22.0;
const LENGTH_FOR_SPECK = 2.0;

// Up to about 35 degrees, a tube's first ring tilts to meet its parent's last, and the branch bends
// smoothly. A sharper joint gets a ball.
const SMOOTH_COSINE = 0.82;

fn is_in_view(p: Piece, margin: f32) -> bool {
    var inside = true;
    for (var side = 0u; side < 5u; side++) {
        let plane = view.planes[side];
        inside &= max(dot(plane.xyz, p.start), dot(plane.xyz, p.end)) + plane.w >= -margin;
    }
    return inside;
}

// Tries the lists from `finest` to `coarsest`, so that a full one costs detail and never geometry.
fn draw_in_any(finest: u32, coarsest: u32, p: Piece, facing: vec3f) -> bool {
    for (var list = finest; list <= coarsest; list++) {
        if draw(list, p, facing) {
            return true;
        }
    }
    return false;
}

@compute @workgroup_size(64)
fn select_pieces(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let p = piece(invocation(id));
    let size = distance(p.start, p.end);
    let scale = max(pixels_per_unit(p.start), pixels_per_unit(p.end));
    // A trunk flares, a leaf curls, and thin pieces are widened to about a pixel.
    let margin = 2.2 * p.start_radius + select(0.0, 0.3 * size, p.kind == LEAF);
    if p.kind == NOTHING || !is_in_view(p, margin + 1.5 / min(pixels_per_unit(p.start), pixels_per_unit(p.end))) {
        return;
    }
    let radius = p.start_radius * scale * view.detail;
    let length = size * scale * view.detail;
    let is_tiny = has_specks() && length < LENGTH_FOR_SPECK && radius < 0.75;

    var finest = select(LEAVES, FINE_LEAVES, length > LENGTH_FOR_FINE_LEAF);
    var coarsest = LEAVES;
    var facing = heading(p.rotation);
    if p.kind == SEGMENT {
        finest = RIBBONS - u32(radius > RADIUS_FOR_COARSE_TUBE) - u32(radius > RADIUS_FOR_TUBE) - u32(radius > RADIUS_FOR_FINE_TUBE);
        coarsest = RIBBONS;
        if finest != RIBBONS {
            facing = close_ends(p, size, select(BALLS, FINE_BALLS, radius > RADIUS_FOR_FINE_BALL));
        }
    }
    if is_tiny || !draw_in_any(finest, coarsest, p, facing) {
        draw_speck(p);
    }
}

// Draws the balls that a tube needs, and returns the direction that its first ring faces.
fn close_ends(p: Piece, size: f32, list: u32) -> vec3f {
    let own = heading(p.rotation);
    let parents = heading(frames[p.parent].rotation);
    // A tilted ring must not reach the tube's other end.
    let tilt = p.start_radius * length(cross(own, parents));
    let is_smooth = p.joined && dot(own, parents) > SMOOTH_COSINE && tilt <= size;
    var ball = p;
    for (var end = u32(is_smooth); end < 1u + u32(p.open_ended); end++) {
        ball.start = select(p.start, p.end, end == 1u);
        ball.start_radius = select(p.start_radius, p.end_radius, end == 1u);
        draw_in_any(list, BALLS, ball, own);
    }
    return select(own, parents, is_smooth);
}

@compute @workgroup_size(16)
fn arguments(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        write_arguments(invocation(id));
    }
}
