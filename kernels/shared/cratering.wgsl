// A planet's craters, for a variant of `terrain` to add.

//@ import terrain/contract

// Craters of every size from a third of the radius down, each half of the one before.
fn cratering(place: vec3i) -> f32 {
    var frequency = 2.5;
    var p = point_at(place, frequency);
    var sum = 0.0;
    let sizes = select(0u, octaves_from(frequency * 8.0), planet.craters > 0.0);
    for (var size = 0u; size < sizes; size++) {
        // A small crater keeps its proportions, and a large one must stay within the amplitude.
        let cell = planet.radius / (frequency * max(planet.amplitude, 1e-6));
        sum += craters(p, size, planet.craters) * 4.5 * cell / (cell + 4.5);
        frequency *= 2.0;
        p = doubled(p);
    }
    return sum;
}
