//! Locking a mutex.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// What our mutexes guard is valid after any panic, so poison is ignored.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
