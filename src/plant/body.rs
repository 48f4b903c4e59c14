//! A plant in either of its forms.

use super::{Form, Plant, PlantGraph, PlantSettings};
use crate::Result;
use crate::commands::{Commands, Graph, Summary};
use crate::gpu::Gpu;
use crate::grammar::Turtle;

/// Before it is uploaded.
#[allow(clippy::large_enum_variant, reason = "a plant has one")]
pub enum Packed {
    Flat(Commands),
    Graph(Graph),
}

impl Packed {
    pub fn summary(&self) -> &Summary {
        match self {
            Self::Flat(commands) => &commands.summary,
            Self::Graph(graph) => &graph.summary,
        }
    }
}

/// On the GPU.
pub enum Body {
    Flat(Box<Plant>),
    Graph(Box<PlantGraph>),
}

impl Body {
    pub fn upload(gpu: &Gpu, packed: Packed, turtle: &Turtle) -> Result<Self> {
        Ok(match packed {
            Packed::Flat(commands) => Self::Flat(Plant::upload(gpu, commands, turtle)?.into()),
            Packed::Graph(graph) => Self::Graph(PlantGraph::upload(gpu, graph, turtle)?.into()),
        })
    }

    pub fn form(&self) -> &Form {
        match self {
            Self::Flat(plant) => &plant.form,
            Self::Graph(graph) => &graph.form,
        }
    }

    pub fn flat(&self) -> Option<&Plant> {
        match self {
            Self::Flat(plant) => Some(plant),
            Self::Graph(_) => None,
        }
    }

    pub fn flat_mut(&mut self) -> Option<&mut Plant> {
        match self {
            Self::Flat(plant) => Some(plant),
            Self::Graph(_) => None,
        }
    }

    /// Takes the angles, step and leaf size from `settings`.
    pub fn reshape(&mut self, settings: &PlantSettings) -> Result<()> {
        match self {
            Self::Flat(plant) => plant.reshape(settings),
            Self::Graph(graph) => graph.reshape(settings),
        }
    }

    /// All that has been uploaded to describe it.
    pub fn command_bytes(&self) -> u64 {
        match self {
            Self::Flat(plant) => plant.command_bytes(),
            Self::Graph(graph) => graph.command_bytes(),
        }
    }
}
