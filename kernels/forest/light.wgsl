// Gives each batch that the camera sees the light of its tree, which spares its hundred vertices the look-ups.

//@ import shared/dispatch
//@ import shared/tree
//@ import tree_light
//@ pass light over invocations

// The start of the `IndirectArguments` of select/contract, without its atomics.
@group(0) @binding(10) var<storage, read> ln_indirect_arguments: array<array<u32, 5>, 6>;
@group(0) @binding(11) var<storage, read_write> ln_batches: array<ln_Batch>;

const LISTS = 6u;

// Each list has a sixth of the invocations.
@compute @workgroup_size(64)
fn light(@builtin(global_invocation_id) id: vec3u) {
    let each = dispatch.count / LISTS;
    let list = min(invocation(id) / each, LISTS - 1u);
    let count = select(0u, ln_indirect_arguments[list][1], invocation(id) < dispatch.count);
    for (var entry = invocation(id) % each; entry < count; entry += each) {
        let index = list * (arrayLength(&ln_batches) / LISTS) + entry;
        let position = ln_batches[index].position;
        ln_batches[index].light = pack_light(light_on_tree(position.xyz, heading(ln_batches[index].rotation), position.w));
    }
}
