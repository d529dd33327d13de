//! Reaching into the processor between two instructions, as a machine's own traps need to.

use super::{Reg16, Z80};
use crate::z80::memory::{RAM, word};

impl Z80 {
    pub fn set_pair(&mut self, pair: Reg16, value: u16) {
        self.cpu.registers().set16(pair, value);
    }

    pub fn jump(&mut self, address: u16) {
        self.cpu.registers().set_pc(address);
    }

    /// Writes `bytes` from `address` on, as a program would. Any that fall in the ROM are lost.
    pub fn poke(&mut self, address: u16, bytes: &[u8]) {
        for (offset, &byte) in (0..=u16::MAX).zip(bytes) {
            let at = address.wrapping_add(offset);
            if at >= RAM {
                self.memory[usize::from(at)] = byte;
            }
        }
    }

    /// Calls the routine at `address`, which will return to the present instruction.
    pub fn call(&mut self, address: u16) {
        let sp = self.pair(Reg16::SP).wrapping_sub(2);
        self.poke(sp, &self.pc().to_le_bytes());
        self.set_pair(Reg16::SP, sp);
        self.jump(address);
    }

    /// Does what `RET` does.
    pub fn leave(&mut self) {
        let sp = self.pair(Reg16::SP);
        self.jump(word(&self.memory, sp));
        self.set_pair(Reg16::SP, sp.wrapping_add(2));
    }

    pub fn takes_interrupts(&self) -> bool {
        self.cpu.immutable_registers().get_interrupt_mode().0
    }

    /// Whether it will never run another instruction.
    pub fn is_stopped(&self) -> bool {
        self.is_stuck || self.cpu.is_halted()
    }
}
