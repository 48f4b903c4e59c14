//! What the settings make of a plant's commands, on the CPU.

use super::{Bounds, ModelTransform, PlantSettings, TurtleParameters};
use crate::Result;
use crate::commands::Summary;
use crate::grammar::Turtle;

#[derive(Clone)]
pub struct Form {
    pub summary: Summary,
    /// The grammar's own angles and step.
    pub turtle: Turtle,
    /// What its radii go by.
    pub settings: PlantSettings,
    pub shape: TurtleParameters,
}

impl Form {
    pub fn new(summary: Summary, turtle: &Turtle) -> Result<Self> {
        let settings = PlantSettings::default();
        Ok(Self {
            shape: TurtleParameters::new(turtle, &summary, &settings)?,
            turtle: turtle.clone(),
            summary,
            settings,
        })
    }

    /// Takes the angles, step and leaf size from `settings`. Returns whether that changes the drawing.
    pub(super) fn reshape(&mut self, settings: &PlantSettings) -> Result<bool> {
        let shape = TurtleParameters::new(&self.turtle, &self.summary, settings)?;
        self.settings.clone_from(settings);
        if !self.summary.uses_shared_angles {
            self.shape.degrees = shape.degrees;
        }
        Ok(std::mem::replace(&mut self.shape, shape) != shape)
    }

    /// How it stands in the world, given its bounds.
    pub fn model_transform(&self, bounds: &Bounds, settings: &PlantSettings) -> ModelTransform {
        ModelTransform::fitting(
            &self.summary.branch_radii,
            self.turtle.step,
            bounds,
            settings,
        )
    }

    /// The factor by which the settings' step is longer than the grammar's.
    pub fn stretch(&self) -> f32 {
        (self.shape.step / self.turtle.step).abs() as f32
    }

    /// The longest way from the root to a tip.
    pub fn span(&self) -> f32 {
        let span = self.summary.branch_radii.reach * self.stretch();
        if span.is_normal() { span } else { 1.0 }
    }
}
