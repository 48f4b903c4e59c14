// A unit vector in 32 bits: its place on an octahedron whose lower half is unfolded.

fn ln_sides(v: vec2f) -> vec2f {
    return select(vec2f(-1.0), vec2f(1.0), v >= vec2f());
}

// A vector that is not zero, as 32 bits.
fn pack_direction(direction: vec3f) -> u32 {
    let flat = direction.xz / (abs(direction.x) + abs(direction.y) + abs(direction.z));
    return pack2x16snorm(select(flat, (1.0 - abs(flat.yx)) * ln_sides(flat), direction.y < 0.0));
}

// The unit vector that those bits stand for.
fn unpack_direction(bits: u32) -> vec3f {
    let flat = unpack2x16snorm(bits);
    let y = 1.0 - abs(flat.x) - abs(flat.y);
    let xz = flat - ln_sides(flat) * max(-y, 0.0);
    return normalize(vec3f(xz.x, y, xz.y));
}
