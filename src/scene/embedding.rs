//! A planet alone, for a program that draws it with a pipeline of its own.

use super::SceneDescription;
use crate::{Gpu, Planet, Result};

impl Planet {
    /// Makes the planet of a scene's `planet` and `kernels` keys.
    pub fn new(gpu: &Gpu, description: &SceneDescription) -> Result<Self> {
        let settings = description.own_settings();
        Self::with(
            gpu,
            &settings.planet.shape()?,
            settings.kernels.for_planet(),
        )
    }
}
