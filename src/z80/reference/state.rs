//! The whole of the processor as a value, for tests to set and compare.
//!
//! iz80 shows the interrupt state only in its serialised form.

use std::array::from_fn;

use super::pairs::PLACES;
use super::{Refresh, Reg16, Z80};

const I: usize = iz80::Reg8::I as usize;
const IFF1: usize = 34;
const IFF2: usize = 35;
const MODE: usize = 36;
const HALTED: usize = 46;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct State {
    /// BC, DE, HL, AF, IX and IY, and then the alternates.
    pub pairs: [u16; 10],
    pub pc: u16,
    pub sp: u16,
    pub i: u8,
    pub r: u8,
    pub iffs: (bool, bool),
    pub mode: u8,
    pub halted: bool,
}

impl Z80 {
    pub fn state(&self) -> State {
        let bytes = self.cpu.serialize();
        State {
            pairs: PLACES.map(|at| u16::from_be_bytes(from_fn(|i| bytes[at + i]))),
            pc: self.pc(),
            sp: self.pair(Reg16::SP),
            i: bytes[I],
            r: self.refresh.get(),
            iffs: (bytes[IFF1] != 0, bytes[IFF2] != 0),
            mode: bytes[MODE],
            halted: self.cpu.is_halted(),
        }
    }

    pub fn set_state(&mut self, state: &State) {
        let mut bytes = self.reset_state.clone();
        (bytes[IFF1], bytes[IFF2]) = (state.iffs.0.into(), state.iffs.1.into());
        (bytes[I], bytes[MODE], bytes[HALTED]) = (state.i, state.mode, state.halted.into());
        self.cpu.deserialize(&bytes).unwrap();
        self.set_pairs(state.pairs);
        self.cpu.registers().set_pc(state.pc);
        self.cpu.registers().set16(Reg16::SP, state.sp);
        self.refresh = Refresh::new(state.r);
    }
}
