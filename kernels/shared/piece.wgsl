// A command as something to draw: a segment or a leaf, placed in the world. There the drawing is
// one unit across, and the ground is at y = 0.

//@ import shared/page

const NOTHING = 0u;
const SEGMENT = 1u;
const LEAF = 2u;

struct Piece {
    // The turtle's rotation: the piece runs along its heading.
    rotation: vec4f,
    start: vec3f,
    // For a leaf, both radii are half its width.
    start_radius: f32,
    end: vec3f,
    end_radius: f32,
    kind: u32,
    colour: u32,
    // The command, and its parent.
    index: u32,
    parent: u32,
    // Whether it starts on the end of a segment, and whether its own end lies open.
    joined: bool,
    open_ended: bool,
}

fn kind_of(c: Command) -> u32 {
    return ln_moves[c.ln_move].style & 15u;
}

fn piece(index: u32) -> Piece {
    let stance = page.ln_stance;
    let c = command(index);
    let style = ln_moves[c.ln_move].style;
    let frame = frames[index];
    let size = length_of(c) * stance.scale;

    var p: Piece;
    p.end = (frame.position - stance.origin) * stance.scale;
    p.start = p.end - heading(frame.rotation) * size;
    // A step backwards is drawn as a step forwards after turning round.
    p.rotation = select(frame.rotation, multiply(frame.rotation, vec4f(0.0, 0.0, 1.0, 0.0)), size < 0.0);
    p.kind = style & 15u;
    p.colour = (style >> 8u) & 255u;
    p.index = index;
    p.parent = c.parent;
    p.joined = (style & 16u) != 0u && size >= 0.0;

    let drop = c.ln_radii & 31u;
    p.open_ended = drop == 31u || size < 0.0;
    let levels = f32(c.ln_radii >> 5u) + vec2f(0.0, select(f32(drop), stance.tip_levels, drop == 31u));
    let radii = select(stance.radius * exp2(levels * stance.thinning), vec2f(size * stance.leaf_width / 2.0), p.kind == LEAF);
    p.start_radius = radii.x;
    p.end_radius = radii.y;
    return p;
}
