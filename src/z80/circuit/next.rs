//! The Z80N's added instructions, as gates.

use std::array::from_fn;

use super::bits::{Bit, Byte, Word, constant};
use super::execute::Cpu;
use super::op::{Alu, Pair, Reg, flag};
use super::{Beyond, Gates};
use crate::z80::next::{Added, Target};

impl<G: Gates> Cpu<'_, G> {
    #[inline(never)]
    pub(super) fn added(&mut self, added: Added, wanted: u8) -> Result<(), Beyond> {
        let (a, de) = (self.group[Reg::A], self.group.pair(Pair::De));
        match added {
            Added::SwapDigits => self.group[Reg::A] = Byte(from_fn(|i| a.0[i ^ 4])),
            Added::Mirror => self.group[Reg::A] = Byte(from_fn(|i| a.0[7 - i])),
            Added::Test(mask) => _ = self.unit(wanted).apply(Alu::And, a, mask.into()),
            Added::Barrel(barrel) => {
                let count = self.settle([self.group[Reg::B].over(Byte::ZERO, 31), Byte::ZERO]);
                let bits = barrel.moved(from_fn(|i| de[i / 8].0[i % 8]), count as u8);
                self.group.pairs[Pair::De as usize] =
                    [0, 8].map(|low| Byte(from_fn(|i| bits[low + i])));
            }
            Added::Multiply => self.group.pairs[Pair::De as usize] = product(self.gates, de),
            Added::AddA(target) => {
                self.add_to(target, [a, Byte::ZERO]);
                self.group[Reg::F] = self.group[Reg::F].with_bit(flag::CARRY, Bit::ZERO);
            }
            Added::Add(target, amount) => self.add_to(target, constant(amount)),
            Added::Push(value) => self.push(constant(value))?,
            Added::Hardware => return Err(Beyond),
        }
        Ok(())
    }

    fn add_to(&mut self, target: Target, amount: Word) {
        let pair = match target {
            Target::Hl => Pair::Hl,
            Target::De => Pair::De,
            Target::Bc => Pair::Bc,
        };
        let value = self.group.pair(pair);
        self.group.pairs[pair as usize] = self.unit(0).wide_sum(value, amount, Bit::ZERO, false);
    }
}

/// By shifting and adding.
fn product(gates: &mut impl Gates, [a, b]: Word) -> Word {
    b.0.into_iter().fold(constant(0), |[low, high], bit| {
        let row = Byte(a.0.map(|other| gates.and(bit, other)));
        let (sum, carry) = gates.add(high, row, Bit::ZERO);
        [low.shifted_right(sum.bit(0)), sum.shifted_right(carry)]
    })
}
