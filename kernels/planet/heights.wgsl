// The elevation at given places: for the ground under the camera, height maps and checks.

//@ import shared/dispatch
//@ import terrain/* continents
//@ pass sample over samples

@group(0) @binding(2) var<storage, read> places: array<vec4i>;
@group(0) @binding(3) var<storage, read_write> elevations: array<f32>;

@compute @workgroup_size(64)
fn sample(@builtin(global_invocation_id) id: vec3u) {
    ln_load_seed();
    if invocation(id) < dispatch.count {
        elevations[invocation(id)] = terrain(places[invocation(id)].xyz);
    }
}
