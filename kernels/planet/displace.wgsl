// Samples the terrain for the vertices that an iteration has made.

//@ import shared/dispatch
//@ import shared/math
//@ import shared/pool
//@ import terrain/* continents

//@ pass base over base_slots
//@ pass sample over work

// What is left of a vertex's roughness one split later, unless the new sample shows more.
const INHERITED = 0.58;

fn elevation_at(place: vec3i) -> f32 {
    ln_load_seed();
    let elevation = terrain(place);
    if ln_is_finite(vec3f(elevation)) {
        return clamp(elevation, -1.0, 1.0);
    }
    atomicStore(&pool.ln_faulty, 1u);
    return 0.0;
}

@compute @workgroup_size(8)
fn base(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        let place = vertices[invocation(id)].place;
        vertices[invocation(id)] = Vertex(place, elevation_at(place), 0.0, planet.amplitude, pack_direction(direction_of(place)), 1.0);
    }
}

@compute @workgroup_size(64)
fn sample(@builtin(global_invocation_id) id: vec3u) {
    let count = select(0u, atomicLoad(&pool.changes), invocation(id) < dispatch.count);
    for (var entry = invocation(id); entry < count; entry += dispatch.count) {
        let change = changes[entry];
        if change.z == NONE {
            continue;
        }
        let first = triangles[change.z].corners;
        let second = triangles[change.w].corners;
        let left = vertices[second.y];
        let right = vertices[first.y];
        let place = vertices[first.x].place;
        let elevation = elevation_at(place);

        let edge = length(between(left.place, right.place)) * planet.radius / SPHERE;
        let bump = surface_height(elevation) - (surface_height(left.elevation) + surface_height(right.elevation)) / 2.0;
        let inherited = INHERITED * max(vertices[first.z].roughness, vertices[second.z].roughness);
        // Samples can miss what lies between them. And colour needs vertices too, most of all on a coast.
        let dry = vec3f(left.elevation, right.elevation, elevation) > vec3f(planet.ocean);
        let least = min(edge * select(select(0.0, 0.03, any(dry)), 0.008, all(dry)), edge * 30.0 * planet.amplitude / planet.radius);
        let roughness = max(max(abs(bump), inherited), least);
        let rise = bump + edge * edge / (8.0 * planet.radius);
        // The sign of the morph must survive, so it starts just above 0.
        vertices[first.x] = Vertex(place, elevation, rise, roughness, 0u, 1e-6);
        seen[first.x] = vec4f(from_camera(place, surface_height(elevation)), roughness);
        atomicAdd(&pool.ln_sampled, 1u);
    }
}
