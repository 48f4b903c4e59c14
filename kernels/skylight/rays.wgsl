// Marches a few rays from each cell towards the sky.

//@ import skylight/contract
//@ pass trace over cells

override RAYS: u32 = 20u;  // for each cell
const STEPS = 12u;
const GOLDEN_ANGLE = 2.39996323;
// The mean of the rays' directions.
const OPEN_SKY = vec3f(0.0, 0.42, 0.0);

@compute @workgroup_size(64)
fn trace(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let cell = cell_of(invocation(id));
    if is_unused(cell) {
        write_sky(cell, OPEN_SKY, 1.0);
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
            blocked += density_at(vec3f(cell) + 0.5 + direction * (reach + stride / 2.0)) * stride;
            reach += stride;
        }
        arriving += vec4f(direction, 1.0) * exp(-blocked);
    }
    write_sky(cell, arriving.xyz / max(arriving.w, 1e-4), arriving.w / f32(RAYS));
}
