//! A Z80 made of logic gates, which stands for many machines at once.
//!
//! A register is eight names of [`bits`]. So loads, shifts and `EXX` only move names, arithmetic
//! is a row of [`Gates`], and whatever is the same in all machines is a constant that costs no
//! gate at all. Each machine is called a lane.
//!
//! Lanes at the same instruction form a [`group`]. A group splits where its lanes disagree on a
//! branch or an address, and groups merge where they meet again, which [`order`] arranges.

mod alu;
pub mod bits;
mod decode;
pub mod execute;
pub mod group;
pub mod op;
pub mod order;
pub mod program;
pub mod ram;

/// What gives the bits their values. The circuit asks it only for `and`, `or`, `xor`, `add`,
/// `select`, `is_zero`, `has_even_parity` and `unanimous`, and knows nothing else of it.
type Gates = super::lanes::Planes;

/// Some lanes have met something that the circuit does not implement.
pub struct Beyond;
