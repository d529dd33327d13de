//! The Z80N's added instructions, which iz80 does not have.

use std::array::from_fn;

use iz80::{Flag, Machine, Reg8, Reg16};

use super::Z80;
use super::bus::Bus;
use crate::z80::next::{Added, Target};

const AND_N: u8 = 0xE6;

impl Z80 {
    /// Executes `added`, which has this `length`, and gives its T-states.
    pub(super) fn added(&mut self, added: Added, length: u16) -> u64 {
        let next = self.pc().wrapping_add(length);
        let (a, de) = (self.cpu.registers().a(), self.pair(Reg16::DE));
        let mut tstates = 8;
        match added {
            Added::SwapDigits => self.cpu.registers().set_a(a.rotate_left(4)),
            Added::Mirror => self.cpu.registers().set_a(a.reverse_bits()),
            Added::Test(mask) => {
                tstates = 4 + self.stand_in(&[AND_N, mask]).0;
                self.cpu.registers().set_a(a);
            }
            Added::Barrel(barrel) => {
                let b = self.cpu.registers().get8(Reg8::B);
                let bits = barrel.moved(from_fn(|i| de >> i & 1 == 1), b);
                let moved = bits.into_iter().rfold(0, |high, bit| high << 1 | u16::from(bit));
                self.cpu.registers().set16(Reg16::DE, moved);
            }
            Added::Multiply => self.cpu.registers().set16(Reg16::DE, (de >> 8) * (de & 0xFF)),
            Added::AddA(target) => {
                self.add_to(target, a.into());
                self.cpu.registers().put_flag(Flag::C, false);
            }
            Added::Add(target, amount) => {
                self.add_to(target, amount);
                tstates = 16;
            }
            Added::Push(value) => {
                let sp = self.pair(Reg16::SP).wrapping_sub(2);
                let (mut bus, [low, high]) = (Bus(&mut self.memory), value.to_le_bytes());
                bus.poke(sp, low);
                bus.poke(sp.wrapping_add(1), high);
                self.cpu.registers().set16(Reg16::SP, sp);
                tstates = 23;
            }
            Added::Hardware => self.is_stuck = true,
        }
        self.cpu.registers().set_pc(next);
        tstates
    }

    fn add_to(&mut self, target: Target, amount: u16) {
        let pair = match target {
            Target::Hl => Reg16::HL,
            Target::De => Reg16::DE,
            Target::Bc => Reg16::BC,
        };
        let sum = self.pair(pair).wrapping_add(amount);
        self.cpu.registers().set16(pair, sum);
    }
}
