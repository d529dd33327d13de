//! Lines of text from a file in any usual encoding, with any line ending, in bounded memory.

use std::collections::VecDeque;
use std::fmt;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// The longest line read, in bytes.
pub const MAX_LINE: usize = 1 << 20;

/// How many bytes are looked at to recognise UTF-16 that has no byte-order mark.
const SNIFF: u64 = 8;

#[derive(Clone)]
pub struct Line {
    pub place: Place,
    pub text: String,
}

#[derive(Clone)]
pub struct Place {
    pub file: Arc<str>,
    /// Counting from 1.
    pub line: u64,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, line {}", self.file, self.line)
    }
}

pub struct Lines {
    /// UTF-16 has been turned into UTF-8 here; anything else comes as it is.
    bytes: BufReader<Box<dyn Read>>,
    /// What to call the file in a message.
    pub name: Arc<str>,
    /// Lines that have been previewed.
    ahead: VecDeque<Line>,
    /// How many lines have come from the file.
    number: u64,
    after_carriage_return: bool,
}

impl Lines {
    pub fn new(name: &str, source: impl Read + 'static) -> Result<Self> {
        let mut source = Fused(Some(source));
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
            ahead: VecDeque::new(),
            number: 0,
            after_carriage_return: false,
        })
    }

    pub fn next(&mut self) -> Result<Option<Line>> {
        self.ahead.pop_front().map_or_else(|| self.read(), |line| Ok(Some(line)))
    }

    /// The first lines that count, up to `most`. They, and any between them, are still to be read.
    pub fn preview(&mut self, most: usize, counts: impl Fn(&Line) -> bool) -> Result<Vec<Line>> {
        let (mut head, mut held) = (Vec::new(), 0);
        while head.len() < most
            && held < MAX_LINE
            && let Some(line) = self.read()?
        {
            head.extend(counts(&line).then(|| line.clone()));
            if !head.is_empty() {
                held += size_of::<Line>() + line.text.len();
                self.ahead.push_back(line);
            }
        }
        Ok(head)
    }

    /// Passes over the previewed lines before this one.
    pub fn skip_to(&mut self, number: u64) {
        self.ahead.retain(|line| line.place.line >= number);
    }

    /// A line from the file: as UTF-8 if it is that, and otherwise as Windows-1252.
    fn read(&mut self) -> Result<Option<Line>> {
        self.number += 1;
        let place = Place { file: self.name.clone(), line: self.number };
        let Some(bytes) = self.next_bytes().with_context(|| place.to_string())? else {
            return Ok(None);
        };
        let mut text = String::from_utf8(bytes).unwrap_or_else(|error| {
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        });
        // Joined files have a byte-order mark on later lines too, and DOS ends with Ctrl-Z.
        text.drain(..text.len() - text.trim_start_matches(['\u{FEFF}', '\u{1A}']).len());
        Ok(Some(Line { place, text }))
    }

    fn next_bytes(&mut self) -> Result<Option<Vec<u8>>> {
        if std::mem::take(&mut self.after_carriage_return)
            && self.bytes.fill_buf()?.starts_with(b"\n")
        {
            self.bytes.consume(1);
        }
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

/// A reader that stays ended. A terminal would wait for another Ctrl-D each time it was asked.
struct Fused<R>(Option<R>);

impl<R: Read> Read for Fused<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.as_mut().map_or(Ok(0), |source| source.read(buffer))?;
        self.0.take_if(|_| count == 0 && !buffer.is_empty());
        Ok(count)
    }
}
