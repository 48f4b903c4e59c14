//! What is known of a plant before any kernel has run, whichever form its commands have.

use super::{Length, Packing, Radii};

#[derive(Clone, Copy, Debug)]
pub struct Summary {
    /// These stop at the largest number that they can hold.
    pub segments: u128,
    pub leaves: u128,
    /// Whether it has so many pieces that the smallest are plotted as specks.
    pub has_specks: bool,
    /// How many depths of branches it has, if it has a lineage.
    pub depths: u32,
    pub branch_radii: Radii,
    pub packing: Packing,
    pub highest_colour: u8,
    /// Whether it moves from colour to colour without naming them.
    pub steps_colour: bool,
    /// Whether any turn is by one of the grammar's three angles.
    pub uses_shared_angles: bool,
    /// The most steps and the most units in a leaf, and in any other move.
    pub longest_leaf: Length,
    pub longest_step: Length,
}
