// Rigid transforms that are good to about 50 bits, at any scale.

//@ import shared/wide

// The first three components of `mantissa`, times two to the power of `exponent`. The mantissa is shorter than 1.
struct WideVector {
    mantissa: WideRotation,
    exponent: i32,
}

struct WideFrame {
    rotation: WideRotation,
    position: WideVector,
}

// Below that of any f32.
const LEAST_EXPONENT = -200;

const WIDE_ORIGIN = WideFrame(NO_WIDE_ROTATION, WideVector(WideRotation(), LEAST_EXPONENT));

// A step along the heading.
fn wide_step(length: f32) -> WideFrame {
    let parts = frexp(length);
    let mantissa = WideRotation(Wide(), wide_of_fraction(parts.fract / 2.0), Wide(), Wide());
    return WideFrame(NO_WIDE_ROTATION, WideVector(mantissa, select(parts.exp + 1, LEAST_EXPONENT, length == 0.0)));
}

fn narrowed_vector(v: WideVector) -> vec3f {
    return ldexp(narrowed_rotation(v.mantissa).xyz, vec3i(clamp(v.exponent, -100, 120)));
}

fn wide_sum(a: WideVector, b: WideVector) -> WideVector {
    let exponent = max(a.exponent, b.exponent) + 1;
    let left = wide_scaled(a.mantissa, wide_halving(exponent - a.exponent));
    let right = wide_scaled(b.mantissa, wide_halving(exponent - b.exponent));
    let sum = WideRotation(left.x + right.x, left.y + right.y, left.z + right.z, Wide());
    // Move it up until its largest component is at least a quarter.
    let sizes = abs(narrowed_rotation(sum));
    let shift = clamp(-1 - frexp(max(max(sizes.x, sizes.y), max(sizes.z, 1e-9))).exp, 0, 12);
    let factor = 1i << u32(shift);
    return WideVector(WideRotation(carried(carried(sum.x * factor)), carried(carried(sum.y * factor)), carried(carried(sum.z * factor)), Wide()), exponent - shift);
}

// `compose`, for these.
fn wide_compose(a: WideFrame, b: WideFrame) -> WideFrame {
    let turned = wide_multiply(wide_multiply(a.rotation, b.position.mantissa), wide_inverse(a.rotation));
    return WideFrame(wide_multiply(a.rotation, b.rotation), wide_sum(a.position, WideVector(turned, b.position.exponent)));
}
