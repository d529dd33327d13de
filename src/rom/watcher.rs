//! Watching the calculator's literals begin and end, in a single call or in a whole program.

use super::address::{MEM, STKEND};
use super::literal::Literal;
use super::{Calculator, Image, Routine};
use crate::Function;
use crate::z80::memory::{fetch, word};
use crate::z80::{Reg16, Z80};

/// The calculator keeps its caller's register B here.
const BREG: u16 = 0x5C67;
const LD_A_FROM_HL: u8 = 0x7E;

/// Whatever wants to hear of literals. Each that begins inside another ends before that one does.
pub trait Listener {
    fn begin(&mut self, z80: &Z80, fetched: Fetched);
    /// The innermost literal is over. If it has not `returned` to the calculator's loop, it is
    /// `end-calc`, or it has been abandoned by a report.
    fn end(&mut self, z80: &Z80, has_returned: bool);
}

/// A literal that is about to run.
#[derive(Clone, Copy)]
pub struct Fetched {
    pub address: u16,
    /// For `fp-calc-2`, by which BASIC reaches every operation, this is the literal that it runs.
    pub literal: Literal,
    /// Whether it came by way of `fp-calc-2`.
    pub is_indirect: bool,
    /// The caller's register B, which tells a comparison which of the six it is.
    pub b: u8,
}

pub struct Watcher {
    /// The address of the instruction that fetches literals, which is $336A in the published ROM.
    fetcher: u16,
    /// The machine's stack pointer as each open literal began, from the outermost.
    open: Vec<u16>,
}

impl Watcher {
    /// It is `None` if the image does not fetch its literals by `LD A,(HL)`.
    pub fn new(image: &Image) -> Option<Self> {
        let (routine, mut fetcher) = (Routine::function(Function::Abs), None);
        Calculator::new(image).call_watched(&routine, &[1.into()], |z80| {
            let is_at_literal = z80.pair(Reg16::HL) == routine.entry() + 1;
            if is_at_literal && fetch(&z80.memory, z80.pc()) == [LD_A_FROM_HL] {
                fetcher.get_or_insert(z80.pc());
            }
        });
        Some(Self { fetcher: fetcher?, open: Vec::new() })
    }

    /// Looks at the machine before an instruction.
    #[inline]
    pub fn see(&mut self, z80: &Z80, listener: &mut impl Listener) {
        let (is_fetch, sp) = (z80.pc() == self.fetcher, z80.pair(Reg16::SP));
        // A literal ends at the next fetch at its depth, or when the machine's stack is unwound past it.
        while let Some(began) = self.open.pop_if(|&mut began| sp > began || is_fetch && sp == began)
        {
            listener.end(z80, sp == began);
        }
        if is_fetch {
            let address = z80.pair(Reg16::HL);
            let ([code], [b]) = (fetch(&z80.memory, address), fetch(&z80.memory, BREG));
            let is_indirect = Literal(code) == Literal::FP_CALC_2;
            let literal = Literal(if is_indirect { b } else { code });
            self.open.push(sp);
            listener.begin(z80, Fetched { address, literal, is_indirect, b });
        }
    }
}

/// The bytes of the value that lies `depth` places under the top of the calculator's stack.
pub fn stacked(z80: &Z80, depth: u16) -> [u8; 5] {
    fetch(&z80.memory, word(&z80.memory, STKEND).wrapping_sub(5 * (depth + 1)))
}

/// The bytes in the calculator's memory of this `number`.
pub fn memory(z80: &Z80, number: u16) -> [u8; 5] {
    fetch(&z80.memory, word(&z80.memory, MEM).wrapping_add(5 * number))
}
