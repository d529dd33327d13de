//! Lines of text from a file in any usual encoding, with any line ending, in bounded memory.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::cli::staged::advise;

/// The longest line read, in bytes.
pub const MAX_LINE: usize = 1 << 16;

/// How many bytes are looked at to recognise UTF-16 that has no byte-order mark.
const SNIFF: u64 = 8;

pub struct Lines {
    /// UTF-16 has been turned into UTF-8 here; anything else comes as it is.
    bytes: BufReader<Box<dyn Read>>,
    /// What to call the file in a message.
    pub name: String,
    /// The number of the line read last, from 1.
    pub number: u64,
    after_carriage_return: bool,
}

impl Lines {
    /// The lines of a file, or of standard input if `path` is `-`.
    pub fn open(path: &Path) -> Result<Self> {
        if path == "-" {
            return Self::new("stdin", io::stdin()).context("cannot read standard input");
        }
        let name = path.display().to_string();
        ensure!(!path.is_dir(), "cannot read {name}: it is a directory; give a file");
        let file = File::open(path).map_err(advise);
        file.and_then(|file| Self::new(&name, file)).with_context(|| format!("cannot read {name}"))
    }

    pub fn new(name: &str, mut source: impl Read + 'static) -> Result<Self> {
        let mut start = Vec::new();
        source.by_ref().take(SNIFF).read_to_end(&mut start)?;
        let zero_at = |parity| start.iter().skip(parity).step_by(2).any(|&byte| byte == 0);
        let unmarked = match (zero_at(0), zero_at(1)) {
            (false, true) => Some(UTF_16LE),
            (true, false) => Some(UTF_16BE),
            _ => None,
        };
        let decoded = DecodeReaderBytesBuilder::new()
            .encoding(unmarked)
            .bom_override(true)
            .utf8_passthru(true)
            .build(Cursor::new(start).chain(source));
        Ok(Self {
            bytes: BufReader::new(Box::new(decoded)),
            name: name.into(),
            number: 0,
            after_carriage_return: false,
        })
    }

    /// The next line: as UTF-8 if it is that, and otherwise as Windows-1252.
    pub fn next(&mut self) -> Result<Option<String>> {
        let bytes =
            self.next_bytes().with_context(|| format!("{}, line {}", self.name, self.number));
        let Some(bytes) = bytes? else { return Ok(None) };
        let line = String::from_utf8(bytes).unwrap_or_else(|error| {
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        });
        // Joined files have a byte-order mark on more lines than the first, and DOS ends with Ctrl-Z.
        let marks = ['\u{FEFF}', '\u{1A}'];
        Ok(Some(if line.starts_with(marks) { line.trim_start_matches(marks).into() } else { line }))
    }

    fn next_bytes(&mut self) -> Result<Option<Vec<u8>>> {
        if std::mem::take(&mut self.after_carriage_return)
            && self.bytes.fill_buf()?.starts_with(b"\n")
        {
            self.bytes.consume(1);
        }
        self.number += 1;
        let mut line = Vec::new();
        loop {
            let available = self.bytes.fill_buf()?;
            if available.is_empty() {
                return Ok((!line.is_empty()).then_some(line));
            }
            let end = available.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let taken = end.unwrap_or(available.len());
            ensure!(
                !available[..taken].contains(&0),
                "it holds NUL bytes, so this is not text; save it as CSV in UTF-8"
            );
            line.extend_from_slice(&available[..taken]);
            ensure!(
                line.len() <= MAX_LINE,
                "it is longer than the limit of {MAX_LINE} bytes; put one row on each line"
            );
            self.after_carriage_return = available.get(taken) == Some(&b'\r');
            self.bytes.consume(taken + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(Some(line));
            }
        }
    }
}
