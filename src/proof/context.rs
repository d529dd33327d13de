//! The state in which a routine is called, and what the routine does to it.

use std::collections::{BTreeMap, BTreeSet};

use super::gates::{Mask, Wiring};
use super::obstacle::Clue;
use crate::native::arithmetic::Primitive;
use crate::z80::circuit::bits::{Byte, known};
use crate::z80::circuit::execute::Cpu;
use crate::z80::circuit::group::Group;
use crate::z80::circuit::op::Pair;
use crate::z80::circuit::ram::LEFTOVERS;
use crate::z80::memory::{RAM, addresses};
use crate::z80::{Beyond, Memory};

/// How many bytes the registers have, less PC and SP.
pub const REGISTERS: usize = 20;

/// A register, by its place in a group, or a byte of RAM.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    Register(usize),
    Ram(u16),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Content {
    Constant(u8),
    /// Any value.
    Free,
    /// Any value, and not to be read.
    Lost,
}

/// A set of states, which has the caller's among them.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Context {
    pub pc: u16,
    pub sp: u16,
    pub return_address: u16,
    /// HL and DE: where the result and the first operand are, and where a second is.
    pub pointers: [u16; 2],
    /// Every register, and some of RAM. The operands go over these.
    pub contents: BTreeMap<Place, Content>,
    /// Whether the rest of RAM is lost. If not, it is as on a fresh machine.
    pub is_blind: bool,
}

impl Context {
    /// With only the pointers and the return address fixed, which many calls have in common.
    ///
    /// `None` unless those are constants, and the operands lie apart in RAM.
    pub fn general(cpu: &Cpu<Wiring>) -> Option<Self> {
        let (pc, sp) = (cpu.group.pc, cpu.group.sp);
        let pointers = [known(cpu.group.pair(Pair::Hl))?, known(cpu.group.pair(Pair::De))?];
        let return_address = known(cpu.read_word(sp).ok()?)?;
        let cells = pointers.into_iter().flat_map(addresses::<5>).chain(addresses::<2>(sp));
        if BTreeSet::from_iter(cells.filter(|&address| address >= RAM)).len() < 12 {
            return None;
        }
        let mut contents = BTreeMap::new();
        for (index, &byte) in cpu.group.pairs.as_flattened().iter().enumerate() {
            let is_pointer =
                [Pair::Hl, Pair::De, Pair::Iy].iter().any(|&pair| pair as usize == index / 2);
            contents.insert(
                Place::Register(index),
                if is_pointer { content(byte) } else { Content::Free },
            );
        }
        let return_bytes = return_address.to_le_bytes().map(Content::Constant);
        contents.extend(addresses::<2>(sp).map(Place::Ram).into_iter().zip(return_bytes));
        Some(Self { pc, sp, return_address, pointers, contents, is_blind: true })
    }

    /// The same call, with everything fixed that is a constant in the caller.
    pub fn particular(mut self, cpu: &Cpu<Wiring>, fresh: &Memory) -> Self {
        let registers = cpu.group.pairs.as_flattened().iter().enumerate();
        self.contents
            .extend(registers.map(|(index, &byte)| (Place::Register(index), content(byte))));
        let loaded = (RAM..=u16::MAX)
            .filter(|&at| cpu.layout.initial[usize::from(at)] != fresh[usize::from(at)]);
        for address in loaded.chain(cpu.layout.addresses.iter().copied()) {
            let found = cpu.read(address).ok().filter(|_| !self.is_scratch(address));
            self.contents.insert(Place::Ram(address), found.map_or(Content::Lost, content));
        }
        Self { is_blind: false, ..self }
    }

    /// Whether `address` is in the operands' places, or just under the machine stack.
    pub fn is_scratch(&self, address: u16) -> bool {
        self.pointers.iter().any(|&start| address.wrapping_sub(start) < 5)
            || (1..=LEFTOVERS).contains(&self.sp.wrapping_sub(address))
    }
}

fn content(byte: Byte) -> Content {
    byte.known().map_or(Content::Free, Content::Constant)
}

/// All that a routine does when it returns, besides leaving its result.
#[derive(Clone, Default)]
pub struct Effect {
    /// What it may change. `None` until a way to return has been seen.
    changes: Option<BTreeMap<Place, Option<u8>>>,
    /// The most instructions that it takes, whether it returns or not.
    pub steps: u32,
    /// Operands on which it changes something that its caller may need.
    pub clues: Vec<Clue>,
}

impl Effect {
    /// Of one way to return. Each change is to a constant, or to something else.
    pub fn of(changes: BTreeMap<Place, Option<u8>>, clues: Vec<Clue>) -> Self {
        Self { changes: Some(changes), steps: 0, clues }
    }

    /// Makes this cover the ways that `other` does too.
    pub fn join(&mut self, other: &Self) {
        self.steps = self.steps.max(other.steps);
        self.clues.extend(&other.clues);
        match (&mut self.changes, &other.changes) {
            (Some(mine), Some(theirs)) => {
                mine.iter_mut()
                    .filter(|(place, value)| theirs.get(place) != Some(value))
                    .for_each(|(_, value)| *value = None);
                theirs.keys().for_each(|&place| _ = mine.entry(place).or_insert(None));
            }
            (mine, theirs) => *mine = mine.take().or(theirs.clone()),
        }
    }

    pub fn changes_more_than_scratch(&self, context: &Context) -> bool {
        let mut places = self.changes.iter().flat_map(BTreeMap::keys);
        places.any(|&place| matches!(place, Place::Ram(address) if !context.is_scratch(address)))
    }

    /// Does it to the caller, but for the result.
    pub fn apply(&self, cpu: &mut Cpu<Wiring>, context: &Context) -> Result<(), Beyond> {
        for (&place, &value) in self.changes.iter().flatten() {
            match (place, value.map(Byte::from)) {
                (Place::Register(index), byte) => {
                    cpu.group.pairs.as_flattened_mut()[index] =
                        byte.unwrap_or_else(|| cpu.gates.fresh());
                }
                (Place::Ram(address), byte) => {
                    let lost = context.is_scratch(address).then_some(Byte::FORGOTTEN);
                    let byte = byte.or(lost).unwrap_or_else(|| cpu.gates.fresh());
                    cpu.group.ram.write(cpu.layout, address, byte)?;
                }
            }
        }
        let group: &mut Group<Mask> = cpu.group;
        group.spent[1] = group.spent[1].saturating_add(self.steps);
        group.pc = context.return_address;
        group.raise_stack(context.sp.wrapping_add(2));
        Ok(())
    }
}

/// What the ROM's routine for `primitive` is called.
pub fn routine_name(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Add => "the addition",
        Primitive::Mul => "the multiplication",
        Primitive::Div => "the division",
        Primitive::Truncate => "the truncation",
    }
}
