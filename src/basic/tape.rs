//! Tapes, in the TAP and TZX formats, and the +3's files, which are read as tapes of one file.
//!
//! A tape is a row of *blocks*. Each is a flag byte, some data, and a checksum. A program takes two:
//! a header that gives its name and its length, and then its bytes.

use super::stored::{Numeral, numerals};
use super::{characters, tzx};

const HEADER: u8 = 0x00;
const DATA: u8 = 0xFF;
/// The kind of file that a program is, as its header says.
const PROGRAM: u8 = 0;
/// A header has a line number from here up if the program does not start by itself.
const NO_START: u16 = 0x8000;
const PLUS_3: &[u8] = b"PLUS3DOS\x1A";

pub struct Tape {
    pub blocks: Vec<Block>,
    /// How many blocks could not be read, because they are not in the ROM's own form.
    pub unread: usize,
}

#[derive(Clone)]
pub struct Block {
    /// Where in the file its flag byte is.
    pub offset: usize,
    pub flag: u8,
    pub data: Vec<u8>,
}

pub struct Program<'a> {
    pub name: String,
    /// The line at which it starts by itself, if it does.
    pub start: Option<u16>,
    /// Its lines, without the variables that were saved after them, and where they are in the file.
    pub lines: &'a [u8],
    pub offset: usize,
    /// Its own two blocks, and all that follow them.
    blocks: &'a [Block],
}

#[derive(Debug, thiserror::Error)]
#[error("at offset {offset} (0x{offset:X}), {cause}")]
pub struct TapeError {
    pub offset: usize,
    pub cause: String,
}

impl TapeError {
    pub(super) fn new(offset: usize, cause: impl Into<String>) -> Self {
        Self { offset, cause: cause.into() }
    }
}

/// Whether a file that begins with `start` is a tape. A TAP file has no signature, so it is known by
/// the length and the flag of a first block, which no text has.
pub fn is_tape(start: &[u8]) -> bool {
    let is_tap = match *start {
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => false,
        [19, 0, HEADER, ..] | [_, _, DATA, ..] => true,
        _ => false,
    };
    is_tap || start.starts_with(tzx::SIGNATURE) || start.starts_with(PLUS_3)
}

impl Tape {
    pub fn read(file: &[u8]) -> Result<Self, TapeError> {
        if file.starts_with(tzx::SIGNATURE) {
            return tzx::read(file);
        } else if file.starts_with(PLUS_3) {
            return Ok(Self { blocks: plus_3(file)?.into(), unread: 0 });
        }
        let (mut blocks, mut offset) = (Vec::new(), 0);
        while offset < file.len() {
            let length = number(file, offset, 2)?;
            blocks.push(Block::read(file, offset + 2, length)?);
            offset += 2 + length;
        }
        Ok(Self { blocks, unread: 0 })
    }

    /// The programs on it, in order.
    pub fn programs(&self) -> Result<Vec<Program<'_>>, TapeError> {
        let is_header = |block: &Block| {
            block.flag == HEADER && block.data.len() == 17 && block.data[0] == PROGRAM
        };
        let starts = (0..self.blocks.len()).filter(|&index| is_header(&self.blocks[index]));
        starts.map(|index| Program::read(&self.blocks[index..])).collect()
    }
}

impl Block {
    /// The block of this `length`, counting its flag and its checksum, at `offset` in the `file`.
    pub(super) fn read(file: &[u8], offset: usize, length: usize) -> Result<Self, TapeError> {
        let bytes = part(file, offset, length)?;
        let &[flag, ref data @ .., checksum] = bytes else {
            return Err(TapeError::new(
                offset,
                format!("a block of {length} bytes is too short to have a flag and a checksum"),
            ));
        };
        match data.iter().fold(flag, |sum, byte| sum ^ byte) {
            due if due == checksum => Ok(Self { offset, flag, data: data.into() }),
            due => Err(TapeError::new(
                offset,
                format!(
                    "a block has the checksum 0x{checksum:02X}, but its bytes make 0x{due:02X}"
                ),
            )),
        }
    }
}

impl<'a> Program<'a> {
    /// The program whose header is the first of `blocks`.
    fn read(blocks: &'a [Block]) -> Result<Self, TapeError> {
        let header = &blocks[0];
        let name = characters::text(&header.data[1..11]);
        let [length, start, variables] =
            [11, 13, 15].map(|at| u16::from_le_bytes([header.data[at], header.data[at + 1]]));
        let flaw =
            |offset, cause: &str| TapeError::new(offset, format!("the program '{name}' {cause}"));
        let body = blocks.get(1).filter(|block| block.flag == DATA);
        let body = body
            .ok_or_else(|| flaw(header.offset, "has a header, but no block of data follows it"))?;
        if body.data.len() != usize::from(length) {
            return Err(flaw(
                body.offset,
                &format!("has {} bytes, but its header says {length}", body.data.len()),
            ));
        }
        let lines = body.data.get(..variables.into());
        let lines = lines.ok_or_else(|| {
            flaw(header.offset, "has a header that puts its variables past its end")
        })?;
        Ok(Self {
            start: (start < NO_START).then_some(start),
            lines,
            offset: body.offset + 1,
            blocks,
            name,
        })
    }

    pub fn numerals(&self) -> Result<Vec<Numeral<'a>>, TapeError> {
        let cause = format!("a line runs past the end of the program '{}'", self.name);
        numerals(self.lines).map_err(|offset| TapeError::new(self.offset + offset, cause))
    }

    /// The tape from this program on. Its header is changed so that it does not start by itself.
    pub fn tape(&self) -> Vec<Block> {
        let mut blocks = self.blocks.to_vec();
        blocks[0].data[13..15].copy_from_slice(&NO_START.to_le_bytes());
        blocks
    }
}

/// The two blocks that a +3DOS file would have on a tape. Its own header has 128 bytes, the last of
/// which is the sum of the others.
fn plus_3(file: &[u8]) -> Result<[Block; 2], TapeError> {
    let header = part(file, 0, 128)?;
    let (checksum, due) =
        (header[127], header[..127].iter().fold(0, |sum, &byte| byte.wrapping_add(sum)));
    if checksum != due {
        return Err(TapeError::new(
            127,
            format!("the header has the checksum 0x{checksum:02X}, but its bytes make 0x{due:02X}"),
        ));
    }
    let data = part(file, 128, number(file, 16, 2)?)?.into();
    let description = [&header[15..16], b"+3DOS file", &header[16..22]].concat();
    Ok([
        Block { offset: 15, flag: HEADER, data: description },
        Block { offset: 127, flag: DATA, data },
    ])
}

/// The `length` bytes at `offset` in the `file`.
pub(super) fn part(file: &[u8], offset: usize, length: usize) -> Result<&[u8], TapeError> {
    let rest = file.get(offset..).unwrap_or_default();
    rest.get(..length).ok_or_else(|| {
        TapeError::new(
            offset,
            format!(
                "a block is cut short: it needs {length} bytes, and the file has only {}",
                rest.len()
            ),
        )
    })
}

/// The number that is stored in those bytes, with its lowest byte first.
pub(super) fn number(file: &[u8], offset: usize, length: usize) -> Result<usize, TapeError> {
    Ok(part(file, offset, length)?
        .iter()
        .rev()
        .fold(0, |number, &byte| number << 8 | usize::from(byte)))
}
