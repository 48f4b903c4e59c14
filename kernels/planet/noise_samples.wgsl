// Plain, fractal and ridged noise at given points, for checks.

//@ import shared/dispatch
//@ import shared/fractal
//@ pass sample over samples

@group(0) @binding(1) var<storage, read> points: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> values: array<vec4f>;

@compute @workgroup_size(64)
fn sample(@builtin(global_invocation_id) id: vec3u) {
    ln_load_seed();
    if invocation(id) < dispatch.count {
        let p = point(points[invocation(id)].xyz);
        values[invocation(id)] = vec4f(noise(p, 0u), noise(p, 1u), fbm(p, 0u, 8u, 0.5), ridged(p, 0u, 6u, 1.0, 2.0));
    }
}
