//! What the viewer keeps beside a scene, which depends on what the scene shows.

use std::path::Path;

use super::document::Document;
use super::flight::Flight;
use crate::render::Quality;
use crate::scene::Ready;
use crate::{Gpu, Result, Scene, SceneDescription};

pub enum Subject {
    Plant(Box<Document>),
    Planet(Box<Flight>),
}

impl Subject {
    pub fn open(
        gpu: &Gpu,
        target: &Path,
        description: SceneDescription,
        ready: Ready,
        quality: Quality,
    ) -> Result<(Self, Scene)> {
        let grammar = match &ready {
            Ready::Plant(prepared) => Some((prepared.grammar.clone(), prepared.generations)),
            Ready::Planet(_) => None,
        };
        let scene = Scene::from_ready(gpu, ready, quality)?;
        let subject = match grammar {
            Some((grammar, generations)) => Self::Plant(
                Document::new(target.to_owned(), description, grammar, generations)?.into(),
            ),
            None => Self::Planet(
                Flight::new(target, description, scene.settings().planet.attract).into(),
            ),
        };
        Ok((subject, scene))
    }

    pub fn document(&self) -> Option<&Document> {
        match self {
            Self::Plant(document) => Some(document),
            Self::Planet(_) => None,
        }
    }

    pub fn target(&self) -> &Path {
        match self {
            Self::Plant(document) => &document.target,
            Self::Planet(flight) => &flight.target,
        }
    }

    pub fn description(&self) -> &SceneDescription {
        match self {
            Self::Plant(document) => &document.description,
            Self::Planet(flight) => &flight.description,
        }
    }
}
