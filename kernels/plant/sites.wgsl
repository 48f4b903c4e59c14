// Finds the places on a plant that particles come from.

//@ import shared/dispatch
//@ import shared/piece
//@ pass find over sites

struct Pick {
    command: u32,
    // The share of the way along it.
    along: f32,
}

@group(1) @binding(0) var<storage, read> picks: array<Pick>;
// The place in the world, and the lot of a leaf there, which is -1 if the plant has not grown so far.
@group(1) @binding(1) var<storage, read_write> sites: array<vec4f>;

@compute @workgroup_size(64)
fn find(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let pick = picks[invocation(id)];
    // A command of an earlier page wraps around.
    if pick.command - page.first < page.commands {
        let p = piece(pick.command - page.first);
        // Flames on the axis would be hidden in the wood, so places go round its bark by the golden angle.
        let angle = f32((invocation(id) * 0x9e3779b9u) >> 16u) / 65536.0 * 6.2831853;
        let radius = mix(p.start_radius, p.end_radius, pick.along) * f32(p.kind == SEGMENT);
        let place = mix(p.start, p.end, pick.along) + rotate(p.rotation, vec3f(cos(angle), 0.0, sin(angle))) * radius;
        sites[invocation(id)] = vec4f(place, select(f32(ln_lot(pick.command)), -1.0, p.kind == NOTHING));
    }
}
