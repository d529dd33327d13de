//! What both cores need to know of how instructions are spelt.

/// Whether `opcode` has `(HL)` as an operand, which a prefix turns into `(IX+d)`.
pub fn has_displacement(opcode: u8) -> bool {
    match opcode {
        0x76 => false,
        0x34..=0x36 | 0x70..=0x77 => true,
        0x40..=0xBF => opcode & 7 == 6,
        _ => false,
    }
}

/// Whether `DD` or `FD` before `next` does nothing, and so is an instruction of its own.
pub fn ignores_prefix(next: u8) -> bool {
    matches!(next, 0xDD | 0xED | 0xFD)
}

/// The three octal digits by which opcodes are laid out.
pub fn octal(opcode: u8) -> (u8, u8, u8) {
    (opcode >> 6, opcode >> 3 & 7, opcode & 7)
}
