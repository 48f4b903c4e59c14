// The slot `expand`: draw a plant that is a graph. Start from the seeds, which together are the whole plant. For each
// part that can be seen, either go on to its children, or pass its `wood_of` and its `leaf_of` to `draw` or `draw_speck`.
// Then call `write_arguments` for every list. It runs for the camera and for each shadow cascade.
//
// Size `seeds`: those that `seed` gives. Only the GPU knows how many, so a pass over it alone is dispatched indirectly.
// Size `levels`: the most steps from a seed to a segment or a leaf.
// Size `parts`: how many parts it is worth holding at once for this view. There are never more seeds than that.
// Size `queued`: what was last passed to `set_queued`. It is dispatched like `seeds`.
// Size `lists`: the indirect draws, which is `LISTS`.

//@ import shared/dispatch
//@ import shared/listing
//@ import shared/seeds

// The size `parts`.
fn most_parts() -> u32 {
    return ln_graph.parts;
}

// The size `seeds`.
fn seed_count() -> u32 {
    return ln_seeds.count;
}

// One of the parts to start from.
fn seed(index: u32) -> Part {
    return ln_seeds.parts[index];
}

// Sets the size `queued` for later dispatches. Call it from one invocation, of an entry point that is not itself over
// `seeds` or `queued`.
fn set_queued(count: u32) {
    ln_dispatches[1] = ln_counted(count);
}

// Adds a piece to a list, or returns false if that is full. A ball is drawn at the piece's start.
fn draw(list: u32, p: Piece) -> bool {
    return ln_draw(list, p, heading(p.rotation), p.index, 0.0);
}
