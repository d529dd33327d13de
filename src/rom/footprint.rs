//! Which bytes of the ROM a stretch of a call has used.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Calculator, Routine};
use crate::Number;
use crate::z80::memory::{RAM, fetch};
use crate::z80::{Reg16, Z80};

/// The addresses in the ROM of the instructions that run `during` these T-states of a call, and of
/// the data that they read in the usual ways.
pub fn footprint(
    calculator: &mut Calculator,
    routine: &Routine,
    operands: &[Number],
    during: Range<u64>,
) -> BTreeSet<u16> {
    let (mut used, mut last) = (BTreeSet::new(), None);
    calculator.call_watched(routine, operands, |z80| {
        if let Some((start, opcode)) = last.take() {
            let length = length(opcode, z80.pc().wrapping_sub(start));
            used.extend((0..length).map(|offset| u16::wrapping_add(start, offset)));
        }
        if during.contains(&z80.tstates) {
            last = Some((z80.pc(), z80.memory[usize::from(z80.pc())]));
            used.extend(data_address(z80));
        }
    });
    used.retain(|&address| address < RAM);
    used
}

/// The length of an instruction that starts with `opcode`, and that moved PC on by `step`.
fn length(opcode: u8, step: u16) -> u16 {
    match opcode {
        0x10 | 0x18 | 0x20 | 0x28 | 0x30 | 0x38 => 2,
        _ if matches!(opcode & 0xC7, 0xC2 | 0xC4) || matches!(opcode, 0xC3 | 0xCD) => 3,
        _ if matches!(opcode & 0xC7, 0xC0 | 0xC7) || matches!(opcode, 0xC9 | 0xE9) => 1,
        _ if (1..=4).contains(&step) => step,
        _ => 2,
    }
}

/// The address that the next instruction reads, if it is a load, a sum or a block copy.
fn data_address(z80: &Z80) -> Option<u16> {
    match fetch::<3>(&z80.memory, z80.pc()) {
        [0x0A, ..] => Some(z80.pair(Reg16::BC)),
        [0x1A, ..] => Some(z80.pair(Reg16::DE)),
        [0x3A, low, high] => Some(u16::from_le_bytes([low, high])),
        [0xED, 0xA0 | 0xA8 | 0xB0 | 0xB8, _] => Some(z80.pair(Reg16::HL)),
        [opcode, ..] if matches!(opcode & 0xC7, 0x46 | 0x86) => Some(z80.pair(Reg16::HL)),
        _ => None,
    }
}
