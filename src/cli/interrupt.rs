//! Ctrl-C: a long run winds up and reports what it has; anything else stops at once.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use super::Status;

/// A second interrupt stops the process at once, unless it comes so soon as to be the same one.
const ECHO: Duration = Duration::from_secs(1);

/// Whether the first interrupt is a request, which the running command will honour.
static PATIENT: AtomicBool = AtomicBool::new(false);
static REQUESTED: OnceLock<Instant> = OnceLock::new();
static TEMPORARY_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub fn install() {
    // If this fails Ctrl-C still ends the process, only less tidily.
    let _ = ctrlc::set_handler(|| {
        if PATIENT.load(Ordering::Relaxed) && REQUESTED.get_or_init(Instant::now).elapsed() < ECHO {
            return;
        }
        for path in TEMPORARY_FILES.lock().iter().flat_map(|files| files.iter()) {
            let _ = std::fs::remove_file(path);
        }
        std::process::exit(Status::Interrupted as i32);
    });
}

/// `jobs`, ending early if the user interrupts.
pub fn until_requested<T>(jobs: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
    PATIENT.store(true, Ordering::Relaxed);
    jobs.take_while(|_| REQUESTED.get().is_none())
}

/// Has `path` removed if the process is stopped.
pub fn remove_on_stop(path: PathBuf) {
    if let Ok(mut files) = TEMPORARY_FILES.lock() {
        files.push(path);
    }
}
