//! Lines of text from a file in any usual encoding, with any line ending, in bounded memory.

use std::collections::VecDeque;
use std::fmt;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::rc::Rc;

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::kind::Look;

/// The longest line that is held whole, in bytes.
pub const MAX_LINE: usize = 1 << 20;
/// How many lines are looked at to find the header, and how many rows to judge the columns.
pub const HEAD: usize = 200;

pub struct Line {
    pub place: Place,
    pub text: String,
    pub look: Look,
    /// Whether this is only a piece of a line that is over [`MAX_LINE`].
    is_cut: bool,
}

impl Line {
    pub fn check_length(&self) -> Result<()> {
        let Self { place, is_cut, .. } = self;
        ensure!(
            !is_cut,
            "{place}: it is longer than the limit of {MAX_LINE} bytes; put one row on each line"
        );
        Ok(())
    }
}

#[derive(Clone)]
pub struct Place<File = Rc<str>> {
    pub file: File,
    /// Counting from 1.
    pub line: u64,
}

impl<File: fmt::Display> fmt::Display for Place<File> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, line {}", self.file, self.line)
    }
}

pub struct Lines {
    /// UTF-16 has been turned into UTF-8 here; anything else comes as it is.
    bytes: BufReader<Box<dyn Read>>,
    /// Where `bytes` has got to.
    place: Place,
    after_carriage_return: bool,
    /// Lines that have been previewed.
    ahead: VecDeque<Line>,
    /// What to advise if the file is not text.
    cure: &'static str,
}

impl Lines {
    pub fn new(name: &str, source: impl Read + 'static, cure: &'static str) -> Result<Self> {
        let (mut source, mut start) = (Fused(Some(source)), Vec::new());
        let read = source.by_ref().take(8).read_to_end(&mut start);
        read.with_context(|| format!("cannot read {name}"))?;
        match start[..] {
            [b'P', b'K', 3, 4, ..] => {
                bail!("{name} is a workbook (xlsx, ods) or a zip file; {cure}")
            }
            [0xD0, 0xCF, 0x11, 0xE0, ..] => bail!("{name} is a workbook (xls), not text; {cure}"),
            [0x1F, 0x8B, ..] => bail!("{name} is compressed with gzip; unpack it first"),
            [b'%', b'P', b'D', b'F', b'-', ..] => bail!("{name} is a PDF, not text; {cure}"),
            _ => {}
        }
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
        let (bytes, place) = (
            BufReader::with_capacity(1 << 16, Box::new(decoded) as _),
            Place { file: name.into(), line: 1 },
        );
        Ok(Self { bytes, place, after_carriage_return: false, ahead: VecDeque::new(), cure })
    }

    /// Where the next line is.
    pub fn place(&self) -> Place {
        self.ahead.front().map_or(&self.place, |line| &line.place).clone()
    }

    pub fn next(&mut self) -> Result<Option<Line>> {
        self.piece()?.map(|line| line.check_length().map(|()| line)).transpose()
    }

    /// Adds the next line to `text`, or the next piece of a long one. False at the end.
    pub fn append_to(&mut self, text: &mut String) -> Result<bool> {
        let Some(line) = self.piece()? else { return Ok(false) };
        text.extend([&*line.text, if line.is_cut { "" } else { "\n" }]);
        Ok(true)
    }

    /// The first lines, which are still to be read. Of a long opening comment, only the end is kept.
    pub fn preview(&mut self) -> Result<&[Line]> {
        let size = |line: &Line| size_of::<Line>() + line.text.len();
        let (mut texts, mut held) = (0, 0);
        while texts < HEAD
            && held < MAX_LINE
            && let Some(line) = self.read()?
        {
            while texts == 0 && held > 0 && held + size(&line) > MAX_LINE / 4 {
                held -= self.ahead.pop_front().as_ref().map_or(held, size);
            }
            texts += usize::from(line.look == Look::Text);
            held += size(&line);
            self.ahead.push_back(line);
        }
        Ok(self.ahead.make_contiguous())
    }

    fn piece(&mut self) -> Result<Option<Line>> {
        self.ahead.pop_front().map_or_else(|| self.read(), |line| Ok(Some(line)))
    }

    /// A line from the file: as UTF-8 if it is that, and otherwise as Windows-1252.
    fn read(&mut self) -> Result<Option<Line>> {
        let place = self.place.clone();
        let Some(bytes) = self.read_bytes().with_context(|| place.to_string())? else {
            return Ok(None);
        };
        let is_cut = bytes.len() > MAX_LINE;
        self.place.line += u64::from(!is_cut);
        let mut text = String::from_utf8(bytes).unwrap_or_else(|error| {
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        });
        // Joined files have a byte-order mark on later lines too, and DOS ends with Ctrl-Z.
        if text.starts_with(['\u{FEFF}', '\u{1A}']) {
            text = text.trim_start_matches(['\u{FEFF}', '\u{1A}']).into();
        }
        Ok(Some(Line { place, look: Look::of(&text), text, is_cut }))
    }

    fn read_bytes(&mut self) -> Result<Option<Vec<u8>>> {
        if std::mem::take(&mut self.after_carriage_return)
            && self.bytes.fill_buf()?.starts_with(b"\n")
        {
            self.bytes.consume(1);
        }
        let mut line = Vec::new();
        loop {
            let available = self.bytes.fill_buf()?;
            // A long line is cut between characters, of which the longest has four bytes.
            let is_full = |&next: &u8| line.len() > MAX_LINE + if next >> 6 == 2 { 3 } else { 0 };
            if available.first().is_none_or(is_full) {
                return Ok((!line.is_empty()).then_some(line));
            }
            let room = available.len().min(MAX_LINE.saturating_sub(line.len()) + 1);
            let end = memchr::memchr3(b'\n', b'\r', 0, &available[..room]);
            line.extend_from_slice(&available[..end.unwrap_or(room)]);
            let ending = end.map(|end| available[end]);
            self.bytes.consume(end.map_or(room, |end| end + 1));
            if let Some(ending) = ending {
                ensure!(
                    ending != 0,
                    "it holds NUL bytes, so it is binary, not text; {}",
                    self.cure
                );
                self.after_carriage_return = ending == b'\r';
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
