//! The kernels that a scene runs.

use super::Settings;
use crate::commands::Commands;
use crate::gpu::{Gpu, Kernel};
use crate::plant::{CULL, Canopy, Surveyor, TURTLE};
use crate::{Result, TurtleKernel};

pub struct Programs {
    pub turtle: TurtleKernel,
    pub surveyor: Surveyor,
    pub canopy: Canopy,
    pub cull: Kernel,
}

impl Programs {
    pub fn new(gpu: &Gpu, settings: &Settings, commands: &Commands) -> Result<Self> {
        let variant = settings
            .kernel(&TURTLE)
            .unwrap_or(TurtleKernel::variant_for(commands));
        let turtle = TurtleKernel::load(gpu, variant)?;
        turtle.accepts(commands)?;
        Ok(Self {
            turtle,
            surveyor: Surveyor::new(gpu)?,
            canopy: Canopy::new(gpu)?,
            cull: CULL.load(gpu, settings.kernel(&CULL).unwrap_or(CULL.default))?,
        })
    }
}
