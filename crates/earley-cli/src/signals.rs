//! Cleans up when the process is asked to stop. A signal that it inherited as ignored, as under `nohup`, stays
//! ignored.

/// The exit status after such a request.
pub(crate) const INTERRUPTED: u8 = 130;

#[cfg(target_os = "linux")]
pub(crate) fn on_request_to_stop(clean_up: impl Fn() + Send + 'static) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    // Where it cannot be known which signals are ignored, a stray temporary file is the lesser harm.
    let Some(ignored) = ignored_signals() else {
        return;
    };
    let wanted = [SIGHUP, SIGINT, SIGTERM]
        .into_iter()
        .filter(|signal| ignored >> (signal - 1) & 1 == 0);
    let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) else {
        return;
    };
    _ = std::thread::Builder::new().spawn(move || {
        if signals.forever().next().is_some() {
            clean_up();
            std::process::exit(INTERRUPTED.into());
        }
    });
}

/// A bit for each ignored signal, from signal 1 up. Asking with `sigaction` would take `unsafe`.
#[cfg(target_os = "linux")]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status
        .lines()
        .find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn on_request_to_stop(clean_up: impl Fn() + Send + 'static) {
    // Unlike `set_handler`, this changes nothing if any of the signals is ignored.
    _ = ctrlc::try_set_handler(move || {
        clean_up();
        std::process::exit(INTERRUPTED.into());
    });
}
