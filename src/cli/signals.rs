//! The operating system's ways of asking the process to stop.
//!
//! If they cannot be listened for they still end it, only less tidily.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// On each signal, sets `flag` at once and then calls `react` on a thread of its own.
///
/// At once, because Ctrl-C also kills the program that feeds our input, and the end of that input
/// must not be taken for the end of a complete list.
#[cfg(unix)]
pub fn listen(flag: Arc<AtomicBool>, react: impl Fn() + Send + 'static) {
    use signal_hook::consts::{SIGABRT, SIGHUP, SIGINT, SIGTERM};
    use signal_hook::flag::{register, register_conditional_shutdown};

    // Rust aborts when memory runs out, having said so. That is trouble like any other.
    let _ =
        register_conditional_shutdown(SIGABRT, super::Status::Trouble as _, Arc::new(true.into()));

    // Where it cannot be told whether `nohup` is at work, SIGHUP is left as it was found.
    let ignored = ignored().unwrap_or(1 << (SIGHUP - 1));
    let wanted = [SIGINT, SIGTERM, SIGHUP].into_iter().filter(move |n| ignored >> (n - 1) & 1 == 0);
    let (ready, wait) = std::sync::mpsc::channel::<()>();
    let _ = std::thread::Builder::new().spawn(move || -> std::io::Result<()> {
        let mut signals = signal_hook::iterator::Signals::new(wanted.clone())?;
        for signal in wanted {
            register(signal, flag.clone())?;
        }
        drop(ready);
        signals.forever().for_each(|_| react());
        Ok(())
    });
    let _ = wait.recv();
}

/// The signals that were ignored when the process began, as a bit for each from 1 up.
#[cfg(unix)]
fn ignored() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

#[cfg(not(unix))]
pub fn listen(flag: Arc<AtomicBool>, react: impl Fn() + Send + 'static) {
    let _ = ctrlc::set_handler(move || {
        flag.store(true, std::sync::atomic::Ordering::SeqCst);
        react();
    });
}
