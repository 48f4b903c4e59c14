//! Work that goes on while the window draws, and that can be cancelled.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::platform::tasks::Task;
use crate::{Error, Result};

pub struct Background<T> {
    task: Option<Task<Result<T>>>,
    cancelled: Arc<AtomicBool>,
    /// Such as "loading".
    name: &'static str,
}

impl<T: Send + 'static> Background<T> {
    /// `work` gets a flag, and should stop soon after that is set.
    pub fn start(
        name: &'static str,
        work: impl FnOnce(Arc<AtomicBool>) -> Result<T> + Send + 'static,
    ) -> Self {
        let cancelled = Arc::new(AtomicBool::new(false));
        let flag = cancelled.clone();
        Self {
            task: Some(Task::spawn(move || work(flag))),
            cancelled,
            name,
        }
    }
}

impl<T> Background<T> {
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    pub fn is_finished(&self) -> bool {
        self.task.as_ref().is_some_and(Task::is_finished)
    }

    /// Takes work that has finished out of its place, and returns its result unless it was cancelled. Never waits.
    pub fn take_finished(place: &mut Option<Self>) -> Option<Result<T>> {
        let mut finished = place.take_if(|own| own.is_finished())?;
        let crashed = || {
            Err(Error::Invalid(format!(
                "{} stopped unexpectedly",
                finished.name
            )))
        };
        let result = finished.task.take()?.join().unwrap_or_else(crashed);
        (!finished.is_cancelled()).then_some(result)
    }
}

impl<T> Drop for Background<T> {
    /// A driver may crash if the process ends while another thread is inside it.
    fn drop(&mut self) {
        self.cancel();
        self.task.take().map(Task::join);
    }
}
