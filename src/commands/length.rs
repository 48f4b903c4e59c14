//! Lengths that can follow a change of the step.

/// A distance: so many default lengths, plus so many grammar units.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Length {
    pub steps: f64,
    pub units: f64,
}

impl Length {
    pub(super) const STEP: Self = Self {
        steps: 1.0,
        units: 0.0,
    };

    pub(super) fn of(argument: Option<f64>) -> Self {
        argument.map_or(Self::STEP, |units| Self { steps: 0.0, units })
    }

    /// The larger magnitude in each part.
    pub(super) fn max(self, other: Self) -> Self {
        Self {
            steps: self.steps.max(other.steps.abs()),
            units: self.units.max(other.units.abs()),
        }
    }

    pub fn at(self, step: f64) -> f64 {
        self.steps * step + self.units
    }
}
