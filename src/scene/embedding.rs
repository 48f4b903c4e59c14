//! A planet alone, for a program that draws it with a pipeline of its own.

use super::SceneDescription;
use crate::{Gpu, Planet, Result};

impl Planet {
    /// Makes the planet of a scene's `planet`, `kernels` and `params` keys.
    pub fn new(gpu: &Gpu, description: &SceneDescription) -> Result<Self> {
        let settings = description.own_settings();
        Self::with(
            &gpu.with_parameters(&settings.params.0),
            &settings.planet.shape()?,
            settings.kernels.for_planet(),
        )
    }
}
