// Makes a page's table of moves: the rotation and the length of each, from the word's own arguments.
// src/commands/arguments.rs says how those are packed.

//@ import shared/dispatch
//@ import shared/move
//@ import shared/turns
//@ pass evaluate over moves

@group(0) @binding(3) var<storage, read_write> moves: array<ln_Move>;

const MOVES_IN_A_BLOCK = 256u;
const LEAF_KIND = 2u;
const IN_STEPS = 64u;
// What stands in place of an axis in a word that holds a tropism, and the bit that says that a length follows.
const NO_AXIS = 3u;
const HAS_UNITS = 4u;

// How much of its turn a move makes.
const WHOLE = 0u;
const LAST_PIECE = 2u;

// The series, up to π / 2.
fn sine_and_cosine(angle: f32) -> vec2f {
    var sums = vec2f(1.0);
    for (var power = 12.0; power > 0.0; power -= 2.0) {
        sums = 1.0 - sums * angle * angle / (power * (power + vec2f(1.0, -1.0)));
    }
    return sums * vec2f(angle, 1.0);
}

// An equal part of the shortest rotation that takes the heading where `turn` does.
fn part_of_bend(turn: vec4f) -> vec4f {
    let cosine = length(turn.yw);
    // A turn straight back has no shortest way.
    let roll = select(NO_ROTATION, vec4f(0.0, -turn.y, 0.0, turn.w) / max(cosine, 1e-9), cosine > 1e-7);
    let axis = select(vec3f(0.0, 0.0, -1.0), multiply(turn, roll).xyz, cosine > 1e-7);
    let sine = length(axis);
    // WGSL's atan2 is rough, and one step of Newton's method mends that.
    let rough = atan2(max(sine, 1e-20), max(cosine, 1e-20));
    let half_angle = rough + dot(vec2f(-cosine, sine), sine_and_cosine(rough));
    let part = sine_and_cosine(half_angle / f32(values.pieces));
    return vec4f(axis * part.x / max(sine, 1e-20), part.y);
}

// The last piece makes whatever the others have left, so that together they make the whole turn exactly.
fn share_of(turn: WideRotation, share: u32) -> WideRotation {
    let part = wide_normalize(widened_rotation(part_of_bend(narrowed_rotation(turn))));
    // With a bound that is a uniform alone, Mesa 22 would specialise the shader again for every dispatch.
    let others = (values.pieces - 1u) * u32(share == LAST_PIECE);
    var rest = turn;
    for (var piece = 0u; piece < others; piece++) {
        rest = wide_multiply(wide_inverse(part), rest);
    }
    if share != LAST_PIECE {
        return part;
    }
    return rest;
}

@compute @workgroup_size(64)
fn evaluate(@builtin(global_invocation_id) id: vec3u) {
    let index = invocation(id);
    if index >= dispatch.count {
        return;
    }
    let head = words[2u * index + 1u];
    let block_start = words[2u * dispatch.count + 2u + index / MOVES_IN_A_BLOCK];
    var first = block_start + (((head >> 16u) - block_start) & 0xffffu);
    let end = first + (((words[2u * index + 3u] >> 16u) - first) & 0xffffu);

    let is_leaf = (head & 3u) == LEAF_KIND;
    let step = select(values.step, values.leaf_length, is_leaf);
    var length = bitcast<f32>(words[2u * index]) * select(1.0, step, (head & IN_STEPS) != 0u);
    var style = head & 0xff33u;
    if first < end && (words[first] & AXIS_MASK) == NO_AXIS {
        style |= words[first] & 0xffff0000u;
        if (words[first] & HAS_UNITS) != 0u {
            first++;
            length += bitcast<f32>(words[first]);
        }
        first++;
    }

    var turn = turned(NO_WIDE_ROTATION, first, end);
    let share = (head >> 2u) & 3u;
    if share != WHOLE {
        turn = share_of(turn, share);
    }
    let rotation = narrowed_rotation(turn);
    let kept = widened_rotation(rotation);
    let lost = narrowed_rotation(WideRotation(turn.x - kept.x, turn.y - kept.y, turn.z - kept.z, turn.w - kept.w)) * ln_REMAINDER_SCALE;
    let remainder = vec2u(pack2x16snorm(lost.xy), pack2x16snorm(lost.zw));
    moves[index] = ln_Move(rotation, remainder, length * select(1.0, values.leaf_scale, is_leaf), style);
}
