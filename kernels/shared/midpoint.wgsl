// How a planet's mesh gets its places.

//@ import shared/planet

// The place half way along the arc between two: the middle of the chord, raised by the sagitta.
fn midpoint(a: vec3i, b: vec3i) -> vec3i {
    let middle = (a >> vec3u(1u)) + (b >> vec3u(1u)) + ((a | b) & vec3i(1));
    let half = length(between(a, b)) / (2.0 * SPHERE);
    let sagitta = SPHERE * half * half / (1.0 + sqrt(1.0 - half * half));
    return middle + vec3i(round(direction_of(middle) * sagitta));
}
