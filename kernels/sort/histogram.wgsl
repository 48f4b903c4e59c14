// A radix sort for thousands of threads: a workgroup takes a tile of keys, with its histogram in workgroup memory.
//
// Each of four rounds sorts by one byte, stably, from one half of `pairs` into the other. `count` makes each tile's
// histogram. Two scans turn those into the place where each tile's keys of each digit go: over the tiles of a chunk, and
// then over the chunks and the digits. In those an invocation is a digit, so neighbours read neighbouring counts.

//@ import sort/contract
//@ scratch tile_counts[capacity / (256 * ROWS) * 256]
//@ scratch chunk_counts[(capacity / (256 * ROWS * 64) + 1) * 256]
//@ pass count, scan_tiles, scan_chunks, scatter over capacity / (256 * ROWS) * 256 repeat 4

override ROWS: u32 = 4u;  // the keys for each invocation

// A workgroup has as many invocations as there are digits.
const DIGITS = 256u;
const TILES_A_CHUNK = 64u;
// The words that it takes to have a bit for each invocation.
const WORDS = DIGITS / 32u;

@group(1) @binding(0) var<storage, read_write> tile_counts: array<u32>;
// Where each digit starts, and then a row for each chunk.
@group(1) @binding(1) var<storage, read_write> chunk_counts: array<u32>;

var<workgroup> histogram: array<atomic<u32>, DIGITS>;
var<workgroup> starts: array<u32, DIGITS>;
// For each digit, which invocations hold a key that has it.
var<workgroup> holders: array<atomic<u32>, DIGITS * WORDS>;

fn group_number(group: vec3u) -> u32 {
    return group.x + group.y * (dispatch.row / DIGITS);
}

fn tiles() -> u32 {
    return (key_count() + DIGITS * ROWS - 1u) / (DIGITS * ROWS);
}

fn read_pair(index: u32) -> vec2u {
    return pairs[dispatch.round % 2u * second_half() + min(index, key_count() - 1u)];
}

fn digit_of(key: u32) -> u32 {
    return (key >> (8u * dispatch.round)) & (DIGITS - 1u);
}

@compute @workgroup_size(DIGITS)
fn count(@builtin(local_invocation_index) lane: u32, @builtin(workgroup_id) group: vec3u) {
    let tile = group_number(group);
    if tile >= tiles() {
        return;
    }
    for (var row = 0u; row < ROWS; row++) {
        let index = (tile * ROWS + row) * DIGITS + lane;
        if index < key_count() {
            atomicAdd(&histogram[digit_of(read_pair(index).x)], 1u);
        }
    }
    workgroupBarrier();
    tile_counts[tile * DIGITS + lane] = atomicLoad(&histogram[lane]);
}

@compute @workgroup_size(DIGITS)
fn scan_tiles(@builtin(local_invocation_index) digit: u32, @builtin(workgroup_id) group: vec3u) {
    let chunk = group_number(group);
    if chunk * TILES_A_CHUNK >= tiles() {
        return;
    }
    var total = 0u;
    for (var tile = chunk * TILES_A_CHUNK; tile < min((chunk + 1u) * TILES_A_CHUNK, tiles()); tile++) {
        let own = tile_counts[tile * DIGITS + digit];
        tile_counts[tile * DIGITS + digit] = total;
        total += own;
    }
    chunk_counts[(chunk + 1u) * DIGITS + digit] = total;
}

// The largest emitter has 62 chunks.
@compute @workgroup_size(DIGITS)
fn scan_chunks(@builtin(local_invocation_index) digit: u32, @builtin(workgroup_id) group: vec3u) {
    if group_number(group) > 0u {
        return;
    }
    var total = 0u;
    for (var chunk = 0u; chunk * TILES_A_CHUNK < tiles(); chunk++) {
        let own = chunk_counts[(chunk + 1u) * DIGITS + digit];
        chunk_counts[(chunk + 1u) * DIGITS + digit] = total;
        total += own;
    }
    // Hillis and Steele's scan.
    var sum = total;
    for (var stride = 1u; stride < DIGITS; stride *= 2u) {
        starts[digit] = sum;
        workgroupBarrier();
        sum += select(0u, starts[(digit - stride) % DIGITS], digit >= stride);
        workgroupBarrier();
    }
    chunk_counts[digit] = sum - total;
}

// How many invocations before this one hold a key of the same digit.
fn rank_of(digit: u32, lane: u32) -> u32 {
    var rank = countOneBits(atomicLoad(&holders[lane / 32u * DIGITS + digit]) & ((1u << (lane % 32u)) - 1u));
    for (var word = 0u; word < lane / 32u; word++) {
        rank += countOneBits(atomicLoad(&holders[word * DIGITS + digit]));
    }
    return rank;
}

@compute @workgroup_size(DIGITS)
fn scatter(@builtin(local_invocation_index) lane: u32, @builtin(workgroup_id) group: vec3u) {
    let tile = group_number(group);
    if tile >= tiles() {
        return;
    }
    let destination = (dispatch.round + 1u) % 2u * second_half();
    starts[lane] = destination + chunk_counts[lane] + chunk_counts[(tile / TILES_A_CHUNK + 1u) * DIGITS + lane] + tile_counts[tile * DIGITS + lane];
    for (var row = 0u; row < ROWS; row++) {
        let index = (tile * ROWS + row) * DIGITS + lane;
        let pair = read_pair(index);
        let digit = digit_of(pair.x);
        atomicOr(&holders[lane / 32u * DIGITS + digit], u32(index < key_count()) << (lane % 32u));
        workgroupBarrier();
        if index < key_count() {
            pairs[starts[digit] + rank_of(digit, lane)] = pair;
        }
        workgroupBarrier();
        for (var word = 0u; word < WORDS; word++) {
            starts[lane] += countOneBits(atomicExchange(&holders[word * DIGITS + lane], 0u));
        }
        workgroupBarrier();
    }
}
