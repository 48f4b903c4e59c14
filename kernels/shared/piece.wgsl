// A command as something to draw: a segment or a leaf, placed in the world. There the drawing is
// one unit across, and the ground is at y = 0.

//@ import shared/page
//@ import shared/primitive

// `NOTHING`, `SEGMENT` or `LEAF`.
fn kind_of(c: Command) -> u32 {
    return ln_moves[c.ln_move].style & 15u;
}

fn ln_lineage_of(index: u32) -> ln_Lineage {
    let at = page.ln_lineage + 4u * index;
    let floats = bitcast<vec4f>(vec4u(ln_commands[at], ln_commands[at + 1u], ln_commands[at + 2u], ln_commands[at + 3u]));
    return ln_Lineage(floats.x, floats.y, floats.z, floats.w);
}

// From 0 for a piece that the fire has not reached, to 1 when it has burnt out.
fn ln_heat_of(index: u32) -> f32 {
    if page.ln_model_transform.age.burnt > 0.0 {
        let lineage = ln_lineage_of(index);
        return ln_heat(page.ln_model_transform.age, lineage.depth, vec2f(lineage.start + lineage.end) / 2.0).x;
    }
    return 0.0;
}

// As much of a command as has grown, and has not fallen or burnt.
fn piece(index: u32) -> Piece {
    let model_transform = page.ln_model_transform;
    let c = command(index);
    let style = ln_moves[c.ln_move].style;
    let frame = frames[index];
    let size = length_of(c) * model_transform.scale;

    var p: Piece;
    p.end = (frame.position - model_transform.origin) * model_transform.scale;
    p.start = p.end - heading(frame.rotation) * size;
    if model_transform.forces.stretches != 0u {
        p.start = (frames[c.parent].position - model_transform.origin) * model_transform.scale;
    }
    // A step backwards is drawn as a step forwards after turning round.
    p.rotation = select(frame.rotation, multiply(frame.rotation, vec4f(0.0, 0.0, 1.0, 0.0)), size < 0.0);
    p.kind = style & 15u;
    p.colour = (style >> 8u) & 255u;
    p.index = index;
    p.parent = c.parent;
    p.joined = (style & 16u) != 0u && size >= 0.0;

    let drop = c.ln_radii & 31u;
    p.open_ended = drop == 31u || size < 0.0;
    let levels = f32(c.ln_radii >> 5u) + vec2f(0.0, select(f32(drop), model_transform.tip_levels, drop == 31u));
    let radii = select(model_transform.radius * exp2(levels * model_transform.thinning), vec2f(size * model_transform.leaf_width / 2.0), p.kind == LEAF);
    p.start_radius = radii.x;
    p.end_radius = radii.y;
    if model_transform.age.depths > 0.0 {
        return ln_aged(p, model_transform.age, ln_lineage_of(index), page.first + index);
    }
    return p;
}
