// Value noise for surface detail.

// Four numbers from 0 up to 1, for the corners of a square of the lattice.
fn corners(cell: vec2f, layer: f32) -> vec4f {
    let base = bitcast<vec3u>(vec3i(vec3f(cell, layer)));
    let x = (base.x + vec4u(0u, 1u, 0u, 1u)) * 0x8da6b343u;
    let y = (base.y + vec4u(0u, 0u, 1u, 1u)) * 0xd8163841u;
    var bits = x ^ y ^ vec4u(base.z * 0xcb1ab31fu);
    bits = (bits ^ (bits >> vec4u(15u))) * 0x846ca68bu;
    return vec4f(vec4i(bits >> vec4u(8u))) / 16777216.0;
}

fn blend_corners(values: vec4f, within: vec2f) -> f32 {
    let t = within * within * (3.0 - 2.0 * within);
    let rows = mix(values.xz, values.yw, t.x);
    return mix(rows.x, rows.y, t.y);
}

// From 0 to 1, with features about one unit across.
fn noise2(p: vec2f) -> f32 {
    return blend_corners(corners(floor(p), 0.0), fract(p));
}

fn noise3(p: vec3f) -> f32 {
    let cell = floor(p);
    let layers = mix(corners(cell.xy, cell.z), corners(cell.xy, cell.z + 1.0), smoothstep(0.0, 1.0, p.z - cell.z));
    return blend_corners(layers, p.xy - cell.xy);
}

// Turns and doubles an octave's coordinates, so that the lattices do not line up.
const NEXT_OCTAVE = mat2x2f(1.6, 1.2, -1.2, 1.6);
