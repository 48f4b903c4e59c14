// Adds up how much each cell of the canopy grid blocks, from pieces of a graph that are picked at random.

//@ import shared/dispatch
//@ import shared/foliage
//@ import shared/graph
//@ pass gather over samples

// As a share of the plant.
const TINY = 1e-5;

struct Plant {
    // Where it starts in its own frame, and its segments and leaves.
    root: vec3f,
    pieces: f32,
}

@group(1) @binding(1) var<uniform> plant: Plant;

@compute @workgroup_size(64)
fn gather(@builtin(global_invocation_id) id: vec3u) {
    let sample = invocation(id);
    if sample >= dispatch.count {
        return;
    }
    var part = ln_root_part();
    part.position = plant.root;
    var chance = hash(sample + 1u);
    while ln_edges_in(ln_nodes[part.ln_node].source.style) > 0u {
        let node = ln_nodes[part.ln_node].source;
        let drawn = random(chance);
        chance = hash(chance + 1u);
        var which = 0u;
        while which + 1u < ln_edges_in(node.style) && ln_edges[node.first_edge + which].source.share <= drawn {
            which++;
        }
        part = child_of(part, which);
    }
    let o = outline_of(part);
    var p = wood_of(part, o);
    if o.leaves > 0.0 {
        p = leaf_of(part, o, o.size);
    }
    if o.is_there && p.kind != NOTHING {
        // A piece can be too short for f32 to tell its ends apart.
        let whole = select(o.wood, o.leaf_length, o.leaves > 0.0);
        add_foliage(p, select(distance(p.start, p.end), whole, whole < TINY) * (plant.pieces / f32(dispatch.count)), sample);
    }
}
