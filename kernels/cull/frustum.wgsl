// Drops the pieces that are out of view, and picks a mesh for the rest by their size on screen.

//@ import cull/contract
//@ import shared/detail
//@ import shared/fork
//@ pass select_pieces over commands
//@ pass arguments over lists

// Up to about 35 degrees, a tube's first ring tilts to meet its parent's last, and the branch bends
// smoothly. A sharper joint gets a ball.
const SMOOTH_COSINE = 0.82;
// A branch gets a collar where it leaves one that is this many times as thick.
const FORK_RATIO = 1.25;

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
    let lists = lists_for(p.kind, length, radius);
    var facing = heading(p.rotation);
    if lists.x < RIBBONS {
        facing = close_ends(p, size, ball_list_for(radius));
    }
    if (has_specks() && is_speck(length, radius)) || !draw_in_any(lists.x, lists.y, p, facing) {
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
    let thicker = parent_radius(p);
    let is_fork = list == FINE_BALLS && thicker > FORK_RATIO * p.start_radius;
    for (var end = u32(is_smooth && !is_fork); end < 1u + u32(p.open_ended); end++) {
        ball.start = select(p.start, p.end, end == 1u);
        ball.start_radius = select(p.start_radius, p.end_radius, end == 1u);
        ball.end_radius = select(thicker, 0.0, end == 1u);
        draw_in_any(list, BALLS, ball, parents);
    }
    return select(own, parents, is_smooth);
}

@compute @workgroup_size(16)
fn arguments(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        write_arguments(invocation(id));
    }
}
