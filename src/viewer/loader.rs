//! Rewriting grammars and building scenes on another thread, so that the window keeps drawing.

use std::sync::atomic::Ordering;

use super::background::Background;
use crate::scene::Prepared;
use crate::{Grammar, Result, Scene, SceneDescription};

/// Makes a scene of the CPU's work.
pub type Build = Box<dyn FnOnce(Prepared) -> Result<Scene> + Send>;

/// The grammar of a scene's `plant`, and how many times it was rewritten.
pub type MainGrammar = (Option<Grammar>, u32);

pub fn grammar_of(prepared: &Prepared) -> MainGrammar {
    let main = prepared.main_plant();
    main.map_or((None, 0), |plant| {
        (Some(plant.grammar.clone()), plant.generations)
    })
}

pub enum Loaded {
    /// A new version of the scene that is showing.
    Prepared(Box<Prepared>),
    Built(Box<Scene>, Box<MainGrammar>),
}

/// Works on one description at a time, so that typing cannot pile up huge words.
#[derive(Default)]
pub struct Loader {
    running: Option<Background<Loaded>>,
    waiting: Option<SceneDescription>,
}

impl Loader {
    /// Cancels any earlier request.
    pub fn request(&mut self, description: SceneDescription) {
        self.cancel();
        self.waiting = Some(description);
    }

    pub fn cancel(&mut self) {
        self.waiting = None;
        self.running.iter().for_each(Background::cancel);
    }

    pub fn is_busy(&self) -> bool {
        self.waiting.is_some() || self.running.as_ref().is_some_and(|own| !own.is_cancelled())
    }

    /// The result of the latest request, once. Never waits. If that starts now, and `build` gives a way, it becomes a scene.
    pub fn poll(&mut self, build: impl FnOnce() -> Option<Build>) -> Option<Result<Loaded>> {
        if let Some(result) = Background::take_finished(&mut self.running) {
            return Some(result);
        }
        if let Some(description) = self.waiting.take_if(|_| self.running.is_none()) {
            let build = build();
            self.running = Some(Background::start("loading", move |cancelled| {
                let prepared = description
                    .cancelled_by(cancelled.clone())
                    .prepare(&mut |_| {})?;
                let Some(build) = build.filter(|_| !cancelled.load(Ordering::Relaxed)) else {
                    return Ok(Loaded::Prepared(prepared.into()));
                };
                let grammar = grammar_of(&prepared);
                Ok(Loaded::Built(build(prepared)?.into(), grammar.into()))
            }));
        }
        None
    }
}
