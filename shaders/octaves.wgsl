// Fractal value noise for the ground and the clouds.

//@ import noise

// Four octaves about 0, each `ratio` times as fine as the last, and faded out as it gets smaller than `footprint`.
fn octaves(start: vec2f, footprint: f32, ratio: f32) -> vec4f {
    let second = NEXT_OCTAVE * start * (ratio / 2.0);
    let third = NEXT_OCTAVE * second * (ratio / 2.0);
    let fourth = NEXT_OCTAVE * third * (ratio / 2.0);
    let values = vec4f(noise2(start), noise2(second), noise2(third), noise2(fourth)) - 0.5;
    return values * saturate(1.5 - footprint * vec4f(1.0, ratio, ratio * ratio, ratio * ratio * ratio));
}
