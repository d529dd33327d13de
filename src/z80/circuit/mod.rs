//! A Z80 made of logic gates, which stands for many machines at once.
//!
//! A register is eight names of [`bits`]. So loads, shifts and `EXX` only move names, arithmetic
//! is a row of [`Gates`], and whatever is the same in all machines is a constant that costs no
//! gate at all. Each machine is called a lane.
//!
//! Lanes at the same instruction form a [`group`]. A group splits where its lanes disagree on a
//! branch or an address, and groups merge where they meet again, which [`order`] and the
//! [`schedule`] arrange.

mod access;
mod alu;
pub mod bits;
mod decode;
pub mod execute;
pub mod group;
mod next;
pub mod op;
pub mod order;
pub mod program;
pub mod ram;
pub mod schedule;

use bits::{Bit, Byte, Word};

/// What gives the bits their values.
pub trait Gates {
    /// A set of lanes.
    type Mask: Clone;

    /// Whether the lanes must stand for real machines in any state, as a proof needs. If not, they
    /// copy the reference core even where that only guesses what the hardware does, and the seven
    /// methods that follow can be left as they are.
    const IS_STRICT: bool = false;

    /// The byte that RAM held at `address` when the run began, where the layout does not know it.
    /// Gates that cannot make such a byte give up on the lanes.
    fn untouched(&mut self, _address: u16) -> Result<Byte, Beyond> {
        Err(Beyond)
    }

    /// A new byte that may have any value, and has nothing to do with any other.
    fn unknown(&mut self, _: Unknown) -> Result<Byte, Beyond> {
        Err(Beyond)
    }

    /// Hears that the byte at `address` is run as code, or is read.
    #[inline(always)]
    fn visit(&mut self, _address: u16) {}

    /// Lets an instruction use an `address` that is the same in all lanes, or gives up on them.
    #[inline(always)]
    fn fixed(&self, address: u16) -> Result<u16, Beyond> {
        Ok(address)
    }

    /// A *plain* pointer that `word` equals in some lanes of `mask`, and a bit that is 1 wherever
    /// the two are equal. A plain pointer is a constant, or lies a constant distance from a base
    /// address that the gates keep.
    fn likely_pointer(&mut self, _mask: &Self::Mask, _word: Word) -> Result<(Word, Bit), Beyond> {
        Err(Beyond)
    }

    /// The address in the layout that stands for the byte `offset` past a `plain` pointer.
    fn target(&self, _plain: Word, _offset: i8) -> Result<u16, Beyond> {
        Err(Beyond)
    }

    /// `pointer + step`, if both that and `pointer` lie near the base address.
    fn moved(&mut self, _pointer: Word, _step: u16) -> Option<Word> {
        None
    }

    fn and(&mut self, a: Bit, b: Bit) -> Bit;
    fn xor(&mut self, a: Bit, b: Bit) -> Bit;
    /// `a + b + carry`, and the carry out.
    fn add(&mut self, a: Byte, b: Byte, carry: Bit) -> (Byte, Bit);
    /// `yes` where `choice` is 1, and `no` elsewhere.
    fn select(&mut self, choice: Bit, yes: Byte, no: Byte) -> Byte;
    fn is_zero(&mut self, byte: Byte) -> Bit;
    fn has_even_parity(&mut self, byte: Byte) -> Bit;

    /// [`Gates::add`], where only the lanes of `mask` matter.
    fn add_in(&mut self, _mask: &Self::Mask, a: Byte, b: Byte, carry: Bit) -> (Byte, Bit) {
        self.add(a, b, carry)
    }

    fn or(&mut self, a: Bit, b: Bit) -> Bit {
        !self.and(!a, !b)
    }

    /// The value that `bit` has in all the lanes of `mask`. `None` is always a safe answer.
    fn unanimous(&mut self, mask: &Self::Mask, bit: Bit) -> Option<bool>;
    /// The lanes of `mask` in which `bit` is 1.
    fn narrow(&mut self, mask: &Self::Mask, bit: Bit) -> Self::Mask;
    /// The lanes of two masks that have none in common, and a bit that among those is 1 in the
    /// second's.
    fn join(&mut self, first: &Self::Mask, second: &Self::Mask) -> (Self::Mask, Bit);

    fn collection_is_due(&self) -> bool;
    /// Frees the name of every bit that is not in these `bytes` and `masks`, or gives up the run.
    fn collect(
        &mut self,
        bytes: &mut dyn Iterator<Item = Byte>,
        masks: &mut dyn ExactSizeIterator<Item = &Self::Mask>,
    ) -> Result<(), Beyond>;
}

/// Why the value of a byte is not known.
#[derive(Clone, Copy)]
pub enum Unknown {
    /// It was dropped to save work.
    Forgotten,
    /// It comes from a port, or from a hidden register that the circuit does not keep.
    Hardware,
}

/// Some lanes have met something that the circuit does not implement.
#[derive(Debug)]
pub struct Beyond;
