// For each node of a window, the elevation up to which mountains shade it. It is marched towards the light over the heights.

//@ import shared/dispatch
//@ import shared/face_window
//@ import shared/planet
//@ pass unwrap, march over nodes

// src/planet/shadows.rs describes the fields.
struct Relief {
    window: FaceWindow,
    @size(16) towards_light: vec3f,
}

@group(0) @binding(7) var<uniform> relief: Relief;
@group(0) @binding(2) var<storage, read> nodes: array<Node>;
@group(0) @binding(3) var heights_output: texture_storage_2d<rgba16float, write>;
@group(0) @binding(4) var heights: texture_2d<f32>;
@group(0) @binding(5) var linear_sampler: sampler;
@group(0) @binding(6) var shadows_output: texture_storage_2d<rgba16float, write>;

const STEPS = 40u;
// In cells. What is nearer than this is left to the shadow maps and the slope's own shading.
const FIRST_STEP = 1.6;
// The penumbra's depth for each metre to the caster, and for each metre of a cell, whose heights are only roughly known.
const SUN_SPREAD = 0.006;
const UNCERTAINTY = 0.09;

fn texel_of(id: vec3u) -> vec2u {
    return vec2u(invocation(id) % relief.window.side, invocation(id) / relief.window.side);
}

@compute @workgroup_size(64)
fn unwrap(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        let elevation = nodes[node_index(relief.window, relief.window.low + vec2i(texel_of(id)))].elevation;
        textureStore(heights_output, texel_of(id), vec4f(max(elevation, planet.ocean), 0.0, 0.0, 1.0));
    }
}

@compute @workgroup_size(64)
fn march(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let window = relief.window;
    let side = f32(window.side);
    // The face's own axes come first, and a cell is this share of the radius.
    let cell = f32(window.cell) / SPHERE;
    let across = vec2f(window.low + vec2i(texel_of(id))) * cell;
    let up = vec3f(across, window.sign * sqrt(max(1.0 - dot(across, across), 0.01)));
    let rising = dot(up, relief.towards_light);
    let level = relief.towards_light - up * rising;
    let run = max(length(level), 1e-3);
    let start = (vec2f(texel_of(id)) + 0.5) / side;

    var highest = vec2f(-2.0, 0.0);
    for (var step = 0u; step < STEPS; step++) {
        let share = f32(step) / f32(STEPS);
        let cells = FIRST_STEP + f32(step) * 0.8 + share * share * share * side * 0.5;
        let at = start + level.xy / run * cells / side;
        let metres = cells * cell * planet.radius;
        // The ray climbs, and the ground curves away under it.
        let fall = metres * (rising / run + metres / (2.0 * planet.radius));
        let shaded = textureSampleLevel(heights, linear_sampler, at, 0.0).x - fall / max(planet.amplitude, 1e-3);
        highest = select(highest, vec2f(shaded, metres), shaded > highest.x && all(abs(at - 0.5) < vec2f(0.5)));
    }
    let penumbra = (highest.y * SUN_SPREAD + cell * planet.radius * UNCERTAINTY) / max(planet.amplitude, 1e-3);
    // Shadows sink into the ground towards the window's edge.
    let outside = smoothstep(0.36, 0.47, max(abs(start.x - 0.5), abs(start.y - 0.5)));
    textureStore(shadows_output, texel_of(id), vec4f(highest.x - 0.6 * penumbra - outside * outside * 3.0, penumbra, 0.0, 1.0));
}
