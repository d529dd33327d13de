//! The TZX format, in which a tape's blocks lie among descriptions, pauses and raw sound.

use super::tape::{Block, Tape, TapeError, number, part};

pub const SIGNATURE: &[u8] = b"ZXTape!\x1A";

/// Blocks that are saved by the ROM's own routine, or in the same form at another speed.
const STANDARD: u8 = 0x10;
const TURBO: u8 = 0x11;
/// Other kinds that may hold a program, in forms that only a special loader can read.
const SPECIAL: [u8; 4] = [0x14, 0x15, 0x18, 0x19];

pub fn read(file: &[u8]) -> Result<Tape, TapeError> {
    // The file's own header is laid out as a block whose kind is its first letter.
    let (mut tape, mut offset) = (Tape { blocks: Vec::new(), unread: 0 }, 0);
    while let Some(&kind) = file.get(offset) {
        let (head, width, unit) = layout(kind);
        let (start, count) = (offset + 1 + head, number(file, offset + 1 + head - width, width)?);
        let length = part(file, start, count.saturating_mul(unit))?.len();
        match kind {
            STANDARD => tape.blocks.push(Block::read(file, start, length)?),
            // A special loader need not use the ROM's checksum.
            TURBO => match Block::read(file, start, length) {
                Ok(block) => tape.blocks.push(block),
                Err(_) => tape.unread += 1,
            },
            _ => tape.unread += usize::from(SPECIAL.contains(&kind)),
        }
        offset = start + length;
    }
    Ok(tape)
}

/// For a `kind` of block: how many bytes its head has, how many at the end of those are a count, and
/// how many more bytes follow for each unit of that count.
fn layout(kind: u8) -> (usize, usize, usize) {
    match kind {
        STANDARD => (4, 2, 1),
        TURBO => (18, 3, 1),
        0x12 => (4, 0, 0),
        0x13 => (1, 1, 2),
        0x14 => (10, 3, 1),
        0x15 => (8, 3, 1),
        0x20 | 0x23 | 0x24 => (2, 0, 0),
        0x21 | 0x30 => (1, 1, 1),
        0x22 | 0x25 | 0x27 => (0, 0, 0),
        0x26 => (2, 2, 2),
        0x28 | 0x32 => (2, 2, 1),
        0x31 => (2, 1, 1),
        0x33 => (1, 1, 3),
        0x34 => (8, 0, 0),
        0x35 => (20, 4, 1),
        0x40 => (4, 3, 1),
        b'Z' => (9, 0, 0),
        // Every kind that has been added since starts with its length.
        _ => (4, 4, 1),
    }
}
