// For each cell of the canopy grid, how much light from around it gets through the foliage.

//@ import shared/canopy
//@ import shared/dispatch
//@ pass trace over cells

@group(1) @binding(0) var<storage, read> foliage: array<u32>;
// xyz: the mean direction that the light comes from, mapped to 0..1. w: the share that arrives.
@group(1) @binding(1) var skylight: texture_storage_3d<rgba8unorm, write>;

// Where this plant's tile starts in the texture.
@group(1) @binding(2) var<uniform> corner: vec4u;

const RAYS = 20u;
const STEPS = 12u;
const GOLDEN_ANGLE = 2.39996323;

@compute @workgroup_size(64)
fn trace(@builtin(global_invocation_id) id: vec3u) {
    let index = invocation(id);
    if index >= dispatch.count {
        return;
    }
    let cell = vec3u(index, index / CANOPY_CELLS, index / (CANOPY_CELLS * CANOPY_CELLS)) % CANOPY_CELLS;
    // The shaders take the sky as open in the grid's corners.
    if distance(vec2f(cell.xz) + 0.5, vec2f(f32(CANOPY_CELLS) / 2.0)) > f32(CANOPY_CELLS) / 2.0 + 1.5 {
        textureStore(skylight, corner.xyz + cell, vec4f(0.5, 0.71, 0.5, 1.0));
        return;
    }
    var arriving = vec4f();
    for (var ray = 0u; ray < RAYS; ray++) {
        // A spiral over the sky, down to a little below the horizon.
        let height = 1.0 - 1.15 * (f32(ray) + 0.5) / f32(RAYS);
        let around = f32(ray) * GOLDEN_ANGLE;
        let across = sqrt(1.0 - height * height);
        let direction = vec3f(across * cos(around), height, across * sin(around));
        var blocked = 0.0;
        var reach = 0.6;
        for (var step = 0u; step < STEPS; step++) {
            let stride = 1.0 + f32(step) * 0.18;
            let at = vec3f(cell) + 0.5 + direction * (reach + stride / 2.0);
            if all(at >= vec3f()) && all(at < vec3f(f32(CANOPY_CELLS))) {
                blocked += f32(foliage[canopy_index(vec3u(at))]) * stride;
            }
            reach += stride;
        }
        arriving += vec4f(direction, 1.0) * exp(-blocked / CANOPY_UNITS);
    }
    let mean = arriving.xyz / max(arriving.w, 1e-4);
    textureStore(skylight, corner.xyz + cell, vec4f(mean * 0.5 + 0.5, arriving.w / f32(RAYS)));
}
