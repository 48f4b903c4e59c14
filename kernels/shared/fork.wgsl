// What a ball needs to know to be drawn as the collar of a fork.

//@ import shared/piece

// The radius at the end of the segment that a piece starts on, or 0 if there is none. Give it to a ball as its `end_radius`,
// and face the ball along that segment: if it is the thicker, the two are blended.
fn parent_radius(p: Piece) -> f32 {
    let radii = command(select(p.parent, p.index, is_root(p.parent))).ln_radii;
    let levels = f32(radii >> 5u) + f32(radii & 31u) - f32(command(p.index).ln_radii >> 5u);
    return select(0.0, p.start_radius * exp2(levels * page.ln_model_transform.thinning), p.joined && (radii & 31u) != 31u);
}
