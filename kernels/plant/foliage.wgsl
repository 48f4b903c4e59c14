// Adds up how much each cell of the canopy grid blocks, from a sample of a page's pieces.

//@ import shared/dispatch
//@ import shared/foliage
//@ import shared/piece
//@ pass gather over min(commands, 65536)

@compute @workgroup_size(64)
fn gather(@builtin(global_invocation_id) id: vec3u) {
    let sample = invocation(id);
    if sample >= dispatch.count {
        return;
    }
    // A regular stride would fall into step with the word's own repetition.
    let share = f32(page.commands) / f32(dispatch.count);
    let p = piece(min(u32((f32(sample) + random(sample) * 0.99) * share), page.commands - 1u));
    if p.kind == NOTHING {
        return;
    }
    add_foliage(p, distance(p.start, p.end) * share, sample);
}
