// What a plant is drawn as: segments and leaves.

//@ import shared/life

// The kinds of command.
const NOTHING = 0u;
const SEGMENT = 1u;
const LEAF = 2u;

// A segment or a leaf.
struct Piece {
    // The turtle's rotation: the piece runs along its heading.
    rotation: vec4f,
    // Its ends, and its radius at each. For a leaf, both radii are half its width.
    start: vec3f,
    // For a leaf, both radii are half its width.
    start_radius: f32,
    end: vec3f,
    end_radius: f32,
    // `NOTHING` if it is not to be drawn; and its place in the palette.
    kind: u32,
    colour: u32,
    // The command, and its parent. In a graph, the first is a number of its own.
    index: u32,
    parent: u32,
    // Whether it starts on the end of a segment, and whether its own end lies open.
    joined: bool,
    open_ended: bool,
}

// As much of a piece as has grown, and has not fallen or burnt.
fn ln_aged(whole: Piece, age: ln_Age, lineage: ln_Lineage, number: u32) -> Piece {
    var p = whole;
    var share = ln_leafiness(age, lineage.depth, lineage.end, number);
    var radius_shares = vec2f(share);
    if p.kind == SEGMENT {
        let grown = age.grown - lineage.depth;
        let reached = saturate((grown - lineage.start) / max(lineage.end - lineage.start, 1e-9));
        share = select(reached, 1.0, grown >= lineage.end && grown > 0.0);
        radius_shares = ln_radius_share(age, lineage.depth, vec2f(lineage.start, mix(lineage.start, lineage.end, share)));
        p.open_ended |= grown <= lineage.end || age.ghosting > 0.0;
        p.joined &= age.ghosting == 0.0;
        share *= 1.0 + age.ghosting * (2.0 * lineage.reach - 1.0);
    }
    p.kind = select(NOTHING, p.kind, share > 0.0 && max(radius_shares.x, radius_shares.y) > 0.0 && lineage.depth < age.depths);
    p.end = mix(p.start, p.end, share);
    p.start_radius *= radius_shares.x;
    p.end_radius *= radius_shares.y;
    return p;
}
