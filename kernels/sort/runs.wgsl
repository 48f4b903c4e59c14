// A radix sort for few threads, each of which takes a long run of keys.
//
// Each invocation counts a run of keys, and later moves the same run in order, so every round is stable
// with no atomics. The rounds move the pairs between the halves of `pairs`, and end in the first.

//@ import sort/contract
//@ scratch places[257 * max(256, min(lanes, 4096))]
//@ pass count, scan, scatter over max(256, min(lanes, 4096)) repeat 4

const DIGITS = 256u;
const LEAST_RUN = 512u;
// As many as have room in the 16 KB of workgroup memory that every adapter has.
const RUNS_A_GROUP = 16u;

// Where each digit starts; then for each run, how many of each digit it has, which `scan` turns into
// how many the runs before it have.
@group(1) @binding(0) var<storage, read_write> places: array<u32>;

// For each run of a workgroup and each digit: how many it has, or where its next pair goes. It is quicker than storage.
var<workgroup> tallies: array<u32, RUNS_A_GROUP * DIGITS>;
var<workgroup> totals: array<u32, DIGITS>;

fn runs() -> u32 {
    return min((key_count() + LEAST_RUN - 1u) / LEAST_RUN, dispatch.count);
}

// Where a run starts and ends in the half that this round reads.
fn span_of(run: u32) -> vec2u {
    let each = (key_count() + runs() - 1u) / runs();
    return min(vec2u(run, run + 1u) * each, vec2u(key_count())) + dispatch.round % 2u * second_half();
}

fn digit_of(key: u32) -> u32 {
    return (key >> (8u * dispatch.round)) & 255u;
}

@compute @workgroup_size(RUNS_A_GROUP)
fn count(@builtin(global_invocation_id) id: vec3u) {
    let run = invocation(id);
    if run >= runs() {
        return;
    }
    let own = run % RUNS_A_GROUP * DIGITS;
    let span = span_of(run);
    for (var at = span.x; at < span.y; at++) {
        tallies[own + digit_of(pairs[at].x)] += 1u;
    }
    for (var digit = 0u; digit < DIGITS; digit++) {
        places[(run + 1u) * DIGITS + digit] = tallies[own + digit];
    }
}

@compute @workgroup_size(DIGITS)
fn scan(@builtin(local_invocation_index) digit: u32, @builtin(workgroup_id) group: vec3u) {
    if group.x > 0u {
        return;
    }
    var total = 0u;
    let end = (runs() + 1u) * DIGITS;
    for (var at = DIGITS + digit; at < end; at += DIGITS) {
        let own = places[at];
        places[at] = total;
        total += own;
    }
    totals[digit] = total;
    workgroupBarrier();
    var start = 0u;
    for (var lower = 0u; digit == 0u && lower < DIGITS; lower++) {
        places[lower] = start;
        start += totals[lower];
    }
}

@compute @workgroup_size(RUNS_A_GROUP)
fn scatter(@builtin(global_invocation_id) id: vec3u) {
    let run = invocation(id);
    if run >= runs() {
        return;
    }
    let destination = (dispatch.round + 1u) % 2u * second_half();
    let own = run % RUNS_A_GROUP * DIGITS;
    for (var digit = 0u; digit < DIGITS; digit++) {
        tallies[own + digit] = destination + places[digit] + places[(run + 1u) * DIGITS + digit];
    }
    let span = span_of(run);
    for (var at = span.x; at < span.y; at++) {
        let pair = pairs[at];
        let place = tallies[own + digit_of(pair.x)];
        tallies[own + digit_of(pair.x)] = place + 1u;
        pairs[place] = pair;
    }
}
