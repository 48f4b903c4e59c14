// One quad for each particle, as its emitter's keys say.

//@ import quads/contract
//@ pass gather over slots

@compute @workgroup_size(64)
fn gather(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let p = particles[invocation(id)];
    if is_shown(p) {
        add_quad(quad_of(p));
    }
}
