//! Reading the files that hold BASIC programs.

use std::io::{Cursor, Read};

use anyhow::{Context, Result, ensure};

use super::files::Source;
use super::note;
use super::output::extension;
use crate::basic::tape::is_tape;
use crate::explain::program::{LARGEST_FILE, ProgramError, ProgramFile};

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
        .take(LARGEST_FILE as u64 + 1)
        .read_to_end(&mut whole)
        .with_context(|| format!("cannot read {name}"))?;
    ensure!(
        whole.len() <= LARGEST_FILE,
        "{name} is larger than the limit of {} MiB",
        LARGEST_FILE >> 20
    );
    Ok(whole)
}

/// Reads a tape or a listing, and tells the user of anything odd in it.
pub fn read_program(bytes: &[u8], is_tape: bool) -> Result<ProgramFile, ProgramError> {
    let file = if is_tape { ProgramFile::tape(bytes) } else { ProgramFile::listing(bytes) }?;
    file.notes().iter().for_each(|text| note(format_args!("{text}")));
    Ok(file)
}
