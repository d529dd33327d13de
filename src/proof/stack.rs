//! Where the calculator's stack lies, which the prover does not know.
//!
//! The address of the first operand is called the *top*. It is sixteen free wires, so that a proof
//! holds under a stack of any depth, and above a BASIC program of any length. The ROM reaches the
//! bytes near the top through pointers that lie a constant *offset* from it. The Z80 of gates needs
//! a constant address for each byte, so it keeps them in *cells*, as if the stack were empty.
//!
//! A constant address in the [`ZONE`] might really be one of those bytes, or might not. An image
//! that uses such an address is therefore never proved.

use std::ops::{Range, RangeInclusive};

use crate::rom::address::CALCULATOR_STACK;

/// Where a function's first operand may lie. The lowest address is that of a fresh machine.
pub const TOPS: RangeInclusive<u16> = CALCULATOR_STACK..=0xFA00;
/// The offsets that have cells.
pub const OFFSETS: RangeInclusive<i16> = -24..=231;
/// Where a primitive's first operand may lie, which is at some offset from the function's.
pub const INNER_TOPS: RangeInclusive<u16> = CALCULATOR_STACK..=*TOPS.end() + *OFFSETS.end() as u16;
/// Every address that a cell may stand for. The system variables lie below it, and the machine
/// stack above.
pub const ZONE: Range<u16> = CALCULATOR_STACK.wrapping_add_signed(*OFFSETS.start())
    ..*INNER_TOPS.end() + *OFFSETS.end() as u16 + 1;

/// The cell of the first operand's first byte.
pub const TOP: u16 = CALCULATOR_STACK;

/// The cell for the byte at `offset`, if it has one.
pub fn cell(offset: i16) -> Option<u16> {
    OFFSETS.contains(&offset).then(|| TOP.wrapping_add_signed(offset))
}

/// The offset of the byte that `address` holds, if it is a cell.
pub fn offset(address: u16) -> Option<i16> {
    Some(address.wrapping_sub(TOP) as i16).filter(|offset| OFFSETS.contains(offset))
}

/// Whether `address` is the cell of a byte that lies below the first operand.
pub fn is_below(address: u16) -> bool {
    offset(address).is_some_and(|offset| offset < 0)
}
