// Gradient noise from an arithmetic hash, with no tables.

//@ import noise/contract

// For four corners: the offset along a diagonal of the cube, whose signs are a hash's top bits.
fn ln_diagonals(keys: vec4u, x: f32, y: vec4f, z: vec4f) -> vec4f {
    let bits = keys * 0x27d4eb2du;
    let sign = vec4u(0x80000000u);
    return bitcast<vec4f>(vec4u(bitcast<u32>(x)) ^ (bits & sign))
        + bitcast<vec4f>(bitcast<vec4u>(y) ^ ((bits << vec4u(1u)) & sign))
        + bitcast<vec4f>(bitcast<vec4u>(z) ^ ((bits << vec4u(2u)) & sign));
}

const ln_STRIDES = vec3u(0x8da6b343u, 0xd8163841u, 0xcb1ab31fu);

fn noise(p: Point, stream: u32) -> f32 {
    let offset = within(p);
    let t = fade(offset);
    let low = p.cell * ln_STRIDES + vec3u((noise_seed() + stream) * 0x9e3779b9u, 0u, 0u);
    let high = low + ln_STRIDES;
    let keys = vec4u(low.yy, high.yy) ^ vec4u(low.z, high.z, low.z, high.z);
    let y = offset.y - vec4f(0.0, 0.0, 1.0, 1.0);
    let z = offset.z - vec4f(0.0, 1.0, 0.0, 1.0);
    let near = ln_diagonals(keys ^ vec4u(low.x), offset.x, y, z);
    let square = near + (ln_diagonals(keys ^ vec4u(high.x), offset.x - 1.0, y, z) - near) * t.x;
    let line = square.xy + (square.zw - square.xy) * t.y;
    return clamp((line.x + (line.y - line.x) * t.z) * 0.93, -1.0, 1.0);
}
