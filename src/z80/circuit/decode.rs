//! Machine code to [`Op`]s, by the opcode's three octal digits.

use super::op::{Alu, Condition, Direction, Op, Pair, Place, Reg, Shift, flag};
use crate::z80::memory::fetch;
use crate::z80::next::Added;
use crate::z80::opcode::{has_displacement, ignores_prefix, octal};
use crate::z80::{Memory, Processor};

/// The longest instruction decoded, in bytes.
pub const LONGEST: u16 = 4;

/// What is sent here can be seen and heard, but cannot change what the processor finds in memory.
const BORDER_PORT: u8 = 0xFE;

const A: Place = Place::Reg(Reg::A);

const ALUS: [Alu; 8] = {
    use Alu::*;
    [Add, Adc, Sub, Sbc, And, Xor, Or, Cp]
};
const SHIFTS: [Shift; 8] = {
    use Shift::*;
    [Rlc, Rrc, Rl, Rr, Sla, Sra, Sll, Srl]
};

/// The instruction at `address`, and the address of the next.
pub fn decode(processor: Processor, memory: &Memory, address: u16) -> (Op, u16) {
    match Added::decode(fetch(memory, address)).filter(|_| processor == Processor::Z80N) {
        Some((Added::Hardware, _)) | None => {}
        Some((added, length)) => return (Op::Added(added), address.wrapping_add(length)),
    }
    let mut decoder = Decoder { memory, next: address, hl: Pair::Hl, displacement: None };
    (decoder.instruction(), decoder.next)
}

struct Decoder<'a> {
    memory: &'a Memory,
    next: u16,
    /// HL, or the index register that a prefix has put in its place.
    hl: Pair,
    displacement: Option<i8>,
}

impl Decoder<'_> {
    fn instruction(&mut self) -> Op {
        let mut opcode = self.byte();
        if let 0xDD | 0xFD = opcode {
            if ignores_prefix(self.memory[usize::from(self.next)]) {
                return Op::Nop;
            }
            self.hl = if opcode == 0xDD { Pair::Ix } else { Pair::Iy };
            opcode = self.byte();
            if opcode == 0xCB || has_displacement(opcode) {
                self.displacement = Some(self.byte() as i8);
            }
        }
        match opcode {
            0xCB => self.bit_instruction(),
            0xED => self.extended(),
            _ => self.plain(opcode),
        }
    }

    fn plain(&mut self, opcode: u8) -> Op {
        let (x, y, z) = octal(opcode);
        let odd = y & 1 == 1;
        match (x, y, z) {
            // DI and EI too, since no interrupt ever comes.
            (0, 0, 0) | (3, 6 | 7, 3) => Op::Nop,
            (3, 2 | 3, 3) => match self.byte() {
                _ if odd => Op::Input,
                BORDER_PORT => Op::Nop,
                _ => Op::Output,
            },
            (0, 1, 0) => Op::ExchangeAf,
            (0, 2, 0) => Op::Djnz(self.relative()),
            (0, 3, 0) => Op::Jump(Condition::Always, self.relative()),
            (0, _, 0) => Op::Jump(condition(y - 4), self.relative()),
            (0, _, 1) if odd => Op::AddPair(self.hl, self.pair(y, Pair::Sp)),
            (0, _, 1) => Op::LoadPair(self.pair(y, Pair::Sp), self.word()),
            (0, 0 | 2, 2) => Op::Load(Place::At(self.pair(y, Pair::Sp), 0), A),
            (0, 1 | 3, 2) => Op::Load(A, Place::At(self.pair(y, Pair::Sp), 0)),
            (0, 4, 2) => Op::StorePair(self.word(), self.hl),
            (0, 5, 2) => Op::FetchPair(self.hl, self.word()),
            (0, 6, 2) => Op::Load(Place::Absolute(self.word()), A),
            (0, 7, 2) => Op::Load(A, Place::Absolute(self.word())),
            (0, _, 3) => Op::CountPair(direction(y), self.pair(y, Pair::Sp)),
            (0, _, 4 | 5) => Op::Count(direction(z), self.place(y)),
            (0, _, 6) => Op::Load(self.place(y), Place::Immediate(self.byte())),
            (0, 0..=3, 7) => Op::RotateA(SHIFTS[usize::from(y)]),
            (0, 4, 7) => Op::Daa,
            (0, 5, 7) => Op::Cpl,
            (0, 6, 7) => Op::Scf,
            (0, 7, 7) => Op::Ccf,
            (1, 6, 6) => Op::Halt,
            (1, _, _) => Op::Load(self.place(y), self.place(z)),
            (2, _, _) => Op::Alu(ALUS[usize::from(y)], self.place(z)),
            (3, _, 0) => Op::Return(condition(y)),
            (3, 1, 1) => Op::Return(Condition::Always),
            (3, 3, 1) => Op::Exx,
            (3, 5, 1) => Op::JumpTo(self.hl),
            (3, 7, 1) => Op::LoadSp(self.hl),
            (3, _, 1) => Op::Pop(self.pair(y, Pair::Af)),
            (3, _, 2) => Op::Jump(condition(y), self.word()),
            (3, 0, 3) => Op::Jump(Condition::Always, self.word()),
            (3, 4, 3) => Op::ExchangeTop(self.hl),
            (3, 5, 3) => Op::ExchangeDeHl,
            (3, _, 4) => Op::Call(condition(y), self.word()),
            (3, 1, 5) => Op::Call(Condition::Always, self.word()),
            (3, _, 5) if !odd => Op::Push(self.pair(y, Pair::Af)),
            (3, _, 6) => Op::Alu(ALUS[usize::from(y)], Place::Immediate(self.byte())),
            (3, _, 7) => Op::Call(Condition::Always, u16::from(8 * y)),
            _ => Op::Unimplemented,
        }
    }

    /// After `CB`.
    fn bit_instruction(&mut self) -> Op {
        let (x, y, z) = octal(self.byte());
        match x {
            1 if self.displacement.is_some() => Op::Test(y, self.place(6)),
            // The undocumented forms that also copy their result to a register.
            _ if self.displacement.is_some() && z != 6 => Op::Unimplemented,
            0 => Op::Shift(SHIFTS[usize::from(y)], self.place(z)),
            1 => Op::Test(y, self.place(z)),
            _ => Op::Assign(y, x == 3, self.place(z)),
        }
    }

    /// After `ED`.
    fn extended(&mut self) -> Op {
        let (x, y, z) = octal(self.byte());
        let (pair, odd) = (self.pair(y, Pair::Sp), y & 1 == 1);
        match (x, y, z) {
            (1, _, 2) => Op::CarryPair { subtract: !odd, pair },
            (1, _, 3) if odd => Op::FetchPair(pair, self.word()),
            (1, _, 3) => Op::StorePair(self.word(), pair),
            (1, _, 4) => Op::Neg,
            (1, 4 | 5, 7) => Op::RotateDigits { left: odd },
            (2, 4.., 0) => Op::Copy { direction: direction(y), repeat: y >= 6 },
            _ => Op::Unimplemented,
        }
    }

    fn place(&self, digit: u8) -> Place {
        // Beside `(IX+d)`, H and L are themselves.
        let halves = if self.displacement.is_some() { Pair::Hl } else { self.hl };
        Place::Reg(match (digit, halves) {
            (0, _) => Reg::B,
            (1, _) => Reg::C,
            (2, _) => Reg::D,
            (3, _) => Reg::E,
            (4, Pair::Ix) => Reg::IxHigh,
            (4, Pair::Iy) => Reg::IyHigh,
            (4, _) => Reg::H,
            (5, Pair::Ix) => Reg::IxLow,
            (5, Pair::Iy) => Reg::IyLow,
            (5, _) => Reg::L,
            (6, _) => return Place::At(self.hl, self.displacement.unwrap_or(0)),
            _ => Reg::A,
        })
    }

    fn pair(&self, digit: u8, fourth: Pair) -> Pair {
        [Pair::Bc, Pair::De, self.hl, fourth][usize::from(digit / 2)]
    }

    fn byte(&mut self) -> u8 {
        let byte = self.memory[usize::from(self.next)];
        self.next = self.next.wrapping_add(1);
        byte
    }

    fn word(&mut self) -> u16 {
        u16::from_le_bytes([self.byte(), self.byte()])
    }

    fn relative(&mut self) -> u16 {
        let offset = self.byte() as i8;
        self.next.wrapping_add_signed(offset.into())
    }
}

fn condition(digit: u8) -> Condition {
    let flag = [flag::ZERO, flag::CARRY, flag::PARITY, flag::SIGN][usize::from(digit / 2)];
    Condition::Flag(flag, digit & 1 == 1)
}

fn direction(digit: u8) -> Direction {
    if digit & 1 == 0 { Direction::Up } else { Direction::Down }
}
