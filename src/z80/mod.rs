//! The processor alone, twice over. Neither core knows what program it runs.
//!
//! [`Z80`] is the reference: iz80, corrected. [`Lanes`] is the lockstep core, which is the Z80 of
//! [`circuit`] with a gate for thousands of machines at once. Both take a [`Call`] and a
//! [`Memory`], and come to the same [`End`].

#[cfg(test)]
mod cases;
pub mod circuit;
mod lanes;
pub mod memory;
pub mod next;
mod opcode;
mod reference;

pub use circuit::Beyond;
pub use circuit::op::Pair;
pub use lanes::{Ended, Lanes};
pub use memory::Memory;
pub use next::Processor;
pub use reference::{Reg16, Z80};

/// What every port reads as. Writes to ports are lost, and no interrupt ever comes.
const IDLE_PORT: u8 = 0xFF;

/// The register pairs other than PC and SP: BC, DE, HL, AF, IX and IY, and then the alternates of
/// the first four.
pub type Pairs = [u16; 10];

/// How a run starts and where it ends.
#[derive(Clone, Copy)]
pub struct Call<const EXITS: usize> {
    pub entry: u16,
    pub sp: u16,
    pub pairs: Pairs,
    /// The run is over on reaching any of these addresses.
    pub exits: [u16; EXITS],
    /// The most instructions that it may take.
    pub budget: u32,
}

impl<const EXITS: usize> Call<EXITS> {
    #[inline(always)]
    #[expect(clippy::manual_contains, reason = "`contains` is slower on so few")]
    fn ends_at(&self, address: u16) -> bool {
        self.exits.iter().any(|&exit| exit == address)
    }
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// It reached this exit.
    Exit(u16),
    /// It executed `HALT`.
    Halt,
    /// It used up its budget.
    Hang,
    /// It came to a Z80N instruction that is not run. Only the reference core ends so.
    Stuck,
}
