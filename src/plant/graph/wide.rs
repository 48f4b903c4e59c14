//! Points with more bits than an `f32`, as kernels hold them.

use glam::DVec3;

use crate::gpu::shared_struct;
use crate::plant::moves::{LIMB_BITS, limbs};

const MANTISSA_BITS: i32 = 4 * LIMB_BITS as i32;

shared_struct! {
    pub struct WideVector {
        mantissa: [[i32; 4]; 4],
        exponent: i32,
        _padding: [i32; 3],
    }
}

impl From<DVec3> for WideVector {
    fn from(point: DVec3) -> Self {
        let exponent = libm::frexp(point.abs().max_element().max(1e-60)).1 + 1;
        let component = |value: f64| limbs(libm::ldexp(value, MANTISSA_BITS - exponent) as i64);
        Self {
            mantissa: point.extend(0.0).to_array().map(component),
            exponent,
            _padding: [0; 3],
        }
    }
}

impl From<WideVector> for DVec3 {
    fn from(
        WideVector {
            mantissa: [x, y, z, _],
            exponent,
            ..
        }: WideVector,
    ) -> Self {
        let whole = |limbs: [i32; 4]| {
            limbs
                .iter()
                .fold(0, |sum: i64, &limb| (sum << LIMB_BITS) + i64::from(limb))
        };
        [x, y, z]
            .map(|limbs| libm::ldexp(whole(limbs) as f64, exponent - MANTISSA_BITS))
            .into()
    }
}
