//! The RAM in which a call starts. No boot is run, so it is laid out here as a running program
//! would leave it, with everything that a calculator may fairly read.

use super::Image;
use super::address::*;
use super::routine::ENTER;
use crate::z80::Memory;
use crate::z80::memory::store;

/// Words that every 48K Spectrum has after a boot.
pub const AS_BOOTED: [(u16, u16); 8] = [
    (CHARS, 0x3C00),
    (CHANS, 0x5CB6),
    (MEM, MEMBOT),
    (WORKSP, CALCULATOR_STACK),
    (STKBOT, CALCULATOR_STACK),
    (RAMTOP, 0xFF57),
    (UDG, 0xFF58),
    (P_RAMT, 0xFFFF),
];

/// Pointers to what is ours: no program, the variable x, a line of text and a channel.
const POINTERS: [(u16, u16); 10] = [
    (ERR_SP, 0xFF54),
    (PROG, VARIABLE - 1),
    (DATADD, VARIABLE - 2),
    (VARS, VARIABLE - 1),
    (E_LINE, CALCULATOR_STACK - 2),
    (K_CUR, CALCULATOR_STACK - 2),
    (CH_ADD, LINE),
    (CURCHL, CHANNEL),
    (CHANNEL, OUTPUT),
    (CURSOR, LINE),
];

/// In FLAGS: a line is being run, and not checked, and its last result was a number.
const RUNNING: u8 = 0xC0;

pub fn fresh_memory(image: &Image) -> Box<Memory> {
    let mut memory = Box::new([0; 0x1_0000]);
    store(&mut memory, 0, image.bytes());
    // No report as yet, and then FLAGS.
    store(&mut memory, ERR_NR, &[0xFF, RUNNING]);
    // The variable x and the end of the variables, then an empty line being edited and its end.
    store(&mut memory, VARIABLE - 1, &[b'x', 0, 0, 0, 0, 0, 0x80, ENTER, 0x80]);
    // LD HL,(CURSOR); LD (HL),A; INC HL; LD (CURSOR),HL; RET
    let [low, high] = CURSOR.to_le_bytes();
    store(&mut memory, OUTPUT, &[0x2A, low, high, 0x77, 0x23, 0x22, low, high, 0xC9]);
    for (address, word) in AS_BOOTED.into_iter().chain(POINTERS) {
        store(&mut memory, address, &word.to_le_bytes());
    }
    memory
}
