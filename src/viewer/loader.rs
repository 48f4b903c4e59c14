//! Rewriting grammars on another thread, so that the window keeps drawing.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;

use crate::scene::Prepared;
use crate::{Error, Result, SceneDescription};

/// Works on one description at a time, so that typing cannot pile up huge words.
#[derive(Default)]
pub struct Loader {
    running: Option<(JoinHandle<Result<Prepared>>, Arc<AtomicBool>)>,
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
        if let Some((_, cancelled)) = &self.running {
            cancelled.store(true, Ordering::Relaxed);
        }
    }

    pub fn is_busy(&self) -> bool {
        self.waiting.is_some()
            || self
                .running
                .as_ref()
                .is_some_and(|(_, cancelled)| !cancelled.load(Ordering::Relaxed))
    }

    /// The result of the latest request, once. Never waits.
    pub fn poll(&mut self) -> Option<Result<Prepared>> {
        if let Some((thread, cancelled)) = self.running.take_if(|(thread, _)| thread.is_finished())
        {
            let crashed = |_| Err(Error::Invalid("rewriting stopped unexpectedly".to_owned()));
            let result = thread.join().unwrap_or_else(crashed);
            if !cancelled.load(Ordering::Relaxed) {
                return Some(result);
            }
        }
        if let Some(description) = self.waiting.take_if(|_| self.running.is_none()) {
            let cancelled = Arc::new(AtomicBool::new(false));
            let description = description.cancelled_by(cancelled.clone());
            self.running = Some((
                std::thread::spawn(move || description.prepare(&mut |_| {})),
                cancelled,
            ));
        }
        None
    }
}

impl Drop for Loader {
    fn drop(&mut self) {
        self.cancel();
    }
}
