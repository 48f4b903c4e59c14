// What every pass is told about its own dispatch.

// One dispatch of one entry point.
struct Dispatch {
    // The COUNT of the `pass` line. Whole workgroups run, so later invocations must return.
    count: u32,
    // Invocations in a row. A dispatch of more than 65,535 workgroups is folded into several.
    row: u32,
    // Which repetition this is, from 0, and how many there are.
    round: u32,
    rounds: u32,
}

// This pass's.
@group(0) @binding(0) var<uniform> dispatch: Dispatch;

// The number of this invocation, from its @builtin(global_invocation_id).
fn invocation(id: vec3u) -> u32 {
    return id.x + id.y * dispatch.row;
}
