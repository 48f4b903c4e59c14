//! Surviving a dependency's panic.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    /// Whether this thread is inside [`catch_panic`].
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// Runs work that never waits. There is no result if it panics.
///
/// Rust prints a panic before it unwinds, so the first call wraps the process's panic hook. The
/// wrapper is silent inside this function and passes every other panic on.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    static WRAP_HOOK: Once = Once::new();
    // The hook cannot be changed by a thread that is unwinding.
    if !std::thread::panicking() {
        WRAP_HOOK.call_once(|| {
            let previous = panic::take_hook();
            panic::set_hook(Box::new(move |info| {
                if !IS_CATCHING.get() {
                    previous(info);
                }
            }));
        });
    }
    let was_catching = IS_CATCHING.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CATCHING.set(was_catching);
    outcome.ok()
}

#[cfg(test)]
mod tests {
    use crate::source::catch_panic;

    /// The test runs itself in a second process, to see what reaches standard error.
    #[test]
    fn a_caught_panic_is_an_error_and_only_other_panics_are_printed() {
        const IS_CHILD: &str = "LINDEN_TEST_CHILD";
        if std::env::var_os(IS_CHILD).is_some() {
            let error = catch_panic("PLY", || panic!("inside the decoder")).unwrap_err();
            eprintln!("{error}");
            panic!("outside the decoder");
        }
        let output = std::process::Command::new(std::env::current_exe().unwrap())
            .args(["--nocapture", "a_caught_panic_is_an_error"])
            .env(IS_CHILD, "1")
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&output.stderr);
        assert!(printed.contains("a part of PLY"), "{printed}");
        assert!(printed.contains("outside the decoder"), "{printed}");
        assert!(!printed.contains("inside the decoder"), "{printed}");
    }
}
