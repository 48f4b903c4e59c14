// Semi-implicit Euler: the velocity takes the forces, and then the position takes the new velocity.

//@ import particles/contract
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

@compute @workgroup_size(256)
fn advance(@builtin(global_invocation_id) id: vec3u) {
    let slot = invocation(id);
    if slot >= dispatch.count {
        return;
    }
    var p = particles[slot];
    if !is_alive(p) {
        return;
    }
    if is_free(p) {
        p.velocity += acceleration(p) * STEP;
        p.position += p.velocity * STEP;
        p = collide(p);
    }
    keep(slot, p);
}
