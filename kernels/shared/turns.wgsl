// From a string of turns to its rotation. src/commands/turns.rs says how a string is packed.

//@ import shared/wide

// The values that a plant's commands leave open.
struct TurtleValues {
    // The grammar's three angles, as shares of a full turn.
    angles: array<Wide, 3>,
    step: f32,
    // The length of a leaf that names none, and a factor on every leaf.
    leaf_length: f32,
    leaf_scale: f32,
    // The pieces that a segment is cut into.
    pieces: u32,
}

@group(0) @binding(1) var<uniform> values: TurtleValues;
@group(0) @binding(2) var<storage, read> words: array<u32>;

const AXIS_MASK = 3u;
const IS_FINE = 4u;
const IS_SHARED = 8u;

// The two limbs in the high 28 bits of a word.
fn limbs_of(word: u32) -> vec2i {
    return vec2i(bitcast<i32>(word) >> 18u, i32(word >> 4u) & (LIMB - 1));
}

// An angle less its whole turns.
fn wrapped(limbs: vec4i) -> Wide {
    let angle = carried(carried(limbs));
    return Wide(angle.x - overflow_of(angle).x * LIMB, angle.yzw);
}

// A count is taken in two parts, so that no limb overflows.
fn multiple_of(angle: Wide, count: i32) -> Wide {
    return wrapped(angle * (count & (LIMB - 1)) + wrapped(Wide(angle.yzw, 0) * (count >> LIMB_BITS)));
}

// The product of the turns in the words from `first` up to `end`, after `start`.
fn turned(start: WideRotation, first: u32, end: u32) -> WideRotation {
    var rotation = start;
    var at = first;
    while at < end {
        let word = words[at];
        var angle = vec4i(limbs_of(word), 0, 0);
        at++;
        if (word & IS_FINE) != 0u {
            angle += vec4i(0, 0, limbs_of(words[at]));
            at++;
        }
        if (word & IS_SHARED) != 0u {
            for (var which = 0u; which < 3u; which++) {
                angle += multiple_of(values.angles[which], bitcast<i32>(words[at]));
                at++;
            }
        }
        rotation = wide_multiply(rotation, wide_rotation_about(word & AXIS_MASK, wrapped(angle)));
    }
    return rotation;
}
