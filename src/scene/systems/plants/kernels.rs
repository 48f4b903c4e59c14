//! The kernels and the meshes that all living plants share.

use std::collections::BTreeMap;

use crate::gpu::{Gpu, Kernel};
use crate::plant::{
    BoundsKernel, CULL, Canopies, EXPAND, GraphKernels, Look, PlantTextures, SKYLIGHT, SWAY,
};
use crate::render::{Budget, Meshes};
use crate::scene::Choices;
use crate::{Error, Result, SwayKernel, TurtleKernel};

/// Those that not every plant needs are compiled when the first asks for them.
pub struct PlantKernels {
    choices: Choices,
    pub turtles: BTreeMap<String, TurtleKernel>,
    flat: Option<FlatKernels>,
    graph: Option<GraphKernels>,
    pub sway: Option<SwayKernel>,
    pub canopies: Canopies,
    pub meshes: Meshes,
    pub textures: BTreeMap<Look, PlantTextures>,
}

/// What a word that is written out needs, besides a turtle.
pub struct FlatKernels {
    pub bounds_kernel: BoundsKernel,
    pub cull: Kernel,
}

impl PlantKernels {
    pub fn new(gpu: &Gpu, plants: usize, choices: &Choices, budget: &Budget) -> Result<Self> {
        Ok(Self {
            choices: choices.clone(),
            turtles: BTreeMap::new(),
            flat: None,
            graph: None,
            sway: None,
            canopies: Canopies::new(gpu, plants, choices.or_default(&SKYLIGHT))?,
            meshes: Meshes::new(gpu, budget)?,
            textures: BTreeMap::new(),
        })
    }

    /// All that a word needs, with this variant of the turtle.
    pub fn load_flat(&mut self, gpu: &Gpu, turtle: &str) -> Result<&TurtleKernel> {
        if self.flat.is_none() {
            self.flat = Some(FlatKernels {
                bounds_kernel: BoundsKernel::new(gpu)?,
                cull: CULL.load(gpu, self.choices.or_default(&CULL))?,
            });
        }
        if !self.turtles.contains_key(turtle) {
            self.turtles
                .insert(turtle.to_owned(), TurtleKernel::load(gpu, turtle)?);
        }
        Ok(&self.turtles[turtle])
    }

    pub fn load_graph(&mut self, gpu: &Gpu) -> Result<()> {
        if self.graph.is_none() {
            self.graph = Some(GraphKernels::new(gpu, self.choices.or_default(&EXPAND))?);
        }
        Ok(())
    }

    pub fn load_textures(&mut self, gpu: &Gpu, look: Look) -> Result<&PlantTextures> {
        if !self
            .textures
            .get(&look)
            .is_some_and(|own| own.is_current(std::slice::from_ref(&look)))
        {
            self.textures.insert(
                look.clone(),
                PlantTextures::new(gpu, std::slice::from_ref(&look))?,
            );
        }
        Ok(&self.textures[&look])
    }

    pub fn load_sway(&mut self, gpu: &Gpu) -> Result<()> {
        if self.sway.is_none() {
            self.sway = Some(SwayKernel::load(gpu, self.choices.or_default(&SWAY))?);
        }
        Ok(())
    }

    pub fn flat(&self) -> Result<&FlatKernels> {
        self.flat.as_ref().ok_or_else(not_loaded)
    }

    pub fn graph(&self) -> Result<&GraphKernels> {
        self.graph.as_ref().ok_or_else(not_loaded)
    }
}

fn not_loaded() -> Error {
    Error::Invalid("a plant was drawn before its kernels were compiled".to_owned())
}
