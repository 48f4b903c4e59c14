// A world of mesas: smooth noise, cut into terraces.

//@ import terrain/contract

fn terrain(place: vec3i) -> f32 {
    let frequency = planet.mountain_frequency * 0.5;
    let land = fbm(point_at(place, frequency), 0u, octaves_from(frequency), 0.48) * 9.0;
    let terraces = floor(land) + smoothstep(0.7, 1.0, fract(land));
    return mix(land, terraces, 0.85) / 9.0 + 0.1;
}
