//! The state in which a primitive's routine is called.
//!
//! A [`Context`] is a set of states: those that agree with the caller on some places, and hold
//! anything at all in the rest. The fewer places it fixes, the more calls one lemma serves.

use std::collections::BTreeMap;

use super::gates::{Wiring, read_place, write_place};
use super::machine::Place;
use super::rom::Rom;
use super::stack;
use crate::native::arithmetic::Primitive;
use crate::rom::address::{DONE, MACHINE_STACK, MEM, RAMTOP, STKEND};
use crate::z80::circuit::bits::Byte;
use crate::z80::circuit::execute::Cpu;
use crate::z80::circuit::ram::LEFTOVERS;
use crate::z80::memory::{self, addresses};
use crate::z80::{Beyond, Pair, Pairs};

/// Every byte of the registers, other than PC and SP.
pub fn registers() -> impl Iterator<Item = Place> {
    (0..size_of::<Pairs>()).map(Place::Register)
}

/// The low and the high byte of the pair that has this index.
pub fn pair(index: usize) -> [Place; 2] {
    [2 * index, 2 * index + 1].map(Place::Register)
}

/// The low and the high byte of the word at `address`.
pub fn word(address: u16) -> [Place; 2] {
    addresses(address).map(Place::Ram)
}

/// A byte's value, in a form that means the same in any graph.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Content {
    Constant(u8),
    /// Half 0 (the low byte) or 1 of the pointer at this offset from the top of the stack.
    Pointer {
        offset: i16,
        half: usize,
    },
}

impl Content {
    /// The value of `byte`, unless it depends on the operands or on something unknown.
    pub fn of(gates: &Wiring, byte: Byte) -> Option<Self> {
        let pointer = || gates.half(byte).map(|(offset, half)| Self::Pointer { offset, half });
        byte.known().map(Self::Constant).or_else(pointer)
    }

    pub fn byte(self, gates: &mut Wiring) -> Byte {
        match self {
            Self::Constant(value) => value.into(),
            Self::Pointer { offset, half } => gates.pointer(offset)[half],
        }
    }

    /// The same value, for a run whose top lies `shift` bytes lower, if it can be written there.
    pub fn shifted(self, shift: i16) -> Option<Self> {
        match self {
            Self::Constant(_) => Some(self),
            Self::Pointer { offset, half } => {
                stack::cell(offset + shift).map(|_| Self::Pointer { offset: offset + shift, half })
            }
        }
    }
}

/// The top of the stack is taken to be the routine's own first operand, wherever that lies.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Context {
    pub pc: u16,
    pub sp: u16,
    pub return_address: u16,
    /// The address in the layout of the second operand, if the primitive takes one.
    pub second: Option<u16>,
    contents: BTreeMap<Place, Content>,
}

/// A call of a routine, as its caller sees it.
pub struct Site {
    pub context: Context,
    /// How far the routine's first operand lies above the caller's own.
    pub shift: i16,
    /// The addresses of the operands in the caller's layout.
    pub first: u16,
    pub second: Option<u16>,
}

impl Site {
    /// The call that a group is making, in a context that fixes only the pointers that every
    /// routine may rely on. Any lanes whose operands or return address lie elsewhere are shed.
    ///
    /// It is `None` unless the first operand lies on the stack, at or above the caller's own.
    pub fn general(cpu: &mut Cpu<Wiring>, primitive: Primitive) -> Option<Self> {
        let (pc, sp) = (cpu.group.pc, cpu.group.sp);
        let return_address = cpu.pointer(sp).ok()?;
        let first = number_at(cpu, Pair::Hl)?;
        let shift = stack::offset(first).filter(|&offset| offset >= 0)?;
        let second = match primitive {
            Primitive::Truncate => None,
            _ => Some(number_at(cpu, Pair::De)?),
        };
        let inner = match second.map(|address| Place::Ram(address).shifted(-shift)) {
            Some(Some(Place::Ram(address))) if address.abs_diff(stack::TOP) >= 5 => Some(address),
            Some(_) => return None,
            None => None,
        };
        let context = Context { pc, sp, return_address, second: inner, contents: BTreeMap::new() };
        let mut site = Self { context, shift, first, second };
        let pairs = [Pair::Hl, Pair::De, Pair::Iy].into_iter().flat_map(|it| pair(it as usize));
        site.fix(cpu, pairs.chain([sp, STKEND, MEM, RAMTOP].into_iter().flat_map(word)));
        Some(site)
    }

    /// Narrows the context, by fixing every register and byte whose value the caller knows.
    pub fn make_particular(&mut self, cpu: &mut Cpu<Wiring>) {
        let written = Vec::from_iter(cpu.layout.addresses.iter().copied().map(Place::Ram));
        self.fix(cpu, registers().chain(written));
    }

    /// Takes the group back to the caller, as the routine's `RET` would.
    pub fn leave(&self, cpu: &mut Cpu<Wiring>) {
        cpu.group.pc = self.context.return_address;
        cpu.group.raise_stack(self.context.sp.wrapping_add(2));
    }

    fn fix(&mut self, cpu: &mut Cpu<Wiring>, places: impl Iterator<Item = Place>) {
        for place in places {
            let inner = place.shifted(-self.shift).filter(|&it| !self.context.is_scratch(it));
            let Some(inner) = inner else { continue };
            let content = read_place(cpu, place).ok().and_then(|byte| Content::of(cpu.gates, byte));
            let content = content.and_then(|content| content.shifted(-self.shift));
            self.context.contents.extend(content.map(|content| (inner, content)));
        }
    }
}

/// The address in the layout of the number that `pair` points to, if all five bytes can be reached.
fn number_at(cpu: &mut Cpu<Wiring>, pair: Pair) -> Option<u16> {
    let bytes: Result<Vec<_>, _> = (0..5).map(|offset| cpu.address(pair, offset)).collect();
    bytes.ok().map(|bytes| bytes[0]).filter(|&address| address >= memory::RAM)
}

impl Context {
    /// The context in which the calculator calls `primitive`, with nothing in it that is peculiar to
    /// one caller.
    pub fn plain(rom: &Rom, primitive: Primitive) -> Self {
        let (sp, second) = (MACHINE_STACK - 16, primitive != Primitive::Truncate);
        let pointers = [
            (pair(Pair::Hl as usize), 0),
            (pair(Pair::De as usize), 5),
            (word(STKEND), if second { 10 } else { 5 }),
        ];
        let variable = |address| (word(address), memory::word(&rom.fresh, address));
        let iy = (pair(Pair::Iy as usize), rom.image.iy());
        let mut contents = BTreeMap::new();
        for half in 0..2 {
            contents
                .extend(pointers.map(|(at, offset)| (at[half], Content::Pointer { offset, half })));
            for (places, value) in [iy, (word(sp), DONE), variable(MEM), variable(RAMTOP)] {
                contents.insert(places[half], Content::Constant(value.to_le_bytes()[half]));
            }
        }
        let second = second.then_some(stack::TOP + 5);
        Self { pc: rom.entry(primitive), sp, return_address: DONE, second, contents }
    }

    /// What `place` holds when the routine starts, in any state of this context.
    pub fn initially(&self, gates: &mut Wiring, place: Place) -> Byte {
        match self.contents.get(&place) {
            Some(content) => content.byte(gates),
            None => gates.initially(place),
        }
    }

    /// Puts a group into this context. Its operands are still to be written.
    pub fn load(&self, cpu: &mut Cpu<Wiring>) -> Result<(), Beyond> {
        registers().chain(self.contents.keys().copied()).try_for_each(|place| {
            let byte = self.initially(cpu.gates, place);
            write_place(cpu, place, byte)
        })
    }

    /// Whether `place` is one that any routine may work in: its operands, the free space above them
    /// on the calculator's stack, or the free space under the machine stack.
    pub fn is_scratch(&self, place: Place) -> bool {
        let Place::Ram(address) = place else { return false };
        stack::offset(address).is_some_and(|offset| offset >= 0)
            || self.second.is_some_and(|second| address.wrapping_sub(second) < 5)
            || (1..=LEFTOVERS).contains(&self.sp.wrapping_sub(address))
    }
}
