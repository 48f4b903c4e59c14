// Eight octaves of noise over a grid.

//@ import shared/dispatch
//@ import shared/fractal
//@ pass fill over samples

struct Grid {
    // The base 2 logarithms of its width and its height.
    shifts: vec2u,
    spacing: f32,
}

@group(0) @binding(1) var<uniform> grid: Grid;
@group(0) @binding(2) var<storage, read_write> values: array<f32>;

@compute @workgroup_size(256)
fn fill(@builtin(global_invocation_id) id: vec3u) {
    ln_load_seed();
    let index = invocation(id);
    let row = index >> grid.shifts.x;
    let layer = row >> grid.shifts.y;
    let at = vec3u(index - (row << grid.shifts.x), row - (layer << grid.shifts.y), layer);
    let value = fbm(point(vec3f(vec3i(at)) * grid.spacing), 0u, 8u, 0.5);
    if index < dispatch.count {
        values[index] = value;
    }
}
