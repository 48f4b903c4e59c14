//! Work on other threads, and waiting.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;

pub use pollster::block_on;
pub use std::thread::sleep;

pub use super::panics::catch_panic;

/// Work that goes on beside the caller's.
pub struct Task<T>(JoinHandle<T>);

impl<T: Send + 'static> Task<T> {
    pub fn spawn(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self(std::thread::spawn(work))
    }
}

impl<T> Task<T> {
    pub fn is_finished(&self) -> bool {
        self.0.is_finished()
    }

    /// Waits for the result. There is none if the work crashed.
    pub fn join(self) -> Option<T> {
        self.0.join().ok()
    }
}

/// Long work calls this often. Threads need no such help.
pub fn let_others_run() {}

/// The same items, for a loop that may be long.
pub fn cooperative<I: Iterator>(items: I) -> impl Iterator<Item = I::Item> {
    items
}

/// What our mutexes guard is valid after any panic, so poison is ignored.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs work that recurses deeply, and never waits, with a stack of this size. There is no result if it crashed.
pub fn with_stack<T: Send>(
    bytes: usize,
    work: impl FnOnce() -> T + Send,
) -> std::io::Result<Option<T>> {
    let thread = std::thread::Builder::new().stack_size(bytes);
    std::thread::scope(|scope| Ok(thread.spawn_scoped(scope, work)?.join().ok()))
}
