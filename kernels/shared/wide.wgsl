// Numbers between -2 and 2 that are good to about 54 bits, and rotations made of them.
//
// They are integers, so no compiler can reorder their error terms away, and every GPU gives the same bits.

//@ import shared/frame

// Four limbs, of weights 2^-14, 2^-28, 2^-42 and 2^-56. All but the first are between about -2^13 and 2^13.
alias Wide = vec4i;

const LIMB_BITS = 14u;
const LIMB = 16384;
const WIDE_ONE = Wide(LIMB, 0, 0, 0);
const WIDE_HALF_PI = Wide(25736, -1196, 4363, 4484);

// The terms after the first in the series of the sine and the cosine, which are enough up to π / 4.
const SERIES_TERMS = 8;

struct WideRotation {
    x: Wide,
    y: Wide,
    z: Wide,
    w: Wide,
}

const NO_WIDE_ROTATION = WideRotation(Wide(), Wide(), Wide(), WIDE_ONE);

// Each limb in units of the next larger one, to the nearest.
fn overflow_of(limbs: vec4i) -> vec4i {
    return (limbs + LIMB / 2) >> vec4u(LIMB_BITS);
}

// The same number with its limbs in range, after a sum or a product with a small integer.
fn carried(limbs: vec4i) -> Wide {
    let overflow = overflow_of(limbs).yzw;
    return limbs + vec4i(overflow, 0) - vec4i(0, overflow * LIMB);
}

// A product whose limbs are each one place too high. Up to four can be added before `settled`.
fn convolution(a: Wide, b: Wide) -> vec4i {
    return a.x * b + a.y * vec4i(0, b.xyz) + a.z * vec4i(0, 0, b.xy) + a.w * vec4i(0, 0, 0, b.x);
}

fn settled(convolutions: vec4i) -> Wide {
    let overflow = overflow_of(convolutions);
    return carried(overflow + vec4i(0, (convolutions - overflow * LIMB).xyz));
}

fn wide_product(a: Wide, b: Wide) -> Wide {
    return settled(convolution(a, b));
}

// Long division by a number up to 1,000. A digit that is one off only makes the next remainder larger.
fn wide_quotient(a: Wide, divisor: i32) -> Wide {
    let reciprocal = 1.0 / f32(divisor);
    let first = i32(round(f32(a.x) * reciprocal));
    let second_dividend = (a.x - first * divisor) * LIMB + a.y;
    let second = i32(round(f32(second_dividend) * reciprocal));
    let third_dividend = (second_dividend - second * divisor) * LIMB + a.z;
    let third = i32(round(f32(third_dividend) * reciprocal));
    return Wide(first, second, third, i32(round(f32((third_dividend - third * divisor) * LIMB + a.w) * reciprocal)));
}

// Two to the power of minus `bits`, which is not negative.
fn wide_halving(bits: i32) -> Wide {
    let shifts = vec4i(1, 2, 3, 4) * i32(LIMB_BITS) - bits;
    let is_held = (shifts >= vec4i()) & (shifts < vec4i(1, 0, 0, 0) + i32(LIMB_BITS));
    return select(Wide(), vec4i(1) << (vec4u(shifts) & vec4u(15u)), is_held);
}

// The fraction that `frexp` gives.
fn wide_of_fraction(fraction: f32) -> Wide {
    return carried(vec4i(0, i32(fraction * f32(LIMB * LIMB)), 0, 0));
}

// A number between -2 and 2, exactly.
fn widened(value: f32) -> Wide {
    let parts = frexp(value);
    return wide_product(wide_of_fraction(parts.fract) * 2, wide_halving(1 - parts.exp));
}

fn narrowed(a: Wide) -> f32 {
    const WEIGHT = 1.0 / f32(LIMB * LIMB);
    return (f32(a.x * LIMB + a.y) + f32(a.z * LIMB + a.w) * WEIGHT) * WEIGHT;
}

fn widened_rotation(q: vec4f) -> WideRotation {
    return WideRotation(widened(q.x), widened(q.y), widened(q.z), widened(q.w));
}

fn narrowed_rotation(q: WideRotation) -> vec4f {
    return vec4f(narrowed(q.x), narrowed(q.y), narrowed(q.z), narrowed(q.w));
}

// `multiply`, for these.
fn wide_multiply(a: WideRotation, b: WideRotation) -> WideRotation {
    return WideRotation(
        settled(convolution(a.w, b.x) + convolution(a.x, b.w) + convolution(a.y, b.z) - convolution(a.z, b.y)),
        settled(convolution(a.w, b.y) + convolution(a.y, b.w) + convolution(a.z, b.x) - convolution(a.x, b.z)),
        settled(convolution(a.w, b.z) + convolution(a.z, b.w) + convolution(a.x, b.y) - convolution(a.y, b.x)),
        settled(convolution(a.w, b.w) - convolution(a.x, b.x) - convolution(a.y, b.y) - convolution(a.z, b.z)),
    );
}

fn wide_inverse(q: WideRotation) -> WideRotation {
    return WideRotation(-q.x, -q.y, -q.z, q.w);
}

// Each component times a number.
fn wide_scaled(q: WideRotation, factor: Wide) -> WideRotation {
    return WideRotation(wide_product(q.x, factor), wide_product(q.y, factor), wide_product(q.z, factor), wide_product(q.w, factor));
}

// One step of Newton's method, which squares the error in a length that is nearly 1.
fn wide_normalize(q: WideRotation) -> WideRotation {
    let square = settled(convolution(q.x, q.x) + convolution(q.y, q.y) + convolution(q.z, q.z) + convolution(q.w, q.w));
    return wide_scaled(q, wide_product(3 * WIDE_ONE - square, WIDE_ONE / 2));
}

// The rotation about the axis 0, 1 or 2 by a share of a full turn, from -1/2 to 1/2. WGSL promises only 11 bits of its
// own sine and cosine, so this sums their series for a quarter of the angle, and doubles that.
fn wide_rotation_about(axis: u32, share: Wide) -> WideRotation {
    let quarter = wide_product(share, WIDE_HALF_PI);
    let square = wide_product(quarter, quarter);
    var sinc = WIDE_ONE;
    var cosine = WIDE_ONE;
    for (var power = 2 * SERIES_TERMS; power > 0; power -= 2) {
        sinc = WIDE_ONE - wide_quotient(wide_product(square, sinc), power * (power + 1));
        cosine = WIDE_ONE - wide_quotient(wide_product(square, cosine), power * (power - 1));
    }
    let sine = wide_product(quarter, sinc);
    let along = settled(2 * convolution(sine, cosine));
    let scalar = settled(convolution(cosine, cosine) - convolution(sine, sine));
    return WideRotation(along * i32(axis == 0u), along * i32(axis == 1u), along * i32(axis == 2u), scalar);
}
