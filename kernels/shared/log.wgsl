// Printing from a kernel, to standard error and the viewer. Call these from the few invocations that you are curious
// about: a pass keeps 16 entries, and counts the rest.

struct ln_LogEntry {
    bits: vec4u,
    label: u32,
    kind: u32,
}

struct ln_Log {
    count: atomic<u32>,
    entries: array<ln_LogEntry, 16>,
}

@group(0) @binding(63) var<storage, read_write> ln_log: ln_Log;

fn ln_append_to_log(entry: ln_LogEntry) {
    let place = atomicAdd(&ln_log.count, 1u);
    if place < 16u {
        ln_log.entries[place] = entry;
    }
}

// Prints the pass's name, a label such as the invocation's number, and four floats.
fn log_f32(label: u32, values: vec4f) {
    ln_append_to_log(ln_LogEntry(bitcast<vec4u>(values), label, 0u));
}

// The same for unsigned integers.
fn log_u32(label: u32, values: vec4u) {
    ln_append_to_log(ln_LogEntry(values, label, 1u));
}

// The same for signed integers.
fn log_i32(label: u32, values: vec4i) {
    ln_append_to_log(ln_LogEntry(bitcast<vec4u>(values), label, 2u));
}
