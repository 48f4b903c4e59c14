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
        sites[invocation(id)] = vec4f(mix(p.start, p.end, pick.along), select(f32(ln_lot(pick.command)), -1.0, p.kind == NOTHING));
    }
}
