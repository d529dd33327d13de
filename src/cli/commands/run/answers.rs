//! Where the answers to INPUT come from.

use std::io::{self, BufRead, IsTerminal, Read};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::{thread, vec};

use anyhow::{Context, Result, ensure};

use crate::basic::encoding::decoded;
use crate::cli::files::Files;
use crate::cli::interrupt::GLANCE;
use crate::cli::note;
use crate::cli::programs::read_whole;
use crate::words::counted;

/// More bytes than a Spectrum has room for in an answer.
const LONGEST: u64 = 1 << 16;

pub enum Answers {
    /// The lines of a file that have not been used yet.
    File(vec::IntoIter<String>),
    /// Standard input, which is read on a thread of its own from when it is first needed.
    Stdin(Option<Receiver<String>>),
}

impl Answers {
    pub fn open(path: Option<&Path>, is_stdin_taken: bool, files: &mut Files) -> Result<Self> {
        match path {
            Some(path) if path != Path::new("-") => {
                let text = decoded(&read_whole(files.source(path)?)?);
                let text =
                    text.with_context(|| format!("--input {} is not text", path.display()))?;
                Ok(Self::File(Vec::from_iter(text.lines().map(String::from)).into_iter()))
            }
            _ if is_stdin_taken => {
                ensure!(
                    path.is_none(),
                    "the program comes from standard input, so --input needs a file"
                );
                Ok(Self::File(Vec::new().into_iter()))
            }
            // Standard input may be redirected from a file. Opening it here records that file as
            // an input, so that --output cannot replace it.
            _ => files.source(Path::new("-")).map(|_| Self::Stdin(None)),
        }
    }

    /// Whether a person types them.
    pub fn are_typed(&self) -> bool {
        matches!(self, Self::Stdin(_)) && io::stdin().is_terminal()
    }

    /// The next answer, unless there are no more, or it is no longer worth `waiting`.
    pub fn next(&mut self, waiting: impl Fn() -> bool) -> Option<String> {
        let lines = match self {
            Self::File(lines) => return lines.next(),
            Self::Stdin(lines) => lines.get_or_insert_with(read_stdin),
        };
        loop {
            match lines.recv_timeout(GLANCE) {
                Err(RecvTimeoutError::Timeout) if waiting() => {}
                line => return line.ok(),
            }
        }
    }

    /// Says so if a file has answers that the program has not asked for.
    pub fn tell_unused(self) {
        if let Self::File(lines) = self
            && let count @ 1.. = lines.filter(|line| !line.trim().is_empty()).count()
        {
            note(format_args!(
                "the program did not ask for the last {} of --input",
                counted(count as u64, "line")
            ));
        }
    }
}

/// If no thread can be started, there are no lines.
fn read_stdin() -> Receiver<String> {
    let (sender, lines) = mpsc::sync_channel(0);
    let _ = thread::Builder::new().spawn(move || {
        let (mut stdin, mut line) = (io::stdin().lock(), Vec::new());
        while (&mut stdin).take(LONGEST).read_until(b'\n', &mut line).is_ok_and(|count| count > 0) {
            let text = decoded(&std::mem::take(&mut line));
            if text.is_none_or(|text| sender.send(text.trim_end_matches('\n').into()).is_err()) {
                break;
            }
        }
    });
    lines
}
