//! The instructions that iz80 gets wrong, put right from outside. All of them have a prefix.
//!
//! Either iz80 runs the instruction and its result is mended, or it runs a stand-in that it gets
//! right. Each function here executes one instruction and returns its true T-states.

use iz80::{Flag, Reg8};

use super::bus::{Bus, StandIn};
use super::{Z80, timing};
use crate::z80::Processor;
use crate::z80::memory::fetch;
use crate::z80::next::Added;
use crate::z80::opcode::{ignores_prefix, octal};

const NOP: u8 = 0x00;
const RETN: u8 = 0x45;
const RETI: u8 = 0x4D;
const LD_R_A: u8 = 0x4F;
const LD_A_I: u8 = 0x57;
const LD_A_R: u8 = 0x5F;

/// The registers by their digit in an opcode, in which 6 stands for memory.
const REGISTERS: [Option<Reg8>; 8] = {
    use Reg8::*;
    [Some(B), Some(C), Some(D), Some(E), Some(H), Some(L), None, Some(A)]
};

/// R, which counts the fetches of opcodes and prefixes. iz80 leaves it standing.
#[derive(Clone, Copy, Default)]
pub struct Refresh {
    count: u8,
    /// The count never carries into bit 7, which stays as it was loaded.
    top: u8,
}

impl Refresh {
    pub fn new(r: u8) -> Self {
        Self { count: r, top: r & 0x80 }
    }

    pub fn get(self) -> u8 {
        self.top | self.count & 0x7F
    }

    pub fn tick(&mut self) {
        self.count = self.count.wrapping_add(1);
    }
}

impl Z80 {
    /// An instruction that begins with `DD` or `FD`.
    pub(super) fn indexed(&mut self) -> u64 {
        let [prefix, opcode, displacement, last] = fetch(&self.memory, self.pc());
        // iz80 would take a run of prefixes in one step, however long.
        if ignores_prefix(opcode) {
            return self.stand_in(&[NOP]).0;
        }
        self.refresh.tick();
        if opcode != 0xCB {
            return timing::indexed(self.execute(), opcode);
        }

        // Every `DD CB` form works on `(IX+d)`, and copies what it writes to the register that it
        // names. iz80 has `BIT` test that register, and takes H and L for the halves of IX.
        let (tstates, written) = self.stand_in(&[prefix, opcode, displacement, last & !7 | 6]);
        if let (Some(register), Some(value)) = (REGISTERS[usize::from(octal(last).2)], written) {
            self.cpu.registers().set8(register, value);
        }
        tstates
    }

    /// An instruction that begins with `ED`.
    pub(super) fn extended(&mut self) -> u64 {
        let code @ [prefix, opcode, _, _] = fetch(&self.memory, self.pc());
        self.refresh.tick();
        if self.processor == Processor::Z80N
            && let Some((added, length)) = Added::decode(code)
        {
            return self.added(added, length);
        }
        let counted = match opcode {
            // Like `RETN`, it copies IFF2 to IFF1.
            RETI => self.stand_in(&[prefix, RETN]).0,
            _ => self.execute(),
        };
        let a = self.cpu.registers().a();
        match opcode {
            LD_R_A => self.refresh = Refresh::new(a),
            LD_A_I => self.load_a(a),
            LD_A_R => self.load_a(self.refresh.get()),
            _ => {}
        }
        timing::extended(counted)
    }

    /// Ends `LD A,I` or `LD A,R`, of whose flags iz80 sets only parity.
    fn load_a(&mut self, value: u8) {
        let registers = self.cpu.registers();
        let kept = registers.get8(Reg8::F) & (Flag::C as u8 | Flag::P as u8);
        let copied = value & (Flag::S as u8 | Flag::_5 as u8 | Flag::_3 as u8);
        registers.set_a(value);
        registers.set8(Reg8::F, kept | copied);
        registers.put_flag(Flag::Z, value == 0);
    }

    /// Has iz80 execute `code` in place of what is at PC. Gives its count, and what it wrote.
    pub(super) fn stand_in(&mut self, code: &[u8]) -> (u64, Option<u8>) {
        let mut bus = StandIn { bus: Bus(&mut self.memory), code, written: None };
        (timing::count(&mut self.cpu, &mut bus), bus.written)
    }
}
