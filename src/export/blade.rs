//! The leaf that exports have.

/// A leaf's outline: its half-width at each place along it.
pub const BLADE: [[f32; 2]; 7] = [
    [0.0, 0.0],
    [0.55, 0.08],
    [0.92, 0.24],
    [1.0, 0.42],
    [0.80, 0.63],
    [0.38, 0.83],
    [0.0, 1.0],
];
