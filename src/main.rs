//! The `linden` program.

fn main() -> std::process::ExitCode {
    // With no session folder, Mesa's device-selection layer makes libwayland print an error that is
    // none: there is simply no Wayland display to ask.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread has started yet.
        unsafe { std::env::set_var("XDG_RUNTIME_DIR", std::env::temp_dir()) };
    }
    linden::run_program()
}
