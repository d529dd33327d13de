//! Ctrl-C: a long run winds up and tells what it has; anything else stops at once.

use std::io::{self, Cursor, Read};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use super::{Status, signals};

/// A second interrupt stops the process at once, unless it comes so soon as to be the same one.
const ECHO: Duration = Duration::from_secs(1);
/// How often a reader that is waiting for data looks for an interrupt.
pub const GLANCE: Duration = Duration::from_millis(50);
/// The most bytes read at once.
const CHUNK: usize = 1 << 16;

/// Shared between the running command and the thread that hears signals.
#[derive(Clone, Default)]
pub struct Interrupt {
    is_requested: Arc<AtomicBool>,
    /// Whether the running command will honour a request to stop.
    is_patient: Arc<AtomicBool>,
    temporary_files: Arc<Mutex<Vec<PathBuf>>>,
}

impl Interrupt {
    pub fn listen() -> Self {
        let (interrupt, first) = (Self::default(), OnceLock::new());
        let heard = interrupt.clone();
        signals::listen(interrupt.is_requested.clone(), move || {
            let is_first = first.get_or_init(Instant::now).elapsed() < ECHO;
            if !(is_first && heard.is_patient.load(Ordering::SeqCst)) {
                heard.stop_now();
            }
        });
        interrupt
    }

    fn stop_now(&self) -> ! {
        for path in self.temporary_files.lock().iter().flat_map(|files| files.iter()) {
            let _ = std::fs::remove_file(path);
        }
        std::process::exit(Status::Interrupted as i32)
    }

    pub fn is_requested(&self) -> bool {
        self.is_requested.load(Ordering::SeqCst)
    }

    /// Has `path` removed if the process is stopped.
    pub fn remove_on_stop(&self, path: PathBuf) {
        if let Ok(mut files) = self.temporary_files.lock() {
            files.push(path);
        }
    }

    /// `jobs`, ending early on an interrupt.
    pub fn ending<T>(&self, jobs: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        self.is_patient.store(true, Ordering::SeqCst);
        jobs.take_while(|_| !self.is_requested())
    }

    /// A test of whether there has been an interrupt, for work that will then wind itself up.
    pub fn watcher(&self) -> impl Fn() -> bool + use<> {
        self.is_patient.store(true, Ordering::SeqCst);
        let interrupt = self.clone();
        move || interrupt.is_requested()
    }

    /// `source`, ending with a whole line on an interrupt, even if it is waiting for a pipe.
    pub fn ending_text(&self, source: Box<dyn Read + Send>) -> io::Result<impl Read + use<>> {
        self.is_patient.store(true, Ordering::SeqCst);
        let (sender, chunks) = mpsc::sync_channel(1);
        thread::Builder::new().spawn(move || {
            let _ = whole_lines(source).try_for_each(|chunk| sender.send(chunk));
        })?;
        Ok(Relay { interrupt: self.clone(), chunks, chunk: Cursor::default() })
    }
}

/// The bytes of `source` as they arrive, with an unfinished line held back until it has more.
fn whole_lines(mut source: impl Read) -> impl Iterator<Item = io::Result<Vec<u8>>> {
    let (mut held, mut has_ended) = (Vec::new(), false);
    std::iter::from_fn(move || {
        let mut buffer = [0; CHUNK];
        let count = match (!has_ended).then(|| source.read(&mut buffer))? {
            Ok(count) => count,
            Err(error) => return Some(Err(error)),
        };
        held.extend(&buffer[..count]);
        has_ended = count == 0;
        let whole = match held.iter().rposition(|byte| b"\n\r".contains(byte)) {
            _ if has_ended => held.len(),
            // In UTF-16 a line's end may have a second byte.
            Some(end) => end + 1 + usize::from(held.get(end + 1) == Some(&0)),
            None if held.len() >= CHUNK => held.len(),
            None => 0,
        };
        Some(Ok(held.drain(..whole).collect()))
    })
}

/// Reads what another thread has read.
struct Relay {
    interrupt: Interrupt,
    chunks: Receiver<io::Result<Vec<u8>>>,
    chunk: Cursor<Vec<u8>>,
}

impl Read for Relay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let is_spent = |chunk: &Cursor<Vec<u8>>| chunk.position() == chunk.get_ref().len() as u64;
        while is_spent(&self.chunk) && !self.interrupt.is_requested() {
            match self.chunks.recv_timeout(GLANCE) {
                Ok(chunk) => self.chunk = Cursor::new(chunk?),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        self.chunk.read(buffer)
    }
}
