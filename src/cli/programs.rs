//! Reading the files that hold BASIC programs.

use std::io::{Cursor, Read};

use anyhow::{Context, Result, ensure};

use super::files::Source;
use super::note;
use super::output::extension;
use crate::basic::tape::{Tape, is_tape};
use crate::words::counted;

/// The most bytes in a listing, a tape or a file of answers.
const LARGEST: usize = 8 << 20;
/// How many bytes it takes to know a tape by.
const SIGNATURE: u64 = 9;

/// The same source, and whether it is a tape, by its first bytes or else by its name.
pub fn sniffed(Source { name, mut bytes }: Source) -> Result<(Source, bool)> {
    let mut start = Vec::new();
    (&mut bytes)
        .take(SIGNATURE)
        .read_to_end(&mut start)
        .with_context(|| format!("cannot read {name}"))?;
    let is_tape = is_tape(&start) || extension(name.as_ref()) == "tap";
    Ok((Source { name, bytes: Box::new(Cursor::new(start).chain(bytes)) }, is_tape))
}

pub fn read_whole(Source { name, bytes }: Source) -> Result<Vec<u8>> {
    let mut whole = Vec::new();
    bytes
        .take(LARGEST as u64 + 1)
        .read_to_end(&mut whole)
        .with_context(|| format!("cannot read {name}"))?;
    ensure!(whole.len() <= LARGEST, "{name} is larger than the limit of {} MiB", LARGEST >> 20);
    Ok(whole)
}

/// Says so if a tape has blocks that only a special loader could read.
pub fn tell_unread(tape: &Tape) {
    if tape.unread > 0 {
        let blocks = counted(tape.unread as u64, "block");
        note(format_args!(
            "passing over {blocks} of the tape that only a special loader could read"
        ));
    }
}
