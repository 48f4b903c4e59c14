// A kernel for Linden's slot `noise`, which gives the smooth noise that terrain is made of.
// It starts as a copy of `perlin`. Only the function `noise` has to stay.
//
//   linden planet --kernel noise=noise.wgsl        see it live; it reloads when you save
//   linden kernel check noise=noise.wgsl         is it right?
//   linden bench --against noise=noise.wgsl      is it faster?
//   linden kernel show noise/contract   what it is given, and what it must do

// Perlin's gradient noise, equal to the noise crate's `Perlin` with the seed plus the stream.

//@ import noise/contract

// For four corners: the offset along one of the twelve edges of a cube, as each hash picks it.
fn ln_slopes(hashes: vec4u, x: f32, y: vec4f, z: vec4f) -> vec4f {
    // The last four hashes repeat edges 0, 1, 9 and 11.
    let low = hashes & vec4u(15u);
    let edge = select(low, (vec4u(0xb910u) >> ((low & vec4u(3u)) << vec4u(2u))) & vec4u(15u), low >= vec4u(12u));
    let first = select(y, vec4f(x), edge < vec4u(8u));
    let second = select(z, y, edge < vec4u(4u));
    let signed_first = bitcast<vec4f>(bitcast<vec4u>(first) ^ (edge << vec4u(31u)));
    return signed_first + bitcast<vec4f>(bitcast<vec4u>(second) ^ ((edge & vec4u(2u)) << vec4u(30u)));
}

// One face of the cell: `h` is the permuted x, and `x` the offset from that face.
fn ln_face(p: Point, stream: u32, h: u32, x: f32) -> vec4f {
    let rows = permute(stream, h, p.cell.y);
    let hashes = vec4u(permute(stream, rows.x, p.cell.z), permute(stream, rows.y, p.cell.z));
    let offset = within(p);
    return ln_slopes(hashes, x, offset.y - vec4f(0.0, 0.0, 1.0, 1.0), offset.z - vec4f(0.0, 1.0, 0.0, 1.0));
}

fn noise(p: Point, stream: u32) -> f32 {
    let offset = within(p);
    let t = fade(offset);
    let faces = permute(stream, 0u, p.cell.x);
    let square = mix(ln_face(p, stream, faces.x, offset.x), ln_face(p, stream, faces.y, offset.x - 1.0), t.x);
    let line = mix(square.xy, square.zw, t.y);
    return clamp(mix(line.x, line.y, t.z) * 1.1547005, -1.0, 1.0);
}
