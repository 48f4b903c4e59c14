//! The keys of a scene's `ground` table that say what covers it.

use crate::settings::{Field, Fields};

#[derive(Clone, Debug, PartialEq)]
pub struct CoverSettings {
    pub grass: f64,
    pub height: f64,
    pub undergrowth: f64,
    pub stones: f64,
}

impl Default for CoverSettings {
    fn default() -> Self {
        Self {
            grass: 1.0,
            height: 0.24,
            undergrowth: 1.0,
            stones: 1.0,
        }
    }
}

impl CoverSettings {
    /// Whether the slot `grass` has anything to draw.
    pub fn needs_grass(&self) -> bool {
        self.grass > 0.0 || self.stones > 0.0
    }
}

impl Fields for CoverSettings {
    #[rustfmt::skip]
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::number("ground.grass", &mut self.grass, 0.0..=1.0, "how dense the blades of grass are; with this and `ground.stones` at 0, there are no fallen leaves either"),
            Field::number("ground.grass_height", &mut self.height, 0.01..=2.0, "of a typical blade, in metres"),
            Field::number("ground.undergrowth", &mut self.undergrowth, 0.0..=4.0, "a factor on how many ferns, shrubs and flowers there are"),
            Field::number("ground.stones", &mut self.stones, 0.0..=10.0, "a factor on how many stones there are"),
        ]
    }
}
