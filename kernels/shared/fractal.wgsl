// Sums of octaves of whichever noise fills the slot. With `perlin`, they equal the noise crate's `Fbm`
// and `RidgedMulti` at a lacunarity of 2. Octave i takes the stream `stream + i`.

//@ import noise/* perlin

// From about -1 to 1. Each octave is `persistence` times as strong as the one before.
fn fbm(start: Point, stream: u32, octaves: u32, persistence: f32) -> f32 {
    var p = start;
    var strength = 1.0;
    var sum = 0.0;
    var total = 0.0;
    for (var octave = 0u; octave < octaves; octave++) {
        sum += noise(p, stream + octave) * strength;
        total += strength;
        strength *= persistence;
        p = doubled(p);
    }
    return sum / max(total, 1.0);
}

// Musgrave's ridged multifractal, from -1 in the valleys to about 1 on the crests. An octave counts
// for as much as the one before was high, over `attenuation`, so valleys stay smooth.
fn ridged(start: Point, stream: u32, octaves: u32, persistence: f32, attenuation: f32) -> f32 {
    var p = start;
    var strength = 1.0;
    var weight = 1.0;
    var sum = 0.0;
    // The crate's estimate of the largest sum.
    var peak = 1.0;
    var divisor = 1.0;
    var total = 1.0;
    for (var octave = 0u; octave < octaves; octave++) {
        let ridge = 1.0 - abs(noise(p, stream + octave));
        let signal = ridge * ridge * weight;
        weight = saturate(signal / attenuation);
        sum += signal * strength;
        strength *= persistence;
        divisor *= attenuation;
        peak = saturate(peak / divisor) * strength;
        total += peak;
        p = doubled(p);
    }
    return sum * 2.0 / total - 1.0;
}
