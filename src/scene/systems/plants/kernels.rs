//! The kernels and the meshes that all living plants share.

use std::collections::BTreeMap;

use crate::gpu::{Gpu, Kernel};
use crate::plant::{BoundsKernel, CULL, Canopies, SKYLIGHT};
use crate::render::{Budget, Meshes};
use crate::scene::Choices;
use crate::{Result, TurtleKernel};

pub struct PlantKernels {
    /// Each variant that a plant has asked for.
    pub turtles: BTreeMap<String, TurtleKernel>,
    pub bounds_kernel: BoundsKernel,
    pub canopies: Canopies,
    pub cull: Kernel,
    pub meshes: Meshes,
}

impl PlantKernels {
    pub fn new(gpu: &Gpu, plants: usize, choices: &Choices, budget: &Budget) -> Result<Self> {
        Ok(Self {
            turtles: BTreeMap::new(),
            bounds_kernel: BoundsKernel::new(gpu)?,
            canopies: Canopies::new(gpu, plants, choices.or_default(&SKYLIGHT))?,
            cull: CULL.load(gpu, choices.or_default(&CULL))?,
            meshes: Meshes::new(gpu, budget)?,
        })
    }

    pub fn load_turtle(&mut self, gpu: &Gpu, variant: &str) -> Result<&TurtleKernel> {
        if !self.turtles.contains_key(variant) {
            self.turtles
                .insert(variant.to_owned(), TurtleKernel::load(gpu, variant)?);
        }
        Ok(&self.turtles[variant])
    }
}
