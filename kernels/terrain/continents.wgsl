// Continents, with ridged mountain ranges, hills down to the metre, and craters.

//@ import shared/cratering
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
