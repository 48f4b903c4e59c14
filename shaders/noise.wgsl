// Value noise for surface detail.

// Four numbers from 0 up to 1, for the corners of a square of the lattice.
fn corners(cell: vec3i) -> vec4f {
    let base = bitcast<vec3u>(cell);
    let x = (base.x + vec4u(0u, 1u, 0u, 1u)) * 0x8da6b343u;
    let y = (base.y + vec4u(0u, 0u, 1u, 1u)) * 0xd8163841u;
    var bits = x ^ y ^ vec4u(base.z * 0xcb1ab31fu);
    bits = (bits ^ (bits >> vec4u(15u))) * 0x846ca68bu;
    return vec4f(vec4i(bits >> vec4u(8u))) / 16777216.0;
}

// Blends those smoothly, for a place from 0 to 1 within the square.
fn blend_corners(values: vec4f, within: vec2f) -> f32 {
    let t = within * within * (3.0 - 2.0 * within);
    let rows = mix(values.xz, values.yw, t.x);
    return mix(rows.x, rows.y, t.y);
}

// From 0 to 1, with features about one unit across.
fn noise2(p: vec2f) -> f32 {
    return blend_corners(corners(vec3i(vec2i(floor(p)), 0)), fract(p));
}

// The same in space.
fn noise3(p: vec3f) -> f32 {
    let cell = floor(p);
    let layers = mix(corners(vec3i(cell)), corners(vec3i(cell) + vec3i(0, 0, 1)), smoothstep(0.0, 1.0, p.z - cell.z));
    return blend_corners(layers, p.xy - cell.xy);
}

// The slope in xyz, and the value, from -0.5 to 0.5, in w.
fn sloped_noise3(cell: vec3i, within: vec3f) -> vec4f {
    let t = within * within * (3.0 - 2.0 * within);
    let near = corners(cell);
    let deeper = corners(cell + vec3i(0, 0, 1)) - near;
    let square = near + deeper * t.z;
    let rows = mix(square.xz, square.yw, t.x);
    let slope = vec3f(mix(square.y - square.x, square.w - square.z, t.y), rows.y - rows.x, blend_corners(deeper, within.xy));
    return vec4f(slope * 6.0 * within * (1.0 - within), mix(rows.x, rows.y, t.y) - 0.5);
}

// Turns and doubles an octave's coordinates, so that the lattices do not line up.
const NEXT_OCTAVE = mat2x2f(1.6, 1.2, -1.2, 1.6);
