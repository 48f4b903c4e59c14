//! Coroutines on the page's thread. One runs until it waits for a promise, and the browser or another then has a turn.

// wasm-bindgen marks its support for JavaScript Promise Integration in this way, as it may yet change.
#![allow(deprecated)]

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, TryLockError};
use std::task::{Context, Poll, Wake, Waker};
use std::time::Duration;

use js_sys::Promise;
use wasm_bindgen::prelude::*;

use super::host;
use crate::platform::Instant;

/// Long work gives up the thread after this long.
const TIME_SLICE: Duration = Duration::from_millis(25);

/// A task's work, until that starts.
type Work = Option<Box<dyn FnOnce()>>;

thread_local! {
    /// When the running coroutine got the thread.
    static RESUMED: Cell<Instant> = Cell::new(Instant::now());
    /// Whether it is a task's, and not the window's.
    static IS_IN_TASK: Cell<bool> = const { Cell::new(false) };
    static NEXT_TASK: Cell<u32> = const { Cell::new(0) };
    static UNFINISHED: RefCell<BTreeMap<u32, Work>> = const { RefCell::new(BTreeMap::new()) };
}

/// Waits for a promise, and returns its value. A rejected one has none.
pub fn suspend(promise: &Promise) -> Option<JsValue> {
    let is_in_task = IS_IN_TASK.take();
    let value = js_sys::futures::jspi_block_on_promise(promise);
    RESUMED.set(Instant::now());
    IS_IN_TASK.set(is_in_task);
    value.ok()
}

pub(super) fn is_in_task() -> bool {
    IS_IN_TASK.get()
}

/// Whoever makes the condition true must call [`host::wake`].
pub(super) fn wait_until(mut condition: impl FnMut() -> bool) {
    while !condition() {
        suspend(&host::woken());
    }
}

pub fn block_on<F: Future>(future: F) -> F::Output {
    struct WakeAll;
    impl Wake for WakeAll {
        fn wake(self: Arc<Self>) {
            host::wake();
        }
    }
    // A suspended coroutine's stack is moved aside, so the future must not be on it.
    let (mut future, waker) = (Box::pin(future), Waker::from(Arc::new(WakeAll)));
    loop {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
            return output;
        }
        suspend(&host::woken());
    }
}

pub fn sleep(duration: Duration) {
    suspend(&host::delay(duration.as_secs_f64() * 1e3));
}

/// Long work calls this often, so that the page does not freeze.
pub fn let_others_run() {
    if RESUMED.get().elapsed() >= TIME_SLICE {
        sleep(Duration::ZERO);
    }
}

/// The same items, for a loop that may be long: others have their turns in between.
pub fn cooperative<I: Iterator>(items: I) -> impl Iterator<Item = I::Item> {
    const ITEMS_BETWEEN_LOOKS: usize = 1 << 12;
    items.enumerate().map(|(index, item)| {
        if (index + 1) % ITEMS_BETWEEN_LOOKS == 0 {
            let_others_run();
        }
        item
    })
}

/// Whoever holds it is suspended, and must have a turn first.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    loop {
        match mutex.try_lock() {
            Ok(guard) => return guard,
            Err(TryLockError::Poisoned(poison)) => return poison.into_inner(),
            Err(TryLockError::WouldBlock) => sleep(Duration::from_millis(1)),
        }
    }
}

/// Work that goes on beside the caller's.
pub struct Task<T> {
    id: u32,
    result: Arc<Mutex<Option<T>>>,
}

impl<T: Send + 'static> Task<T> {
    pub fn spawn(work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (id, result) = (NEXT_TASK.get(), Arc::new(Mutex::new(None)));
        NEXT_TASK.set(id.wrapping_add(1));
        let kept = result.clone();
        let run = move || {
            let made = work();
            *lock(&kept) = Some(made);
        };
        UNFINISHED.with_borrow_mut(|tasks| tasks.insert(id, Some(Box::new(run))));
        host::spawn(id);
        Self { id, result }
    }
}

impl<T> Task<T> {
    pub fn is_finished(&self) -> bool {
        UNFINISHED.with_borrow(|tasks| !tasks.contains_key(&self.id))
    }

    /// Waits for the result. There is none if the work crashed.
    pub fn join(self) -> Option<T> {
        wait_until(|| self.is_finished());
        lock(&self.result).take()
    }
}

/// [`host::spawn`] calls this on a stack of its own.
#[wasm_bindgen(jspi, js_name = runTask)]
pub fn run_task(id: u32) {
    IS_IN_TASK.set(true);
    RESUMED.set(Instant::now());
    if let Some(work) = UNFINISHED.with_borrow_mut(|tasks| tasks.get_mut(&id)?.take()) {
        work();
    }
}

/// It calls this once the task has returned or trapped.
#[wasm_bindgen(js_name = endTask)]
pub fn end_task(id: u32) {
    UNFINISHED.with_borrow_mut(|tasks| tasks.remove(&id));
    host::wake();
}

/// Runs work that never waits. There is no result if it traps, as a panic does, and what it had allocated is then lost.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    let (mut work, mut made) = (Some(work), None);
    let has_survived = host::survives(&mut || made = work.take().map(|work| work()));
    made.filter(|_| has_survived)
}

/// The same for work that recurses deeply. The browser decides how much stack there is.
pub fn with_stack<T>(_: usize, work: impl FnOnce() -> T) -> std::io::Result<Option<T>> {
    Ok(catch_panic(work))
}
