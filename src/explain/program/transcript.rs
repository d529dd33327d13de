//! The bytes that are sent to a screen, as plain text.
//!
//! The ROM spells out a keyword, a comma or a TAB by sending more bytes, so those need nothing here.

use crate::basic::{ENTER, characters};

const AT: u8 = 0x16;
const COMMA: u8 = 0x06;
const LEFT: u8 = 0x08;
const RIGHT: u8 = 0x09;

#[derive(Default)]
pub struct Transcript {
    /// How many more bytes are the operands of a control code.
    operands: usize,
    is_within_line: bool,
}

impl Transcript {
    pub fn of(bytes: &[u8]) -> String {
        let mut transcript = Self::default();
        bytes.iter().filter_map(|&byte| transcript.next(byte)).collect()
    }

    /// What the next `byte` adds to the text. Colours add nothing, and AT starts a new line.
    pub fn next(&mut self, byte: u8) -> Option<char> {
        if self.operands > 0 {
            self.operands -= 1;
            return None;
        }
        self.operands = characters::operands(byte);
        let text = match byte {
            ENTER => '\n',
            AT if self.is_within_line => '\n',
            RIGHT => ' ',
            COMMA | LEFT => return None,
            // A Spectrum shows a question mark for a control code that means nothing to it.
            ..b' ' if self.operands == 0 => '?',
            _ => characters::shown(byte)?,
        };
        self.is_within_line = text != '\n';
        Some(text)
    }
}
