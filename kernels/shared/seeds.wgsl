// The parts that the slot `expand` starts from.

//@ import shared/counted
//@ import shared/graph

struct ln_Seeds {
    count: u32,
    parts: array<Part>,
}

@group(0) @binding(4) var<storage, read_write> ln_seeds: ln_Seeds;
// The dispatches over the sizes `seeds` and `queued`.
@group(0) @binding(5) var<storage, read_write> ln_dispatches: array<ln_Counted, 2>;
