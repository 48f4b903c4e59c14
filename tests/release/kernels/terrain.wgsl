// A kernel for Linden's slot `terrain`, which gives a planet's elevation at a place.
// It starts as a copy of `continents`. Only the function `terrain` has to stay.
//
//   linden planet --kernel terrain=terrain.wgsl        see it live; it reloads when you save
//   linden kernel check terrain=terrain.wgsl         is it right?
//   linden bench --against terrain=terrain.wgsl      is it faster?
//   linden kernel show terrain/contract   what it is given, and what it must do

// Continents, with ridged mountain ranges, hills down to the metre, and craters.

//@ import terrain/contract

fn terrain(place: vec3i) -> f32 {
    let continents = fbm(point_at(place, planet.continent_frequency), 0u, 8u, 0.56) * 0.75 - 0.03;
    // Mountains rise from the sea's level, so a coast keeps its shape.
    let inland = smoothstep(0.0, 0.07, continents - planet.ocean);
    let belts = fbm(point_at(place, planet.continent_frequency * 2.6), 8u, 6u, 0.72);
    let selector = smoothstep(-0.08, 0.26, belts) * inland;

    let frequency = planet.mountain_frequency;
    let octaves = octaves_from(frequency);
    let ridges = ridged(point_at(place, frequency), 14u, min(octaves, 11u), 0.5, 0.62) * 0.5 + 0.5;
    let mountains = ridges * ridges * 0.62 * selector;
    let hills = fbm(point_at(place, frequency * 1.7), 25u, octaves, 0.52) * (0.035 + 0.04 * inland + 0.07 * selector);
    return continents * mix(1.0, 0.55, inland * smoothstep(0.0, 0.3, continents)) + mountains + hills + cratering(place);
}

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
