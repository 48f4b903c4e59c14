// A kernel for Linden's slot `particles`, which emits, moves and recycles an emitter's particles for one step.
// It starts as a copy of `euler`. Change anything: the passes, the buffers, the algorithm.
//
//   linden pot --kernel particles=particles.wgsl        see it live; it reloads when you save
//   linden kernel check particles=particles.wgsl         is it right?
//   linden bench --against particles=particles.wgsl      is it faster?
//   linden kernel show particles/contract   what it is given, and what it must do
//
// Lines that start with two slashes and @ tell Linden how to run the file:
//
//   import NAME                    a built-in file, or a FILE.wgsl of yours beside this one
//   scratch NAME[COUNT]            memory for a storage buffer of yours; add `zeroed` to clear it
//   pass ENTRY over COUNT          run an entry point COUNT times in parallel; passes run in order
//   pass A, B over COUNT repeat N  run A and then B, N times
//
// A COUNT uses + - * /, log2, min, max and the sizes births, capacity, lanes, slots.
// Division and log2 round up.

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
