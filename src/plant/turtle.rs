//! The slot `turtle`: from commands to frames.

use super::{Forces, ModelTransform, Plant};
use crate::Result;
use crate::commands::Commands;
use crate::gpu::{Gpu, Inputs, Kernel, Recorder, Slot};

pub const TURTLE: Slot = Slot {
    name: "turtle",
    key: "kernels.turtle",
    summary: "computes the turtle's frame after every command",
    default: "scan",
    sizes: &["commands", "lanes", "runs", "waves"],
    abilities: &["tropism", "forces"],
    freedoms: &["deviates"],
    ..Slot::PLAIN
};

/// A compiled variant of the turtle. One serves any number of plants.
pub struct TurtleKernel {
    kernel: Kernel,
    moves: Kernel,
    roots: Kernel,
}

impl TurtleKernel {
    /// Compiles `scan`, `branch`, or the WGSL file at a path.
    pub fn load(gpu: &Gpu, variant_or_file: &str) -> Result<Self> {
        Ok(Self {
            kernel: TURTLE.load(gpu, variant_or_file)?,
            moves: Kernel::builtin(gpu, "plant/moves")?,
            roots: Kernel::builtin(gpu, "plant/roots")?,
        })
    }

    /// Submits the work of computing the plant's segments, and returns without waiting for it.
    pub fn evaluate(&self, plant: &mut Plant) -> Result<()> {
        (self.kernel).submit_alone(&plant.gpu.clone(), |recorder| self.record(recorder, plant))
    }

    /// The built-in variant that suits a plant, by whether its moves depend on the absolute frame.
    pub(crate) fn variant_for(is_absolute: bool) -> &'static str {
        match is_absolute {
            true => "branch",
            false => TURTLE.default,
        }
    }

    /// Whether the variant handles tropism and `$`.
    pub(crate) fn bends(&self) -> bool {
        self.kernel.handles("tropism")
    }

    /// Whether it means to draw otherwise than the book's turtle.
    pub(crate) fn deviates(&self) -> bool {
        self.kernel.deviates()
    }

    /// Whether it lets the sun, the wind and the floor act.
    pub(crate) fn yields(&self) -> bool {
        self.kernel.handles("forces")
    }

    /// Fails if the variant would leave out the sun or the floor.
    pub(crate) fn accepts_forces(&self) -> Result<()> {
        if self.yields() {
            return Ok(());
        }
        let error = (self.kernel.module().root()).whole_error(
            "the sun's pull or a floor acts on this plant, which this turtle does not handle",
        );
        Err(error
            .hint("use `branch`, or a variant that says `//@ handles forces`")
            .into())
    }

    /// Fails if the variant would draw these commands wrong.
    pub(crate) fn accepts(&self, commands: &Commands) -> Result<()> {
        if self.bends() || !commands.needs_absolute_frames() {
            return Ok(());
        }
        let error = (self.kernel.module().root())
            .whole_error("this plant uses tropism or `$`, which this turtle does not handle");
        Err(error
            .hint("use `branch`, or a variant that says `//@ handles tropism`")
            .into())
    }

    pub(crate) fn record(&self, recorder: &mut Recorder<'_>, plant: &mut Plant) -> Result<()> {
        self.accepts(&plant.commands)?;
        if plant.forces != Forces::NONE {
            self.accepts_forces()?;
        }
        if ["ln_schedule", "runs", "waves"]
            .iter()
            .any(|name| self.kernel.needs(name))
        {
            for (page, packed) in plant.pages.iter_mut().zip(&plant.commands.pages) {
                page.make_schedule(&plant.gpu, packed)?;
            }
        }
        let values = plant
            .shape()
            .uniform(plant.commands.summary.packing.smoothness);
        for page in &mut plant.pages {
            page.is_swayed = false;
            if !plant.has_moves {
                page.record_moves(recorder, &self.moves, &values)?;
            }
        }
        for page in &plant.pages {
            page.roots
                .record(recorder, &self.roots, &plant.pages, &page.frames)?;
            let inputs = Inputs::new().buffer("ln_tropisms", &plant.tropisms);
            page.run(
                recorder,
                &self.kernel,
                &ModelTransform::under(plant.forces),
                &inputs,
            )?;
        }
        if let Some(surfaces) = &plant.surfaces {
            surfaces.record(recorder, &self.roots, &plant.pages, &plant.facets)?;
        }
        (plant.has_moves, plant.is_evaluated, plant.wind) = (true, true, None);
        Ok(())
    }
}

impl std::fmt::Debug for TurtleKernel {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let file = self.kernel.module().root().name();
        f.debug_tuple("TurtleKernel").field(&file).finish()
    }
}
