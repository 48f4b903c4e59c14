// Particles that whirl round the Y axis.

//@ import particles/contract
//@ deviates
//@ param swirl = 3 in -10..10  // the turn, in radians a second
//@ pass begin over 1
//@ pass emit over births
//@ pass advance over slots

@compute @workgroup_size(1)
fn begin() {
    begin_step();
}

@compute @workgroup_size(64)
fn emit(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < births() {
        give_birth(invocation(id));
    }
}

@compute @workgroup_size(64)
fn advance(@builtin(global_invocation_id) id: vec3u) {
    let slot = invocation(id);
    if slot >= dispatch.count || !is_alive(particles[slot]) {
        return;
    }
    var p = particles[slot];
    if is_free(p) {
        p.velocity += acceleration(p) * STEP;
        p.position += (p.velocity + cross(vec3f(0.0, params.swirl, 0.0), p.position)) * STEP;
        p = collide(p);
    }
    keep(slot, p);
}
