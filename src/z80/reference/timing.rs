//! True T-states from iz80's, which miscounts some instructions.

use crate::z80::opcode::has_displacement;

/// The true time of an instruction for which iz80 counted `counted`.
///
/// `prefixes` is how many `DD` or `FD` bytes it began with, and `opcode` the byte after them.
pub fn correct(counted: u64, prefixes: u64, opcode: u8) -> u64 {
    let base = match opcode {
        // `JR cc` not taken.
        0x20 | 0x28 | 0x30 | 0x38 if counted == 8 => 7,
        // `JP cc` takes the same time either way.
        _ if opcode & 0xC7 == 0xC2 => 10,
        // An `ED` opcode that does nothing is still fetched.
        0xED => counted.max(8),
        // Only here does iz80 count a prefix.
        0xCB if prefixes > 0 => counted - 4,
        // `LD (IX+d),n` adds the displacement while it fetches n.
        0x36 if prefixes > 0 => counted + 5,
        _ if prefixes > 0 && has_displacement(opcode) => counted + 8,
        _ => counted,
    };
    base + 4 * prefixes
}
