// Fills the volume of noise that clouds are made of. It repeats at its sides.

//@ import shared/dispatch
//@ import shared/hash
//@ pass fill over cells

@group(0) @binding(1) var billows: texture_storage_3d<rgba8unorm, write>;

// In x, Worley's noise turned over, so that its points are the tops of domes. In y, a smooth mean of a value at each point.
fn octave(at: vec3f, period: u32) -> vec2f {
    let p = at * f32(period);
    var nearest = 1.0;
    var weighted = vec2f();
    for (var neighbour = 0u; neighbour < 27u; neighbour++) {
        let cell = vec3i(p) + vec3i(vec3u(neighbour, neighbour / 3u, neighbour / 9u) % 3u) - 1;
        let chances = unpack4x8unorm(ln_hash_cell(bitcast<vec3u>(cell) & vec3u(period - 1u), period));
        let offset = vec3f(cell) + chances.xyz - p;
        let square = dot(offset, offset);
        let weight = max(1.3 - square, 0.0);
        nearest = min(nearest, square);
        weighted += vec2f(chances.w, 1.0) * weight * weight * weight;
    }
    return vec2f(1.0 - sqrt(nearest), (weighted.x + 0.01) / (weighted.y + 0.02));
}

@compute @workgroup_size(64)
fn fill(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        let side = textureDimensions(billows).x;
        let cell = vec3u(invocation(id), invocation(id) / side, invocation(id) / (side * side)) % side;
        var sum = vec2f();
        for (var level = 0u; level < 3u; level++) {
            sum += (octave((vec3f(cell) + 0.5) / f32(side), 4u << level) - vec2f(0.48, 0.5)) * vec2f(1.0, 0.85) * exp2(-f32(level));
        }
        textureStore(billows, cell, vec4f(sum + 0.5, 0.0, 1.0));
    }
}
