// Ink lines where the depth jumps or bends.

//@ import post/contract
//@ param ink = 0.9 in 0..1  // how dark the lines are
//@ param line_width = 1 in 1..4  // in pixels
//@ param least_jump = 0.03 in 0.002..0.3  // the change of distance that makes a line, as a share of the distance
//@ pass draw over pixels

// The inverse of the distance is linear across a plane, so its second difference is 0 there.
fn bend_along(pixel: vec2i, step: vec2i) -> f32 {
    let nearness = 1.0 / vec3f(distance_at(pixel - step), distance_at(pixel), distance_at(pixel + step));
    return (2.0 * nearness.y - nearness.x - nearness.z) / nearness.y;
}

@compute @workgroup_size(64)
fn draw(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let pixel = pixel_of(invocation(id));
    // Beyond the edge of the picture there is nothing to compare with.
    let room = min(pixel, vec2i(picture.size) - 1 - pixel);
    let reach = min(vec2i(i32(round(params.line_width))), room);
    let bend = max(bend_along(pixel, vec2i(reach.x, 0)), bend_along(pixel, vec2i(0, reach.y)));
    let line = smoothstep(params.least_jump, 2.0 * params.least_jump, bend);
    write_pixel(pixel, colour_at(pixel) * (1.0 - params.ink * line));
}
