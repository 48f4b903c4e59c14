// Samples the terrain for the vertices that an iteration has made, and renews the normals around
// every change.

//@ import shared/dispatch
//@ import shared/math
//@ import shared/pool
//@ import terrain/* continents

//@ scratch renewed[slots / 32] zeroed
//@ pass base over base_slots
//@ pass sample, normals over work
//@ pass done over 1

// What is left of a vertex's roughness one split later, unless the new sample shows more.
const INHERITED = 0.58;

// A bit for each vertex whose normal some invocation has taken on.
@group(1) @binding(0) var<storage, read_write> renewed: array<atomic<u32>>;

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

// The mean of the faces around a vertex. The sum is in integers, so it does not matter where it starts.
fn normal_at(vertex: u32, start: u32) -> u32 {
    var sum = vec3i();
    var at = start;
    for (var steps = 0u; steps < 8u; steps++) {
        let t = triangles[at];
        let apex = seen[t.corners.x].xyz;
        let face = cross(seen[t.corners.y].xyz - apex, seen[t.corners.z].xyz - apex);
        let largest = max(max(abs(face.x), abs(face.y)), max(abs(face.z), 1e-30));
        sum += vec3i(ln_normalize_or(face / largest, vec3f()) * 1e6);
        at = dot(vec3u(t.corners == vec3u(vertex)), t.links.yzx);
        if at == start {
            break;
        }
    }
    return pack_direction(select(vec3f(sum), vec3f(vertices[vertex].place), all(sum == vec3i())));
}

@compute @workgroup_size(64)
fn normals(@builtin(global_invocation_id) id: vec3u) {
    let count = select(0u, atomicLoad(&pool.changes), invocation(id) < dispatch.count);
    for (var entry = invocation(id); entry < count; entry += dispatch.count) {
        let change = changes[entry];
        // Between them, the two triangles that were there touch every vertex of the diamond.
        for (var corner = 0u; corner < 6u; corner++) {
            let triangle = select(change.x, change.y, corner >= 3u);
            let vertex = triangles[triangle].corners[corner % 3u];
            let bit = 1u << (vertex % 32u);
            if (atomicOr(&renewed[vertex / 32u], bit) & bit) == 0u {
                vertices[vertex].ln_normal = normal_at(vertex, triangle);
            }
        }
    }
}

@compute @workgroup_size(1)
fn done() {
    atomicStore(&pool.changes, 0u);
}
