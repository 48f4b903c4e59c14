// Stripes that run down a slope, and fork and end as gullies do.
//
// Each corner of a lattice has a wave of its own phase, and all run the same way. Their blend is phasor noise (Tricard and
// others, 2019), which is a pure function of the place and that direction.

// Close to the sine of so many turns, and the same on every device.
fn ln_wave(turns: vec4f) -> vec4f {
    let centred = 0.5 - fract(turns);
    return centred * (8.0 - 16.0 * abs(centred));
}

// For four corners that share their x: the weighted sums of the cosines and of the sines.
fn ln_waves(keys: vec4u, turns: vec4f, weights: vec4f) -> vec2f {
    let bits = (keys ^ (keys >> vec4u(15u))) * 0x846ca68bu;
    let phases = turns + vec4f(vec4i(bits >> vec4u(8u))) / 16777216.0;
    return vec2f(dot(ln_wave(phases + 0.25), weights), dot(ln_wave(phases), weights));
}

// At `within` a cell of a lattice. `across` points along the contour, and its length is the stripes to a cell. The result
// has the height in x, from -1 in a gully to 1 on a rib; and in y which way that rises along `across`, from -1 to 1.
fn gullies(cell: vec3u, within: vec3f, across: vec3f) -> vec2f {
    const STRIDES = vec3u(0x8da6b343u, 0xd8163841u, 0xcb1ab31fu);
    let low = cell * STRIDES;
    let high = low + STRIDES;
    let keys = vec4u(low.yy, high.yy) ^ vec4u(low.z, high.z, low.z, high.z);
    let t = within * within * (3.0 - 2.0 * within);
    let weights = vec4f(1.0 - t.yy, t.yy) * vec4f(1.0 - t.z, t.z, 1.0 - t.z, t.z);
    let turns = dot(within, across) - vec4f(0.0, across.z, across.y, across.y + across.z);
    let wave = mix(ln_waves(keys ^ vec4u(low.x), turns, weights), ln_waves(keys ^ vec4u(high.x), turns - across.x, weights), t.x);
    // Dividing by the sum of the two makes a triangle wave of a cosine.
    return vec2f(wave.x / (abs(wave.x) + abs(wave.y) + 0.15), -wave.y / (abs(wave.y) + 0.12));
}
