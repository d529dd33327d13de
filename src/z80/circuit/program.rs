//! A ROM decoded once at every address, with the flags that matter at each.
//!
//! Zero, parity, overflow and half carry each cost gates, and most are overwritten unread.

use super::Beyond;
use super::decode::{LONGEST, decode};
use super::op::{Condition, Op, flag};
use super::ram::Layout;
use crate::z80::Processor;
use crate::z80::memory::{Memory, RAM};

#[derive(Clone, Copy)]
pub struct Instruction {
    pub op: Op,
    /// The address of the one after it.
    pub next: u16,
    /// The flags that it writes and a later one may read.
    pub wanted: u8,
    /// The flags that may yet be read on arriving here.
    live: u8,
}

impl Instruction {
    /// An instruction about whose surroundings nothing is known.
    pub fn alone(processor: Processor, memory: &Memory, address: u16) -> Self {
        let (op, next) = decode(processor, memory, address);
        Self { op, next, wanted: op.writes(), live: flag::ALL }
    }

    /// An instruction outside the ROM, unless any of its bytes may have been written or is not known.
    #[cold]
    pub fn in_ram(layout: &Layout, address: u16) -> Result<Self, Beyond> {
        // What a Z80N adds is unimplemented here, and so is left to the reference core.
        let instruction = Self::alone(Processor::Z80, &layout.initial, address);
        // A prefix is a NOP only because of the byte after it.
        let length = instruction.next.wrapping_sub(address) + u16::from(instruction.op == Op::Nop);
        let is_sure = |address| layout.is_known(address) && !layout.is_written(address);
        match (0..length).all(|offset| is_sure(address.wrapping_add(offset))) {
            true => Ok(instruction),
            false => Err(Beyond),
        }
    }
}

/// The instructions that lie wholly in the ROM, and so cannot change.
pub struct Program(Vec<Instruction>);

impl Program {
    pub fn new(processor: Processor, memory: &Memory) -> Self {
        let unread =
            |address| Instruction { live: 0, ..Instruction::alone(processor, memory, address) };
        let mut program = Self((0..=RAM - LONGEST).map(unread).collect());

        // Liveness flows backwards from each read, until nothing changes.
        let mut changed = Vec::from_iter(0..program.0.len());
        let sources = program.sources();
        while let Some(address) = changed.pop() {
            let Instruction { op, live, .. } = program.0[address];
            let live_after = match program.0[address].successors() {
                Some([a, b]) => program.live_at(a) | program.live_at(b),
                None => flag::ALL,
            };
            let instruction = &mut program.0[address];
            instruction.wanted = live_after & op.writes();
            instruction.live = op.reads() | live_after & !op.writes();
            if instruction.live != live {
                changed.extend(&sources[address]);
            }
        }
        program
    }

    #[inline]
    pub fn get(&self, address: u16) -> Option<&Instruction> {
        self.0.get(usize::from(address))
    }

    pub fn live_at(&self, address: u16) -> u8 {
        self.get(address).map_or(flag::ALL, |instruction| instruction.live)
    }

    /// For each instruction, those that lead to it.
    fn sources(&self) -> Vec<Vec<usize>> {
        let mut sources = vec![Vec::new(); self.0.len()];
        for (source, instruction) in self.0.iter().enumerate() {
            for address in instruction.successors().into_iter().flatten() {
                if let Some(list) = sources.get_mut(usize::from(address)) {
                    list.push(source);
                }
            }
        }
        sources
    }
}

impl Instruction {
    /// Where control can go from here, or `None` if anywhere.
    fn successors(&self) -> Option<[u16; 2]> {
        match self.op {
            Op::Jump(Condition::Always, target) | Op::Call(Condition::Always, target) => {
                Some([target; 2])
            }
            Op::Jump(_, target) | Op::Call(_, target) | Op::Djnz(target) => {
                Some([target, self.next])
            }
            Op::Return(_) | Op::JumpTo(_) => None,
            _ => Some([self.next; 2]),
        }
    }
}
