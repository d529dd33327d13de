//! The machine on which the ROM is called. Whatever the caller does not set is a free wire, so what
//! is proved here holds whatever earlier work has left in the registers and in RAM.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::logic::graph::Wire;
use super::logic::{Logic, Pattern, Possible, constant};
use super::stack::{self, OFFSETS};
use crate::differential::inputs::random::Random;
use crate::differential::used;
use crate::rom::State;
use crate::rom::address::CALCULATOR_STACK;
use crate::z80::Pairs;
use crate::z80::circuit::Unknown;

/// A byte of a register, by its index in a group's pairs, or a byte of RAM.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    Register(usize),
    Ram(u16),
}

impl Place {
    /// The same place, for a run whose top lies `shift` bytes lower, if it has a cell there.
    pub fn shifted(self, shift: i16) -> Option<Self> {
        let Self::Ram(address) = self else { return Some(self) };
        let moved = |offset| stack::cell(offset + shift).map(Self::Ram);
        stack::offset(address).map_or(Some(self), moved)
    }
}

/// A pointer that can be followed: one at an offset from the top of the stack, or a constant.
#[derive(Clone, Copy)]
pub enum Pointer {
    Stack(i16),
    Fixed(u16),
}

/// The wires are made as they are first needed, and kept for later runs in the same graph.
pub struct Machine {
    top: Vec<Wire>,
    /// What each place holds when a run begins.
    places: BTreeMap<Place, [Wire; 8]>,
    /// The unknown bytes of each kind, in the order in which a run asks for them.
    draws: [Vec<[Wire; 8]>; 2],
    /// How many of those belong to earlier runs, which later runs may not share.
    retired: [usize; 2],
    /// For each test of a pointer, an equal wire that does not depend on the top, or else itself.
    tests: FxHashMap<Wire, Wire>,
}

impl Machine {
    /// A machine whose first operand lies at any of the addresses in `tops`.
    pub fn new(logic: &mut Logic, tops: RangeInclusive<u16>) -> Self {
        let (lowest, highest) = (u64::from(*tops.start()), u64::from(*tops.end()));
        // Half of the patterns have a stack that a counterexample can be given.
        let top = logic.inputs(16, |pattern| match Random::new(3, pattern as u64) {
            mut random if pattern % 2 == 0 => lowest + 5 * random.below(256),
            mut random => lowest + random.below(highest - lowest),
        });
        let (_, is_too_low) = logic.graph.subtract(&top, &constant(lowest, 16));
        let (_, is_too_high) = logic.graph.subtract(&constant(highest, 16), &top);
        let is_outside = logic.graph.or(is_too_low, is_too_high);
        logic.assume(!is_outside);
        let (places, draws, tests) = Default::default();
        Self { top, places, draws, retired: [0; 2], tests }
    }

    /// What `place` holds when a run begins.
    pub fn initially(&mut self, logic: &mut Logic, place: Place) -> [Wire; 8] {
        *self.places.entry(place).or_insert_with(|| from_fn(|_| logic.graph.input()))
    }

    /// The unknown byte of this `kind` that a run gets after `earlier` others.
    pub fn draw(&mut self, logic: &mut Logic, kind: Unknown, earlier: usize) -> [Wire; 8] {
        let (draws, earlier) =
            (&mut self.draws[kind as usize], earlier + self.retired[kind as usize]);
        draws.extend((draws.len()..=earlier).map(|_| from_fn(|_| logic.graph.input())));
        draws[earlier]
    }

    /// Gives later runs unknown bytes of their own. Two images that start from the same state need
    /// not forget the same things, nor read the same from a port.
    pub fn retire_draws(&mut self) {
        self.retired = self.draws.each_ref().map(Vec::len);
    }

    pub fn wires(&self, logic: &mut Logic, pointer: Pointer) -> Vec<Wire> {
        match pointer {
            Pointer::Fixed(address) => constant(address.into(), 16),
            Pointer::Stack(offset) => {
                logic.graph.add(&self.top, &constant(offset as u64, 16), Wire::ZERO).0
            }
        }
    }

    /// A pointer that `word` equals for some values that `mask` allows, and a wire that is 1
    /// wherever the two are equal. There is none if `mask` allows nothing.
    pub fn likely(
        &mut self,
        logic: &mut Logic,
        mask: Wire,
        word: &[Wire],
    ) -> Option<(Pointer, Wire)> {
        let pattern = logic.usual(&[mask]).or_else(|| match logic.possible(&[mask]) {
            Possible::Yes(pattern) => Some(pattern),
            _ => None,
        })?;
        let [top, value] = [&self.top[..], word].map(|wires| logic.value(wires, pattern) as u16);
        let pointer = match value.wrapping_sub(top) as i16 {
            offset if OFFSETS.contains(&offset) => Pointer::Stack(offset),
            _ => Pointer::Fixed(value),
        };
        let wires = self.wires(logic, pointer);
        let test = !logic.graph.differ(word, &wires);

        // Which of two operands a pointer names seldom depends on where they lie. A test that
        // does not mention the top is far simpler, and is the same wire from one run to the next.
        let simpler = self.tests.entry(test).or_insert_with(|| {
            let fixed = self.top.iter().map(|wire| wire.node()).zip(constant(top.into(), 16));
            let simpler = logic.graph.substituted(test, fixed);
            let differs = logic.graph.xor(test, simpler);
            if logic.decided(Wire::ONE, differs) == Some(false) { simpler } else { test }
        });
        Some((pointer, *simpler))
    }

    /// What a `pattern` makes of those parts of the machine that lie in a `cone` of the graph.
    pub fn setting(&self, logic: &mut Logic, pattern: Pattern, cone: &[usize]) -> Setting {
        let places = self.places.iter().filter(|(_, wires)| lie_in(cone, &wires[..]));
        let bytes = places.map(|(&place, wires)| (place, logic.value(wires, pattern) as u8));
        Setting {
            bytes: bytes.collect(),
            top: lie_in(cone, &self.top).then(|| logic.value(&self.top, pattern) as u16),
        }
    }

    /// Whether anything in a `cone` of the graph depends on what only real hardware knows.
    pub fn has_hardware_in(&self, cone: &[usize]) -> bool {
        lie_in(cone, self.draws[Unknown::Hardware as usize].as_flattened())
    }
}

/// Whether any of `wires` is among the nodes of a `cone`, which are in order.
pub fn lie_in(cone: &[usize], wires: &[Wire]) -> bool {
    wires.iter().any(|wire| wire.node() != 0 && cone.binary_search(&wire.node()).is_ok())
}

/// Values for those parts of a [`Machine`] that bear on some fault.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Setting {
    pub bytes: Vec<(Place, u8)>,
    top: Option<u16>,
}

impl Setting {
    /// The same setting, as a caller sees it whose top lies `shift` bytes lower.
    pub fn shifted(&self, shift: i16) -> Self {
        let moved = |&(place, byte): &(Place, u8)| Some((place.shifted(shift)?, byte));
        Self {
            bytes: self.bytes.iter().filter_map(moved).collect(),
            top: self.top.map(|top| top.wrapping_add_signed(-shift)),
        }
    }

    /// A machine that iz80 can run, as like this setting as it can be.
    pub fn state(&self) -> State {
        let depth = match self.top.map(|top| (top, top.wrapping_sub(CALCULATOR_STACK))) {
            Some((_, bytes)) if bytes % 5 == 0 && bytes / 5 <= State::DEEPEST => bytes / 5,
            Some((top, _)) => used::depth_with_low_byte(top as u8),
            // This many values hold every cell below the top.
            None => OFFSETS.start().unsigned_abs().div_ceil(5),
        };
        let (mut pairs, mut ram) = (Pairs::default(), Vec::new());
        for &(place, byte) in &self.bytes {
            match place {
                Place::Register(index) => pairs[index / 2] |= u16::from(byte) << (8 * (index % 2)),
                Place::Ram(address) if stack::offset(address).is_some() => {
                    ram.push((address + 5 * depth, byte));
                }
                Place::Ram(address) => ram.push((address, byte)),
            }
        }
        used::state(pairs, depth, ram)
    }
}
