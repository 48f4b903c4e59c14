// The turtle as a walk: one invocation a branch, one wave a branching depth.
//
// Each invocation knows its absolute frame at every step, so it can do what no prefix product can:
// bend towards a tropism or the sun, sway, keep out of the floor, and level itself for `$`. A long
// branch is cut into runs that follow one another in later waves,
// so an unbranched curve gains nothing from the GPU here.

//@ import turtle/contract
//@ import shared/forces
//@ handles tropism
//@ handles forces
//@ pass walk over runs repeat waves

@compute @workgroup_size(64)
fn walk(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let run = run_of(dispatch.round, invocation(id));
    let base = frames[command(scheduled(run.first)).parent];
    var rotation = precise_sum(base.rotation, vec4f());
    // Steps are summed apart from the base's position, which may be large enough to round them.
    var offset = vec3f();
    for (var place = run.first; place < run.end; place++) {
        let index = scheduled(place);
        let c = command(index);
        let tropism = tropism_of(c);
        if tropism.w != 0.0 {
            rotation = precise_sum(bend(rounded(rotation), tropism), vec4f());
        }
        rotation = precise_multiply(rotation, precise_turn_of(c));
        if levels(c) {
            rotation = precise_sum(level(rounded(rotation)), vec4f());
        }
        if has_forces() {
            rotation = precise_sum(yielding(c, index, Frame(normalize(rounded(rotation)), base.position + offset)), vec4f());
        }
        let unit = normalize(rounded(rotation));
        offset += heading(unit) * length_of(c);
        frames[index] = Frame(unit, base.position + offset);
    }
}
