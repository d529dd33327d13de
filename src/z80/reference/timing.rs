//! True T-states from iz80's, which miscounts some instructions.

use iz80::{Cpu, Machine};

use crate::z80::opcode::has_displacement;

/// Executes one instruction, and gives the T-states that iz80 counts for it.
#[inline]
pub fn count(cpu: &mut Cpu, bus: &mut dyn Machine) -> u64 {
    let before = cpu.cycle_count();
    cpu.execute_instruction(bus);
    cpu.cycle_count() - before
}

/// The true time of `opcode` with no prefix.
#[inline]
pub fn plain(counted: u64, opcode: u8) -> u64 {
    match opcode {
        // `JR cc` not taken.
        0x20 | 0x28 | 0x30 | 0x38 if counted == 8 => 7,
        // `JP cc` takes the same time either way.
        _ if opcode & 0xC7 == 0xC2 => 10,
        _ => counted,
    }
}

/// The true time of `opcode` after `DD` or `FD`. iz80 counts neither prefix nor displacement.
pub fn indexed(counted: u64, opcode: u8) -> u64 {
    let displacement = match opcode {
        // `LD (IX+d),n` adds the displacement while it fetches n.
        0x36 => 5,
        _ if has_displacement(opcode) => 8,
        _ => 0,
    };
    4 + displacement + plain(counted, opcode)
}

/// The true time of an opcode after `ED`. One that does nothing is still fetched.
pub fn extended(counted: u64) -> u64 {
    counted.max(8)
}
